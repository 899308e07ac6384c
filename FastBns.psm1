# PowerShell would keep them listed after this module is gone, and a second import would then find no cmdlets.
[scriptblock] $removeBinaries = { Remove-Module -ModuleInfo $binaries -Force -Verbose:$false -WhatIf:$false -Confirm:$false }

# An import that succeeds touches no .NET member here. See InitializeBnModuleCommand.
[string] $loader = "$PSScriptRoot/lib/FastBns.Loader.dll"
try {
    Import-Module $loader -Verbose:$false -ErrorAction Stop
    [Reflection.Assembly[]] $assemblies = Initialize-BnModule -Folder "$PSScriptRoot/lib" -OnRemove $removeBinaries
}
catch {
    throw [IO.File]::Exists($loader) ?
        "FastBns cannot load. If this shell has imported another build of it, start a new shell. $_" :
        "FastBns is not built yet. Run ./build.ps1 Build in '$PSScriptRoot'."
}

[psmoduleinfo[]] $binaries = Import-Module -Assembly $assemblies -PassThru -Verbose:$false
