<#
.SYNOPSIS
Goes from a file to the share of held-out rows in which a learned network predicts one column rightly.
#>
param([string] $Path = (Join-Path $PSScriptRoot passengers.csv), [string] $Target = 'Survived', [long] $Seed = 1)

$ErrorActionPreference = 'Stop'
if (-not (Get-Module FastBns)) { Import-Module (Join-Path $PSScriptRoot .. FastBns.psd1) }

$train, $test = Import-BnDataset -LiteralPath $Path | Split-BnDataset -Fraction 0.8 -Seed $Seed
$network = $train | Invoke-BnScoreSearch -Robust | ConvertTo-BnNetwork
$known = @($network | Get-BnPrediction -Target $Target -Dataset $test | Where-Object Actual)
$commonest = ($network | Get-BnProbability -Target $Target | Sort-Object Probability -Descending -Top 1).Level

[pscustomobject] @{
    Rows     = $known.Count
    Accuracy = $known.Where{ $_.Predicted -eq $_.Actual }.Count / $known.Count
    Baseline = $known.Where{ $commonest -eq $_.Actual }.Count / $known.Count
    PerRow   = ($network | Measure-BnNetwork -Dataset $test).PerRow
}
