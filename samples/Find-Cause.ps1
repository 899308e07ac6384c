<#
.SYNOPSIS
Goes from counters to a named cause: learns what is normal from one file, and says what set off a spike in another.

.DESCRIPTION
Both files may be logs of Windows' Performance Monitor, such as `typeperf -cf counters.txt -si 60 -o normal.csv` writes.
#>
param(
    [string] $NormalPath = (Join-Path $PSScriptRoot counters.csv),
    [string] $Path = (Join-Path $PSScriptRoot today.csv),
    [string] $Target = 'Latency',
    [string] $TimeColumn = 'Time',
    [int] $Lag = 3
)

$ErrorActionPreference = 'Stop'
if (-not (Get-Module FastBns)) { Import-Module (Join-Path $PSScriptRoot .. FastBns.psd1) }

$graph = Import-BnDataset -LiteralPath $NormalPath -TimeColumn $TimeColumn | Invoke-BnScoreSearch -Robust -Lag $Lag
$worst = $graph | ConvertTo-BnNetwork | Get-BnAnomaly -Dataset $Path -Target $Target | Select-Object -First 1

[pscustomobject] @{
    Cause    = $worst.IsSignificant ? $worst.Variable : 'None stands out'
    Time     = $worst.Time
    Value    = $worst.Value
    Expected = $worst.Expected
    Affects  = $graph.Edges.Where{ $_.From -eq $worst.Variable -and $_.To -ne $worst.Variable } -join ', '
}
