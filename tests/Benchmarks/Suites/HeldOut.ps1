# The log-likelihood for each held-out row of the real tables, over five splits, beside bnlearn's tabu on the same bins and the same fit.
param([string] $RLibrary)

$WarningPreference = $ProgressPreference = 'SilentlyContinue'

function Invoke-Tabu([FastBns.BnDataset] $Dataset) {
    $csv, $arcs = 'train.csv', 'arcs.csv' | ForEach-Object { Join-Path $Scratch $_ }
    $Dataset | Export-BnDataset $csv
    $script = 'a <- commandArgs(TRUE); library(bnlearn, lib.loc = a[1]); d <- read.csv(a[2], colClasses = "factor", check.names = FALSE);' +
    'write.csv(suppressWarnings(tabu(d[sapply(d, nlevels) > 1]))$arcs, a[3], row.names = FALSE)'
    Rscript -e $script $RLibrary $csv $arcs
    if ($LASTEXITCODE) { throw 'bnlearn failed.' }
    $json = Join-Path $Scratch tabu.json
    $edges = @(Import-Csv $arcs | ForEach-Object { @{ from = $_.from; to = $_.to; kind = 'Directed' } })
    @{ format = 'FastBns.Graph'; version = 1; name = 'tabu'; nodes = $Dataset.Variables.Name; edges = $edges } | ConvertTo-Json -Depth 3 | Set-Content $json
    Import-BnGraph $json
}

$learners = [ordered] @{
    BDeu    = { $args[0] | Invoke-BnScoreSearch -Score BDeu }
    Default = { $args[0] | Invoke-BnScoreSearch }
}
if ($RLibrary) { $learners.Tabu = { Invoke-Tabu $args[0] } }

foreach ($file in Get-ChildItem (Get-SharedPath data/real) -File | Where-Object Name -Match '^[^.]+\.(csv|tsv|txt|data)(\.gz)?$') {
    $dataset = Import-BnDataset $file -Bins 4
    $row = [ordered] @{ Data = $dataset.Name }
    foreach ($learner in $learners.GetEnumerator()) {
        $fits = foreach ($seed in 1..5) {
            $train, $test = $dataset | Split-BnDataset -Fraction 0.8 -Seed $seed
            (& $learner.Value $train | ConvertTo-BnNetwork $train -Prior 1 | Measure-BnNetwork $test).PerRow
        }
        $row[$learner.Key] = [Math]::Round(($fits | Measure-Object -Average).Average, 3)
    }
    [pscustomobject] $row
}
