# The score search in a new process: time and memory on two threads, one thread beside bnlearn's tabu, a wide table, and errors under gaps.
param([string] $RLibrary)

$WarningPreference = $ProgressPreference = 'SilentlyContinue'

function Measure-Search([string] $Path, [int] $Threads) { Measure-Run $Path @{ Learner = 'Invoke-BnScoreSearch'; Threads = $Threads } -ColdOnly }

function Invoke-Tabu([string] $Path) {
    $script = 'a <- commandArgs(TRUE); library(bnlearn, lib.loc = a[1]); d <- read.csv(a[2], colClasses = "factor"); d <- d[sapply(d, nlevels) > 1];' +
    'cat(system.time(tabu(d, score = "bde", prior = "vsp"))[["elapsed"]])'
    $seconds = Rscript -e $script $RLibrary $Path
    $LASTEXITCODE ? $(throw 'bnlearn failed.') : [double] $seconds
}

function New-Row([string] $Work, [string] $Data, [double] $Seconds, [string] $Note) {
    [pscustomobject] @{ Work = $Work; Data = $Data; Seconds = Format-Figure $Seconds; Note = $Note }
}

foreach ($name in 'munin1', 'pigs', 'diabetes', 'link', 'munin2', 'munin3') {
    $run = Measure-Search (Get-SharedPath "data/$name-5000.csv.gz") 2
    New-Row 'Two threads' $name $run.Cold "$($run.PeakMB) MB"
}

foreach ($name in 'alarm', 'insurance', 'hepar2', 'child', 'sachs', 'water', 'barley', 'hailfinder', 'win95pts', 'andes', 'munin1', 'pigs') {
    $random, $gappy = [Random]::new(1), (Join-Path $Scratch gaps.csv)
    $header, $rows = (Import-BnDataset (Get-SharedPath "data/$name-5000.csv.gz") | Export-BnDataset) -split "`n"
    $lines = foreach ($row in $rows) { $(foreach ($cell in $row.Split(',')) { $random.NextDouble() -lt 0.1 ? '' : $cell }) -join ',' }
    Set-Content $gappy (@($header) + $lines)
    $graph = Import-BnDataset $gappy -Categorical * | Invoke-BnScoreSearch
    New-Row '10% gaps' $name $graph.Statistics.Elapsed.TotalSeconds "SHD $(($graph | Compare-BnGraph (Get-SharedPath "networks/$name.bif.gz")).Shd)"
}

$run = Measure-Search (New-WideFile) 2
New-Row 'Two threads' '10,000 variables' $run.Cold "$($run.PeakMB) MB"

foreach ($name in ($RLibrary ? ('andes', 'munin1', 'pigs', 'link') : @())) {
    $path = Get-SharedPath "data/$name-5000.csv.gz"
    New-Row 'One thread' $name (Measure-Search $path 1).Cold "tabu $(Format-Figure (Invoke-Tabu $path)) s"
}
