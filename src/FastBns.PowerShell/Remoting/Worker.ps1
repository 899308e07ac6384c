# Runs on a worker, one step at a time. Everything it is told arrives as an argument.
# A run's state is kept in the process under its id, so the user's session gains no variable or module.
param([string] $Step, [string] $RunId, [string] $Build, [hashtable] $Hashes, [string] $Name, [byte[]] $Bytes)

Set-StrictMode -Off
$ErrorActionPreference = 'Stop'
if ($PSVersionTable.PSVersion -lt [version] '7.6') {
    throw "It has PowerShell $($PSVersionTable.PSVersion), and FastBns needs 7.6 or later. Over WinRM, open it with -ConfigurationName PowerShell.7."
}
if ($ExecutionContext.SessionState.LanguageMode -ne 'FullLanguage') {
    throw "It is in $($ExecutionContext.SessionState.LanguageMode) mode, and FastBns needs FullLanguage to load its engine. Use another session configuration."
}
[AppDomain] $domain = [AppDomain]::CurrentDomain
[hashtable] $run = $domain.GetData($RunId)

function Open-Engine([string] $Folder) {
    # Loading from a stream locks no file, so a temporary copy can go at once.
    [Runtime.Loader.AssemblyLoadContext] $context = [Runtime.Loader.AssemblyLoadContext]::new($Build)
    foreach ($file in $Hashes.Keys) {
        $null = $context.LoadFromStream([IO.MemoryStream]::new([IO.File]::ReadAllBytes((Join-Path $Folder $file))))
    }
    $domain.SetData($Build, ($context.Assemblies | Where-Object { $_.GetName().Name -eq 'FastBns.Engine' }))
}

function Test-Engine([string] $Folder) {
    foreach ($file in $Hashes.Keys) {
        [string] $path = Join-Path $Folder $file
        if (-not [IO.File]::Exists($path) -or (Get-FileHash -LiteralPath $path).Hash -ne $Hashes[$file]) { return $false }
    }
    $true
}

function Remove-Copy {
    if ($run.Folder) { [IO.Directory]::Delete($run.Folder, $true) }
    $run.Folder = $null
}

switch ($Step) {
    'Find' {
        $domain.SetData($RunId, @{})
        if (-not $domain.GetData($Build)) {
            @(Get-Module FastBns) + @(Get-Module FastBns -ListAvailable) | ForEach-Object { Join-Path $_.ModuleBase lib } |
                Where-Object { Test-Engine $_ } | Select-Object -First 1 | ForEach-Object { Open-Engine $_ }
        }
        [bool] $domain.GetData($Build)
    }
    'Copy' {
        if (-not $run.Folder) { $run.Folder = [IO.Directory]::CreateTempSubdirectory('FastBns-').FullName }
        [IO.File]::AppendAllBytes((Join-Path $run.Folder $Name), $Bytes)
    }
    'Open' {
        if ($run.Folder) { try { Open-Engine $run.Folder } finally { Remove-Copy } }
        $run.Service = [Activator]::CreateInstance($domain.GetData($Build).GetType('FastBns.Distribution.WorkerService', $true))
    }
    'Send' { $run.Service.Receive($Bytes) }
    'Call' {
        $run.Service.Receive($Bytes)
        [Threading.Tasks.Task] $task = $run.Service.Start()
        try {
            # The counts double as a heartbeat.
            do {
                [bool] $finished = [Threading.Tasks.Task]::WaitAny(@($task), 200) -eq 0
                if (-not $finished) { $run.Service.Progress }
                while ($warning = $run.Service.TakeWarning()) { $warning }
            } until ($finished)
        }
        finally {
            if (-not $task.IsCompleted) { $run.Service.Dispose() }
        }
        foreach ($piece in $task.GetAwaiter().GetResult()) { , $piece }
    }
    'Close' {
        if ($run) {
            $domain.SetData($RunId, $null)
            if ($run.Service) { $run.Service.Dispose() }
            Remove-Copy
        }
    }
}
