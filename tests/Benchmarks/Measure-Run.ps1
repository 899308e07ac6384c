# One measurement in a process of its own, so that the first run is cold and the peak memory is this work's alone.
param([string] $Module, [string] $Path, [string] $Settings, [switch] $ColdOnly)

. (Join-Path $PSScriptRoot Side.ps1)
function Get-PeakMegabytes { [int] ([Diagnostics.Process]::GetCurrentProcess().PeakWorkingSet64 / 1e6) }

$shell = Get-PeakMegabytes

# The import starts compiling on another core, so anything slow between it and the run would flatter the first run.
Import-Module $Module
$load = Measure-Command { $dataset = Import-BnDataset -LiteralPath $Path }
$loadPeak = Get-PeakMegabytes
$graph = $dataset | & $learn @arguments
$cold, $peak = $graph.Statistics.Elapsed.TotalSeconds, (Get-PeakMegabytes)

# The runtime keeps optimising for about a second, and a short run needs many repeats for a steady median.
$warm = @(
    if (-not $ColdOnly) {
        for ($clock = [Diagnostics.Stopwatch]::StartNew(); $clock.Elapsed.TotalSeconds + $cold -lt 1.5; ) { $null = $dataset | & $learn @arguments }
        $clock.Restart()
        do { ($dataset | & $learn @arguments).Statistics.Elapsed.TotalSeconds } while ($clock.Elapsed.TotalSeconds -lt 1)
    }
) | Sort-Object

@{
    Load = $load.TotalSeconds; Cold = $cold; Warm = $warm ? @($warm)[[Math]::Floor($warm.Count / 2)] : $null
    ShellMB = $shell; LoadPeakMB = $loadPeak; PeakMB = $peak; Tests = $graph.Statistics.TestCount; Depths = $graph.Statistics.Depths.Count
    Edges = "$($graph.Edges)"
    Pairs = @($graph.Edges | ForEach-Object { , @($_.From, $_.To) })
} | ConvertTo-Json -Depth 3 -Compress
