# Seconds and memory of the score search without and with -Robust, and of PC-stable with the flexible test, each in a new process on two threads.
$WarningPreference = $ProgressPreference = 'SilentlyContinue'

$wide = Join-Path $Scratch curved300.csv
$curves = { param($x) $x }, { param($x) [Math]::Tanh(2 * $x) }, { param($x) [Math]::Abs($x) }, { param($x) [Math]::Sin(1.5 * $x) }
(New-CurvedTable 300 10000 1 $curves { param($random) $random.NextDouble() - $random.NextDouble() }).Data | Export-BnDataset $wide

foreach ($path in @('curved/linear30', 'curved/skewed30', 'curved/curved30', 'mixed/mixed100').ForEach{ Get-SharedPath "data/$_.csv.gz" } + $wide) {
    $default = Measure-Run $path @{ Learner = 'Invoke-BnScoreSearch'; Threads = 2 } -ColdOnly
    $robust = Measure-Run $path @{ Learner = 'Invoke-BnScoreSearch'; Threads = 2; Robust = $true }
    $tested = $path -eq $wide ? $null : (Measure-Run $path @{ Threads = 2; Robust = $true; Test = 'Flexible' } -ColdOnly)
    [pscustomobject] @{
        Data = (Split-Path $path -Leaf).Split('.')[0]; Default = Format-Figure $default.Cold
        Robust = Format-Figure $robust.Cold; RobustWarm = Format-Figure $robust.Warm; RobustMB = $robust.PeakMB
        Pc = Format-Figure $tested.Cold; PcTests = $tested.Tests
    }
}
