. (Join-Path $PSScriptRoot .. .. build Common.ps1)
$Manifest = Join-Path $ProjectRoot FastBns.psd1
$MeasureScript = Join-Path $PSScriptRoot Measure-Run.ps1
$Scratch = [IO.Directory]::CreateTempSubdirectory('fastbns-benchmark-').FullName
Import-Module $Manifest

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

# Learns a file in a new process: once cold, then warm.
function Measure-Run([string] $Path, [hashtable] $Settings = @{}, [switch] $ColdOnly, [string] $Module = $Manifest) {
    Invoke-Pwsh -File $MeasureScript -Module $Module -Path $Path -Settings ([Convert]::ToBase64String([Text.Encoding]::UTF8.GetBytes(($Settings | ConvertTo-Json)))) -ColdOnly:$ColdOnly | ConvertFrom-Json
}

function Get-Skeleton([object[]] $Pairs) {
    ($Pairs | ForEach-Object { [string]::CompareOrdinal($_[0], $_[1]) -lt 0 ? "$($_[0]),$($_[1])" : "$($_[1]),$($_[0])" } | Sort-Object -CaseSensitive -Unique) -join ';'
}

# A linear network in which each variable has up to three parents.
function New-GaussianFile([int] $Variables, [int] $Rows) {
    $random, $columns = [Random]::new(1), [Collections.Generic.List[double[]]]::new()
    foreach ($variable in 1..$Variables) {
        $values = [double[]]::new($Rows)
        for ($row = 0; $row -lt $Rows; $row++) { $values[$row] = $random.NextDouble() - $random.NextDouble() }
        for ($left = $variable -eq 1 ? 0 : $random.Next(4); $left -gt 0; $left--) {
            $parent, $weight = $columns[$random.Next($columns.Count)], (0.3 + 0.4 * $random.NextDouble())
            for ($row = 0; $row -lt $Rows; $row++) { $values[$row] += $weight * $parent[$row] }
        }
        $columns.Add($values)
    }
    $path = Join-Path $Scratch gaussian.csv
    [FastBns.BnDataset]::new('gaussian', [FastBns.BnVariable[]] (1..$Variables).ForEach{ [FastBns.BnVariable]::FromNumbers("V$_", $columns[$_ - 1]) }) | Export-BnDataset $path
    $path
}
