# Runs the Pester tests against the built module. Without -ResultPath it is for use by hand.
param([string[]] $Path = $PSScriptRoot, [string] $ResultPath)

$ErrorActionPreference = 'Stop'
. (Join-Path $PSScriptRoot .. .. build Common.ps1)
$project = Join-Path $ProjectRoot tests FastBns.Formats.Tests
Invoke-Dotnet restore $project --verbosity quiet
$packages = dotnet msbuild $project -getProperty:NuGetPackageRoot
$pesterVersion = (Select-Xml -LiteralPath (Join-Path $project FastBns.Formats.Tests.csproj) -XPath '//PackageDownload[@Include="Pester"]').Node.Version.Trim('[', ']')
$env:FASTBNS_PESTER = Join-Path $packages pester $pesterVersion tools Pester.psd1
Import-Module $env:FASTBNS_PESTER

$ErrorActionPreference = 'Continue'
$result = Invoke-Pester -Path $Path -PassThru
$failed = $result.FailedCount + $result.FailedBlocksCount + $result.FailedContainersCount
if ($ResultPath) {
    @{ Passed = $result.PassedCount; Failed = [Math]::Max($failed, [int] ($result.PassedCount -eq 0)); Skipped = $result.SkippedCount } |
        ConvertTo-Json | Set-Content -LiteralPath $ResultPath
}
