. (Join-Path $PSScriptRoot .. .. build Common.ps1)
$Manifest = Join-Path $ProjectRoot FastBns.psd1
$MeasureScript = Join-Path $PSScriptRoot Measure-Run.ps1
$Scratch = [IO.Directory]::CreateTempSubdirectory('fastbns-benchmark-').FullName
Import-Module $Manifest
. (Join-Path $PSScriptRoot Tables.ps1)
. (Join-Path $PSScriptRoot Turns.ps1)

function Get-SharedPath([string] $Relative) {
    $path = Join-Path $SharedFolder $Relative
    (Test-Path $path) ? $path : $(throw "This suite needs '$path'. Set FASTBNS_SHARED to the folder of benchmark data; docs/contributing.md describes it.")
}

function Get-Median([double[]] $Values) {
    $sorted = @($Values | Sort-Object)
    ($sorted[[Math]::Floor(($sorted.Count - 1) / 2)] + $sorted[[Math]::Floor($sorted.Count / 2)]) / 2
}

# Three significant digits.
function Format-Figure($Value) { $null -eq $Value ? $null : [double] ('{0:G3}' -f [double] $Value -replace ',', '.') }

function ConvertTo-Argument([hashtable] $Settings) { [Convert]::ToBase64String([Text.Encoding]::UTF8.GetBytes(($Settings | ConvertTo-Json))) }

# Learns a file in a new process: once cold, then warm.
function Measure-Run([string] $Path, [hashtable] $Settings = @{}, [switch] $ColdOnly, [string] $Module = $Manifest) {
    Invoke-Pwsh -File $MeasureScript -Module $Module -Path $Path -Settings (ConvertTo-Argument $Settings) -ColdOnly:$ColdOnly | ConvertFrom-Json
}

function Get-Skeleton([object[]] $Pairs) {
    ($Pairs | ForEach-Object { [string]::CompareOrdinal($_[0], $_[1]) -lt 0 ? "$($_[0]),$($_[1])" : "$($_[1]),$($_[0])" } | Sort-Object -CaseSensitive -Unique) -join ';'
}
