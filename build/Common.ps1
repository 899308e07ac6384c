# Shared by the build, the tests and the benchmarks.

[string] $ProjectRoot = Split-Path $PSScriptRoot
[string] $SharedFolder = $env:FASTBNS_SHARED ? $env:FASTBNS_SHARED : (Join-Path (Split-Path $ProjectRoot) shared)

# As a .NET tool, PowerShell has no executable of its own and runs as `dotnet pwsh.dll`.
[string[]] $PwshCommand = @(
    [Environment]::ProcessPath
    if ([IO.Path]::GetFileNameWithoutExtension([Environment]::ProcessPath) -eq 'dotnet') { Join-Path $PSHOME pwsh.dll }
    '-NoLogo', '-NoProfile'
)
[string[]] $PwshOptions = @($PwshCommand | Select-Object -Skip 1) + '-NonInteractive'

function Invoke-Dotnet {
    dotnet @args
    if ($LASTEXITCODE) { throw "dotnet $($args[0]) failed with exit code $LASTEXITCODE." }
}

# A process that has loaded the module cannot load a newer build, so the module is always used from a fresh one.
function Invoke-Pwsh {
    & $PwshCommand[0] @PwshOptions @args
    if ($LASTEXITCODE) { throw "PowerShell failed with exit code $LASTEXITCODE." }
}
