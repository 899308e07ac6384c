# Builds the module in place: portable assemblies in lib/, precompiled ones in lib/<platform>/, help in en-US/.
param([string[]] $Runtime = @())

$ErrorActionPreference = 'Stop'
. (Join-Path $PSScriptRoot Common.ps1)
[string] $project = Join-Path $ProjectRoot src FastBns.PowerShell
[string] $lib = Join-Path $ProjectRoot lib

[string] $retired = Join-Path $ProjectRoot artifacts retired

# Windows will not delete a file that a running shell has loaded, but lets it be moved. It goes once that shell has ended.
function Move-Aside([IO.FileInfo] $File) {
    $File.MoveTo((Join-Path (New-Item -ItemType Directory -Force $retired) "$(New-Guid)-$($File.Name)"))
}

# A running shell may have the old file mapped, so a changed one is replaced and never overwritten.
function Sync-Folder([IO.FileInfo[]] $Files, [string] $Folder) {
    $null = New-Item -ItemType Directory -Force $Folder
    foreach ($old in Get-ChildItem -LiteralPath $Folder -File) {
        $new = $Files | Where-Object Name -EQ $old.Name
        if (-not $new -or (Get-FileHash -LiteralPath $new).Hash -ne (Get-FileHash -LiteralPath $old).Hash) { Move-Aside $old }
    }
    $Files | Where-Object { -not (Test-Path -LiteralPath (Join-Path $Folder $_.Name)) } | Copy-Item -Destination $Folder
}

function Remove-Folder([string] $Folder) {
    Sync-Folder @() $Folder
    Remove-Item -LiteralPath $Folder -Recurse
}

[string] $system = $IsWindows ? 'win' : $IsMacOS ? 'osx' : 'linux'
[string[]] $platforms = @("$system-$([Runtime.InteropServices.RuntimeInformation]::ProcessArchitecture)".ToLowerInvariant()) + $Runtime | Select-Object -Unique
Get-ChildItem -LiteralPath $lib -Directory -ErrorAction Ignore | Where-Object Name -NotIn ($platforms + 'runtimes') | ForEach-Object { Remove-Folder $_ }
foreach ($platform in $platforms) {
    [string] $published = Join-Path $ProjectRoot artifacts publish $platform
    $log = dotnet publish $project --configuration Release --runtime $platform --no-self-contained -p:PublishReadyToRun=true --output $published --verbosity quiet
    if ($LASTEXITCODE -eq 0) {
        Sync-Folder (Get-ChildItem -LiteralPath $published -File | Where-Object Name -Match '^(FastBns\.(Engine|Formats|PowerShell)|CsvHelper|MathNet.Numerics)\.dll$') (Join-Path $lib $platform)
    }
    elseif ($platform -in $Runtime) {
        throw "Cannot compile for ${platform}:`n$($log -join "`n")"
    }
    else {
        Invoke-Dotnet build $project --configuration Release --verbosity quiet
        Write-Warning "Cannot compile ahead of time for $platform, so the module will start more slowly. $($log | Select-Object -First 1)"
        Remove-Folder (Join-Path $lib $platform)
    }
}

Sync-Folder (Get-ChildItem -LiteralPath (Join-Path $project bin Release net10.0) -Filter *.dll | Where-Object Name -NotLike *Native.dll) $lib

# Parquet's native library is there for every platform, so that one package serves them all.
[string] $parquet = Invoke-Dotnet msbuild $project '-getProperty:PkgParquetSharp'
foreach ($runtimes in Get-ChildItem -LiteralPath (Join-Path $parquet runtimes) -Directory) {
    Sync-Folder (Get-ChildItem -LiteralPath (Join-Path $runtimes native) -File) (Join-Path $lib runtimes $runtimes.Name native)
}
Remove-Item -LiteralPath $retired -Recurse -ErrorAction Ignore
Invoke-Pwsh -File (Join-Path $PSScriptRoot Help.ps1)
Write-Host "Built. Load it with: Import-Module $(Resolve-Path -LiteralPath (Join-Path $ProjectRoot FastBns.psd1) -Relative)"
