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

$samples |
    Measure-BnParallelism -Threads $Threads -Granularity CiTest, Edge, Sample -SampleSize $SampleSize -GroupSize $GroupSize -Repeat $Repeat -ReportPath (Join-Path $OutputFolder measured.html) |
    Tee-Object -Variable measured
$measured | Export-Csv (Join-Path $OutputFolder measured.csv)

# The paper had 32 threads. For more than this machine has, the measured costs are replayed through each schedule.
$samples |
    Measure-BnParallelism -Simulate -Threads 1, 2, 4, 8, 16, 32 -Granularity CiTest, Edge, Sample -SampleSize $SampleSize -Repeat $Repeat -ReportPath (Join-Path $OutputFolder simulated.html) |
    Export-Csv (Join-Path $OutputFolder simulated.csv)
