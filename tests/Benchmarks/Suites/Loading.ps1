# Reading a large CSV file in a cold process: speed, and peak memory beside the encoded data and the shell.
$network = Join-Path $Scratch words.bif
Set-Content $network (1..100 | ForEach-Object { "variable V$_ { type discrete [ 4 ] { LOW, NORMAL, HIGH, UNKNOWN }; } probability ( V$_ ) { table 0.3, 0.4, 0.2, 0.1; }" })
$files = @(
    @{ Name = 'words'; Rows = 100000; Network = Import-BnNetwork $network }
    @{ Name = 'words'; Rows = 1000000; Network = Import-BnNetwork $network }
    @{ Name = 'two-letter codes'; Rows = 1000000; Network = New-BnNetwork -NodeCount 100 -Seed 1 }
)

foreach ($file in $files) {
    $csv = Join-Path $Scratch large.csv
    $file.Network | New-BnSample -Count $file.Rows -Seed 1 | Export-BnDataset $csv
    $runs = 1..3 | ForEach-Object { Measure-Run $csv @{ MaxDepth = 0; SkeletonOnly = $true } -ColdOnly }
    $megabytes, $seconds = ((Get-Item $csv).Length / 1e6), (Get-Median $runs.Load)
    [pscustomobject] @{
        File = "$($file.Rows) x 100, $($file.Name)"; FileMB = [int] $megabytes; Seconds = Format-Figure $seconds; MBPerSecond = [int] ($megabytes / $seconds)
        EncodedMB = $file.Rows * 100 / 1e6; ShellMB = Get-Median $runs.ShellMB; PeakMB = Get-Median $runs.LoadPeakMB
    }
}
