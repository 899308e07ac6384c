# Reading a large CSV file in a cold process: speed, and peak memory beside the encoded data and the shell.
$files = @(
    @{ Name = 'words'; Rows = 100000; Write = { New-WordsFile $args[0] } }
    @{ Name = 'words'; Rows = 1000000; Write = { New-WordsFile $args[0] } }
    @{ Name = 'two-letter codes'; Rows = 1000000; Write = { Save-Sample (New-BnNetwork -NodeCount 100 -Seed 1) $args[0] codes } }
)

foreach ($file in $files) {
    $csv = & $file.Write $file.Rows
    $runs = 1..3 | ForEach-Object { Measure-Run $csv @{ MaxDepth = 0; SkeletonOnly = $true } -ColdOnly }
    $megabytes, $seconds = ((Get-Item $csv).Length / 1e6), (Get-Median $runs.Load)
    [pscustomobject] @{
        File = "$($file.Rows) x 100, $($file.Name)"; FileMB = [int] $megabytes; Seconds = Format-Figure $seconds; MBPerSecond = [int] ($megabytes / $seconds)
        EncodedMB = $file.Rows * 100 / 1e6; ShellMB = Get-Median $runs.ShellMB; PeakMB = Get-Median $runs.LoadPeakMB
    }
}
