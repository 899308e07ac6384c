# Tables unlike the paper's: long, wide, with a hub, with many levels, with gaps. Each is learned on all cores.
$munin = Get-SharedPath data/munin1-5000.csv.gz
$shapes = [ordered] @{
    'alarm, 10,000 rows'                  = { New-AlarmFile 10000 }
    'alarm, 100,000 rows'                 = { New-AlarmFile 100000 }
    'alarm, 1,000,000 rows'               = { New-AlarmFile 1000000 }
    '10,000 variables, 5,000 rows'        = { New-WideFile }
    'a hub with 20 neighbours'            = { New-HubFile }
    '100 variables of up to 60 levels'    = { Save-Sample (New-BnNetwork -NodeCount 100 -EdgeCount 50 -MaxLevels 60 -Seed 1) 50000 levels }
    'munin1'                              = { $munin }
    'munin1, 1% of one column is missing' = {
        $row, $path = 0, (Join-Path $Scratch gaps.csv)
        (Import-BnDataset $munin | Export-BnDataset) -split "`n" | ForEach-Object { ++$row % 100 ? $_ : $_ -replace '^[^,]*' } | Set-Content $path
        $path
    }
}

foreach ($shape in $shapes.GetEnumerator()) {
    $run = Measure-Run (& $shape.Value) -ColdOnly:($shape.Key -like '10,000*')
    $seconds = $run.Warm ?? $run.Cold
    [pscustomobject] @{
        Shape = $shape.Key; Load = Format-Figure $run.Load; Seconds = Format-Figure $seconds; Depths = $run.Depths; Tests = $run.Tests
        MicrosecondsPerTest = Format-Figure (1e6 * $seconds / $run.Tests); PeakMB = $run.PeakMB
    }
}
