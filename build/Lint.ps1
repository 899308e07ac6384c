# Checks the format of the C#, and the types of the pages' scripts.
$ErrorActionPreference = 'Stop'
. (Join-Path $PSScriptRoot Common.ps1)

Invoke-Dotnet format (Join-Path $ProjectRoot FastBns.sln) --verify-no-changes --severity warn

if (Get-Command npx -ErrorAction Ignore) {
    npx --yes --package typescript@7.1.2 tsc --project (Join-Path $ProjectRoot src FastBns.Formats Pages Scripts)
    if ($LASTEXITCODE) { throw "The pages' scripts have errors of type." }
}
else {
    Write-Warning "Node.js is not installed, so the types of the pages' scripts were not checked."
}
