[string] $lib = [IO.Path]::Combine($PSScriptRoot, 'lib')
[string] $loader = [IO.Path]::Combine($lib, 'FastBns.Loader.dll')
if (-not [IO.File]::Exists($loader)) {
    throw "FastBns is not built yet. Run ./build.ps1 Build in '$PSScriptRoot'."
}

if (-not ('FastBns.Loader.ModuleContext' -as [type])) {
    $null = [Reflection.Assembly]::LoadFrom($loader)
}

# Importing the other two lets scripts name their types, such as [FastBns.BnGraph].
[psmoduleinfo[]] $binaries = Import-Module -Assembly @(
    [FastBns.Loader.ModuleContext]::WarmUp([FastBns.Loader.ModuleContext]::Load($lib, 'FastBns.Engine'))
    [FastBns.Loader.ModuleContext]::Load($lib, 'FastBns.Formats')
    [FastBns.Loader.ModuleContext]::Load($lib, 'FastBns.PowerShell')
) -PassThru -Verbose:$false

# PowerShell would keep them listed after this module is gone, and a second import would then find no cmdlets.
$ExecutionContext.SessionState.Module.OnRemove = { Remove-Module -ModuleInfo $binaries -Force -Verbose:$false -WhatIf:$false -Confirm:$false }
