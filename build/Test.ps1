# Runs the xunit tests at every vector width of the processor, then the Pester tests, and ends with the totals.
$ErrorActionPreference = 'Stop'
. (Join-Path $PSScriptRoot Common.ps1)
[string] $results = Join-Path $ProjectRoot artifacts test-results
[hashtable] $total = @{ Passed = 0; Failed = 0; Skipped = 0 }
Remove-Item -LiteralPath $results -Recurse -ErrorAction Ignore

function Invoke-Xunit([string] $Project, [string] $Name, [string[]] $Options = @()) {
    Write-Host "== $Name"
    [string] $log = Join-Path $results "$Name.trx"
    dotnet test (Join-Path $ProjectRoot tests $Project) --configuration Release --no-build --environment "FASTBNS_SHARED=$SharedFolder" --logger "trx;LogFileName=$log" @Options
    [bool] $broke = $LASTEXITCODE -ne 0
    [string[]] $outcomes = (Test-Path -LiteralPath $log) ? @(([xml] (Get-Content -LiteralPath $log -Raw)).TestRun.Results.UnitTestResult.outcome) : @()
    [int] $passed, [int] $skipped = @($outcomes -eq 'Passed').Count, @($outcomes -eq 'NotExecuted').Count
    $total.Passed += $passed
    $total.Skipped += $skipped
    $total.Failed += [Math]::Max($outcomes.Count - $passed - $skipped, [int] ($broke -or $passed -eq 0))
}

Invoke-Dotnet build (Join-Path $ProjectRoot FastBns.sln) --configuration Release --verbosity quiet
Invoke-Xunit FastBns.Engine.Tests Engine
Invoke-Xunit FastBns.Formats.Tests Formats

# The first run had the widest that this processor has.
if ([Runtime.Intrinsics.X86.Avx512BW]::IsSupported) {
    Invoke-Xunit FastBns.Engine.Tests Engine-256 '--filter', 'Category=Vector', '--environment', 'DOTNET_EnableAVX512=0', '--environment', 'FASTBNS_MAX_BITS=256'
}
if ([Runtime.Intrinsics.X86.Avx2]::IsSupported) {
    Invoke-Xunit FastBns.Engine.Tests Engine-128 '--filter', 'Category=Vector', '--environment', 'DOTNET_EnableAVX2=0', '--environment', 'FASTBNS_MAX_BITS=128'
}

Write-Host '== Module'
[string] $counts = Join-Path $results Module.json
try {
    Invoke-Pwsh -File (Join-Path $ProjectRoot tests Module Invoke-Tests.ps1) -ResultPath $counts
    (Get-Content -LiteralPath $counts | ConvertFrom-Json).psobject.Properties | ForEach-Object { $total[$_.Name] += $_.Value }
}
catch {
    Write-Host $_
    $total.Failed++
}

Write-Host "$($total.Passed) passed, $($total.Failed) failed, $($total.Skipped) skipped"
exit ($total.Failed ? 1 : 0)
