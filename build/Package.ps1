# Packs the built module as artifacts/FastBns.<version>.nupkg, and installs that for the current user if asked.
param([switch] $Install)

$ErrorActionPreference = 'Stop'
. (Join-Path $PSScriptRoot Common.ps1)
[string] $artifacts = Join-Path $ProjectRoot artifacts
[string] $staged = Join-Path $artifacts module FastBns
[hashtable] $manifest = Import-PowerShellDataFile -LiteralPath (Join-Path $ProjectRoot FastBns.psd1)
[string] $version = $manifest.ModuleVersion
[string] $package = Join-Path $artifacts "FastBns.$version.nupkg"

$staged, $package | Where-Object { Test-Path -LiteralPath $_ } | ForEach-Object { Remove-Item -LiteralPath $_ -Recurse }
$null = New-Item -ItemType Directory $staged
'FastBns.psd1', 'FastBns.psm1', 'FastBns.Format.ps1xml', 'LICENSE', 'THIRD-PARTY-NOTICES.md', 'README.md', 'lib', 'en-US', 'samples', 'docs' |
    ForEach-Object { Copy-Item -LiteralPath (Join-Path $ProjectRoot $_) -Destination $staged -Recurse }

# Find-PSResource -CommandName goes by tags, which Compress-PSResource does not derive. They go into the manifest,
# since a folder repository reads that and not the nuspec. Update-PSModuleManifest would rewrite the whole file.
[string[]] $commandTags = @('PSIncludes_Cmdlet') + ($manifest.CmdletsToExport | ForEach-Object { "PSCommand_$_", "PSCmdlet_$_" })
[string] $allTags = @('PSModule') + $commandTags + $manifest.PrivateData.PSData.Tags -join ' '
if ($allTags.Length -gt 4000) { throw "The tags take $($allTags.Length) characters, and the PowerShell Gallery allows 4,000." }
[string] $stagedManifest = Join-Path $staged FastBns.psd1
[string] $text = Get-Content -LiteralPath $stagedManifest -Raw
[string] $tagged = $text -replace '(?m)^( *)Tags *= *@\(', ('$0' + -join ($commandTags | ForEach-Object { "`n`$1    '$_'" }))
if ($tagged -eq $text) { throw 'FastBns.psd1 has no list of Tags to add the cmdlets to.' }
Set-Content -LiteralPath $stagedManifest $tagged -NoNewline

# In its own process, since reading the manifest loads the module's formats.
Invoke-Pwsh -CommandWithArgs '$ErrorActionPreference = "Stop"; Compress-PSResource -Path $args[0] -DestinationPath $args[1]' $staged $artifacts
Write-Host "Packed $package"

if ($Install) {
    [string] $modules = $IsWindows ? (Join-Path ([Environment]::GetFolderPath('MyDocuments')) PowerShell Modules) :
        [Management.Automation.Platform]::SelectProductNameForDirectory('USER_MODULES')
    [string] $target = Join-Path $modules FastBns $version
    if (Test-Path -LiteralPath $target) {
        # Moving fails as a whole while a shell has the module loaded, where deleting would fail halfway.
        [string] $old = "$target.old$PID"
        [IO.Directory]::Move($target, $old)
        Remove-Item -LiteralPath $old -Recurse -Force
    }
    $null = New-Item -ItemType Directory -Force (Split-Path $target)
    Copy-Item -LiteralPath $staged -Destination $target -Recurse
    Write-Host "Installed in $target"
}
