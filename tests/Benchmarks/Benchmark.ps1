# Runs the suites that `build.ps1 Benchmark` names, prints each as a table, and saves it under artifacts/benchmarks.
param(
    [string[]] $Suite, [string[]] $Network, [int[]] $ThreadCounts, [string] $FastPgm, [string] $Flop, [string] $Tigramite,
    [string] $Monitoring, [string] $Tetrad, [string] $CausalLearn, [string] $Pcalg, [string] $RLibrary, [string] $Baseline
)

$ErrorActionPreference = 'Stop'
. (Join-Path $PSScriptRoot Support.ps1)
$results = New-Item -ItemType Directory -Force (Join-Path $ProjectRoot artifacts benchmarks)
$known = @((Get-ChildItem (Join-Path $PSScriptRoot Suites)).BaseName) + 'Kernels'
$Suite | Where-Object { $_ -notin $known } | ForEach-Object { throw "There is no suite '$_'. Choose from $($known -join ', ')." }

Write-Host "$([Environment]::ProcessorCount) cores, $([Runtime.InteropServices.RuntimeInformation]::OSDescription), $([Runtime.InteropServices.RuntimeInformation]::FrameworkDescription)"
try {
    foreach ($name in $Suite) {
        Write-Host "`n== $name"
        if ($name -eq 'Kernels') {
            Invoke-Dotnet run --project (Join-Path $ProjectRoot tests FastBns.Benchmarks) --configuration Release '--' --filter '*' --artifacts $results
            continue
        }

        # Each suite gets those of the arguments that it declares.
        $script = Get-Command (Join-Path $PSScriptRoot Suites "$name.ps1")
        $arguments = @{}
        $PSBoundParameters.GetEnumerator() | Where-Object Key -In $script.Parameters.Keys | ForEach-Object { $arguments[$_.Key] = $_.Value }
        $rows = & $script @arguments | ForEach-Object { Write-Host "  $_"; $_ }
        $rows | Export-Csv (Join-Path $results "$name.csv")
        $rows | Format-Table -Property $rows[0].psobject.Properties.Name | Out-String -Width 250 | Write-Host
    }
}
finally {
    Remove-Item $Scratch -Recurse
}
