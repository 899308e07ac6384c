<#
.SYNOPSIS
Reruns the evaluation of the Fast-BNS paper, and writes its rows and plots.

.EXAMPLE
./Invoke-PaperExperiment.ps1 -Network networks/alarm.bif.gz, networks/insurance.bif.gz, networks/hepar2.bif.gz, networks/munin1.bif.gz

The paper's four smaller networks come from the bnlearn Bayesian Network Repository.
#>
param(
    [Parameter(Mandatory)] [string[]] $Network,
    [int[]] $SampleSize = @(5000, 10000, 15000),
    [int[]] $GroupSize = @(1, 2, 4, 6, 8, 10, 12, 14, 16),
    [int[]] $Threads = @(1, 2, 4, 8, 16, 32 | Where-Object { $_ -le [Environment]::ProcessorCount }),
    [int] $Repeat = 3,
    [string] $OutputFolder = 'paper-experiment'
)

$ErrorActionPreference = 'Stop'
if (-not (Get-Module FastBns)) { Import-Module (Join-Path $PSScriptRoot .. FastBns.psd1) }
$null = New-Item -ItemType Directory -Force $OutputFolder
[FastBns.BnDataset[]] $samples = Import-BnNetwork $Network | New-BnSample -Count ($SampleSize | Measure-Object -Maximum).Maximum -Seed 1

function Measure-Part([string] $Name, [hashtable] $Grid) {
    $samples | Measure-BnParallelism @Grid -Repeat $Repeat -ReportPath (Join-Path $OutputFolder "$Name.html") | Tee-Object -Variable rows
    $rows | Export-Csv (Join-Path $OutputFolder "$Name.csv")
}

[string[]] $all = 'CiTest', 'Edge', 'Sample'
Measure-Part granularities @{ Threads = $Threads; Granularity = $all; SampleSize = $SampleSize[0] }
Measure-Part samples @{ Threads = $Threads; SampleSize = $SampleSize }
Measure-Part groups @{ Threads = $Threads[0]; GroupSize = $GroupSize; SampleSize = $SampleSize[0] }
Measure-Part optimisations @{ Threads = 1; Without = 'EndpointGrouping', 'FeatureMajorStorage'; SampleSize = $SampleSize[0] }

# The paper had 32 threads. For more than this machine has, the measured costs are replayed through each schedule.
Measure-Part simulated @{ Threads = 1, 2, 4, 8, 16, 32; Granularity = $all; SampleSize = $SampleSize[0]; Simulate = $true }
