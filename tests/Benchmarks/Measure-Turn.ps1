# Keeps a file loaded, and answers each line of input with the median seconds of a few runs. Its first line is the graph.
param([string] $Module, [string] $Path, [string] $Settings)

. (Join-Path $PSScriptRoot Side.ps1)
Import-Module $Module
$dataset = Import-BnDataset -LiteralPath $Path
[Console]::WriteLine("$(($dataset | & $learn @arguments).Edges)")
while ($null -ne [Console]::ReadLine()) {
    $clock = [Diagnostics.Stopwatch]::StartNew()
    [double[]] $times = do { ($dataset | & $learn @arguments).Statistics.Elapsed.TotalSeconds } while ($clock.Elapsed.TotalSeconds -lt 0.2)
    [Array]::Sort($times)
    [Console]::WriteLine("$($times[$times.Count -shr 1])")
}
