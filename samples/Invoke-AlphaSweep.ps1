<#
.SYNOPSIS
Scores PC-stable at several significance levels on one sample of a network.
#>
param(
    [string] $Network = (Join-Path $PSScriptRoot sprinkler.bif),
    [double[]] $Alpha = @(0.0001, 0.001, 0.01, 0.05, 0.1, 0.2),
    [int] $Count = 1000,
    [long] $Seed = 1
)

$ErrorActionPreference = 'Stop'
if (-not (Get-Module FastBns)) { Import-Module (Join-Path $PSScriptRoot .. FastBns.psd1) }
[FastBns.BnNetwork] $truth = Import-BnNetwork $Network
[FastBns.BnDataset] $sample = $truth | New-BnSample -Count $Count -Seed $Seed

foreach ($level in $Alpha) {
    # As text, since a table would round a number as small as 0.001 to zero.
    $sample | Invoke-PcStable -Alpha $level | Compare-BnGraph $truth | Select-Object @{ Name = 'Alpha'; Expression = { "$level" } }, Shd, Precision, Recall, ArrowF1
}
