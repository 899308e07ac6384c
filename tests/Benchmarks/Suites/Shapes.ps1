# Tables unlike the paper's: long, wide, with a hub, with many levels, with gaps. Each is learned on all cores.
$alarm = Import-BnNetwork (Get-SharedPath networks/alarm.bif.gz)
$hub = Join-Path $Scratch hub.bif
Set-Content $hub @(
    'variable Hub { type discrete [ 2 ] { a, b }; } probability ( Hub ) { table 0.5, 0.5; }'
    1..20 | ForEach-Object { "variable C$_ { type discrete [ 2 ] { a, b }; } probability ( C$_ | Hub ) { (a) 0.65, 0.35; (b) 0.35, 0.65; }" }
)

$shapes = [ordered] @{
    'alarm, 10,000 rows'                  = { $alarm | New-BnSample -Count 10000 -Seed 1 }
    'alarm, 100,000 rows'                 = { $alarm | New-BnSample -Count 100000 -Seed 1 }
    'alarm, 1,000,000 rows'               = { $alarm | New-BnSample -Count 1000000 -Seed 1 }
    '10,000 variables, 5,000 rows'        = { New-BnNetwork -NodeCount 10000 -EdgeCount 10000 -Seed 1 | New-BnSample -Seed 1 }
    'a hub with 20 neighbours'            = { Import-BnNetwork $hub | New-BnSample -Seed 1 }
    '100 variables of up to 60 levels'    = { New-BnNetwork -NodeCount 100 -EdgeCount 50 -MaxLevels 60 -Seed 1 | New-BnSample -Count 50000 -Seed 1 }
    'munin1'                              = { Import-BnDataset (Get-SharedPath data/munin1-5000.csv.gz) }
    'munin1, 1% of one column is missing' = {
        $row = 0
        (Import-BnDataset (Get-SharedPath data/munin1-5000.csv.gz) | Export-BnDataset) -split "`n" |
            ForEach-Object { ++$row % 100 ? $_ : $_ -replace '^[^,]*' } | Set-Content (Join-Path $Scratch gaps.csv)
        Import-BnDataset (Join-Path $Scratch gaps.csv) -WarningAction Ignore
    }
}

foreach ($shape in $shapes.GetEnumerator()) {
    $csv = Join-Path $Scratch shape.csv
    & $shape.Value | Export-BnDataset $csv
    $run = Measure-Run $csv -ColdOnly:($shape.Key -like '10,000*')
    $seconds = $run.Warm ?? $run.Cold
    [pscustomobject] @{
        Shape = $shape.Key; Load = Format-Figure $run.Load; Seconds = Format-Figure $seconds; Depths = $run.Depths; Tests = $run.Tests
        MicrosecondsPerTest = Format-Figure (1e6 * $seconds / $run.Tests); PeakMB = $run.PeakMB
    }
}
