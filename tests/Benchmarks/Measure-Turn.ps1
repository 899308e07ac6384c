# Keeps a file loaded, and answers each line of input with the median seconds of a few runs. Its first line is the graph.
param([string] $Module, [string] $Path, [string] $Settings)

$ErrorActionPreference = 'Stop'
$WarningPreference = $ProgressPreference = 'SilentlyContinue'
Import-Module $Module
[hashtable] $arguments = [Text.Encoding]::UTF8.GetString([Convert]::FromBase64String($Settings)) | ConvertFrom-Json -AsHashtable
$dataset = Import-BnDataset -LiteralPath $Path
[Console]::WriteLine("$(($dataset | Invoke-PcStable @arguments).Edges)")
while ($null -ne [Console]::ReadLine()) {
    $clock = [Diagnostics.Stopwatch]::StartNew()
    [double[]] $times = do { ($dataset | Invoke-PcStable @arguments).Statistics.Elapsed.TotalSeconds } while ($clock.Elapsed.TotalSeconds -lt 0.2)
    [Array]::Sort($times)
    [Console]::WriteLine("$($times[$times.Count -shr 1])")
}
