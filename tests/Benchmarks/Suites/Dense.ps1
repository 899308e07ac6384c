# Invoke-BnScoreSearch -Robust -Score Bic on dense linear networks, warm on one thread, in turn with FLOP: errors against the true CPDAG, and seconds.
param([string] $Flop)

$WarningPreference = $ProgressPreference = 'SilentlyContinue'
$search = @{ Robust = $true; Score = 'Bic'; Threads = 1 }

# FLOP writes its edges by the columns' numbers. Its own clock, on the error stream, leaves out its reading of the file.
function Invoke-Flop([string] $Path, [string[]] $Names) {
    $clockFile = Join-Path $Scratch seconds.txt
    $edges = & $Flop $Path 2 --restarts 0 2> $clockFile | Select-Object -Skip 1 | ForEach-Object {
        $from, $to, $kind = -split $_
        $Names[$from] + ($kind -eq 'directed' ? '->' : '--') + $Names[$to]
    }
    @{ Graph = New-BnGraph $edges -Node $Names; Seconds = [double] (Get-Content $clockFile) }
}

# FLOP is random, so both sides run five times. Errors are means, seconds are medians, and both are summed over the tables.
function Measure-Tables([string] $Name, [hashtable[]] $Tables) {
    $sums = [ordered] @{ Errors = 0.0; FlopErrors = 0.0; Seconds = 0.0; FlopSeconds = 0.0 }
    foreach ($table in $Tables) {
        $dataset = Import-BnDataset $table.Path
        $runs = foreach ($seed in 1..5) {
            $clock = [Diagnostics.Stopwatch]::StartNew()
            $graph = $dataset | Invoke-BnScoreSearch @search -Seed $seed
            $run = @{ Seconds = $clock.Elapsed.TotalSeconds; Errors = ($graph | Compare-BnGraph $table.Truth -AsCpdag).Shd; FlopSeconds = 0; FlopErrors = 0 }
            if ($Flop) {
                $peer = Invoke-Flop $table.Path $dataset.Variables.Name
                $run.FlopSeconds, $run.FlopErrors = $peer.Seconds, ($peer.Graph | Compare-BnGraph $table.Truth -AsCpdag).Shd
            }
            $run
        }
        'Errors', 'FlopErrors' | ForEach-Object { $sums[$_] += ($runs.$_ | Measure-Object -Average).Average }
        'Seconds', 'FlopSeconds' | ForEach-Object { $sums[$_] += Get-Median $runs.$_ }
    }
    [pscustomobject] @{
        Data = $Name; Edges = $Tables.Truth.Edges.Count; Errors = Format-Figure $sums.Errors; Seconds = Format-Figure $sums.Seconds
        FlopErrors = $Flop ? (Format-Figure $sums.FlopErrors) : $null; FlopSeconds = $Flop ? (Format-Figure $sums.FlopSeconds) : $null
    }
}

$warmUp = Import-BnDataset (New-LinearFile 40 4 1000 -Seed 99).Path
1..60 | ForEach-Object { $null = $warmUp | Invoke-BnScoreSearch @search }
foreach ($stem in 'curved/dense50', 'curved/dense200', 'mixed/gauss200') {
    $path = Join-Path $Scratch shared.csv
    Import-BnDataset (Get-SharedPath "data/$stem.csv.gz") | Export-BnDataset $path
    Measure-Tables (Split-Path $stem -Leaf) @{ Path = $path; Truth = Import-BnGraph (Get-SharedPath "data/$stem.true-dag.csv") }
}

foreach ($parents in 2, 4, 6, 8) {
    Measure-Tables "$parents parents a node" @(
        New-LinearFile 50 $parents 1000 -Seed (100 + $parents)
        New-LinearFile 80 $parents 2000 -Seed (200 + $parents)
        New-LinearFile 100 $parents 1000 -Seed (300 + $parents) -Standardize
    )
}
