#Requires -Version 7.6
<#
.SYNOPSIS
Builds, tests, packs or benchmarks FastBns. It needs only the .NET SDK.

.EXAMPLE
dotnet tool exec -y PowerShell -- ./build.ps1 Test

.EXAMPLE
./build.ps1 Benchmark -Suite Networks -FastPgm ~/FastPGM/fastpgm -RLibrary ~/R/library
#>
[CmdletBinding()]
param(
    [Parameter(Position = 0)]
    [ValidateSet('Build', 'Demo', 'Test', 'Lint', 'Package', 'Install', 'Benchmark')]
    [string] $Task = 'Build',

    # Package: further platforms to compile ahead of time for, such as win-x64 or osx-arm64.
    [string[]] $Runtime = @(),

    # Benchmark: Kernels, or the name of any script in tests/Benchmarks/Suites.
    [string[]] $Suite = @('Networks', 'Shapes', 'Scaling', 'Loading'),

    # Benchmark: which networks the Networks, Accuracy and Colliders suites take. The default is all.
    [string[]] $Network = @(),

    # Benchmark: the thread counts for those networks.
    [string[]] $Threads = @(1, 2),

    # Benchmark: the path of a FastPGM executable to run in turn with FastBns.
    [string] $FastPgm,

    # Benchmark: the same for FLOP, which the Dense suite takes.
    [string] $Flop,

    # Benchmark: the folder that holds the Python package tigramite, which the Series suite runs in turn with FastBns.
    [string] $Tigramite,

    # Benchmark: the data folder of the case studies of IT monitoring, for the Series suite.
    [string] $Monitoring,

    # Benchmark: the Java class path of Tetrad, whose FCI the HiddenCauses suite runs in turn with FastBns.
    [string] $Tetrad,

    # Benchmark: the path of a Python that has causal-learn, for the same suite.
    [string] $CausalLearn,

    # Benchmark: the path of an R library that holds pcalg, for the same suite.
    [string] $Pcalg,

    # Benchmark: the path of an R library that holds bnlearn.
    [string] $RLibrary,

    # Benchmark: the folder of another build, for the Baseline suite.
    [string] $Baseline
)

$ErrorActionPreference = 'Stop'
. (Join-Path $PSScriptRoot build Common.ps1)

# From outside PowerShell, a list arrives as one string.
$Runtime, $Suite, $Network, $Threads = $Runtime, $Suite, $Network, $Threads | ForEach-Object { , @($_ -split ',' -ne '') }

if ($Task -ne 'Lint') {
    & (Join-Path $PSScriptRoot build Build.ps1) -Runtime $Runtime
}

switch ($Task) {
    'Demo' { Invoke-Pwsh -File (Join-Path $PSScriptRoot samples Demo.ps1) }
    'Test' { & (Join-Path $PSScriptRoot build Test.ps1); exit $LASTEXITCODE }
    'Lint' { & (Join-Path $PSScriptRoot build Lint.ps1) }
    'Package' { & (Join-Path $PSScriptRoot build Package.ps1) }
    'Install' { & (Join-Path $PSScriptRoot build Package.ps1) -Install }
    'Benchmark' {
        $others = @{
            FastPgm = $FastPgm; Flop = $Flop; Tigramite = $Tigramite; Monitoring = $Monitoring; RLibrary = $RLibrary; Baseline = $Baseline
            Tetrad = $Tetrad; CausalLearn = $CausalLearn; Pcalg = $Pcalg
        }
        & (Join-Path $PSScriptRoot tests Benchmarks Benchmark.ps1) -Suite $Suite -Network $Network -ThreadCounts $Threads @others
    }
}
