# A private sshd on 127.0.0.1 with throwaway keys. Its workers have their own temporary and module folders.

function Test-Sshd { -not $IsWindows -and (Test-Path /usr/sbin/sshd) -and (Get-Command ssh -ErrorAction Ignore) }

function Start-Sshd([string] $Folder) {
    $null = New-Item -ItemType Directory -Force "$Folder/tmp", "$Folder/data"
    'host', 'client' | ForEach-Object { ssh-keygen -q -t ed25519 -N '' -f "$Folder/$_" }
    $listener = [Net.Sockets.TcpListener]::new([ipaddress]::Loopback, 0)
    $listener.Start()
    $port = $listener.LocalEndpoint.Port
    $listener.Stop()

    Set-Content "$Folder/worker.sh" "export TMPDIR='$Folder/tmp' XDG_DATA_HOME='$Folder/data' DOTNET_EnableDiagnostics=0 POWERSHELL_DIAGNOSTICS_OPTOUT=1 POWERSHELL_TELEMETRY_OPTOUT=1; exec '$($PwshCommand -join "' '")' -sshs"
    Set-Content "$Folder/known_hosts" "[127.0.0.1]:$port $(Get-Content "$Folder/host.pub")"
    Set-Content "$Folder/sshd_config" @(
        "ListenAddress 127.0.0.1:$port", "HostKey $Folder/host", "AuthorizedKeysFile $Folder/client.pub", 'PidFile none'
        'StrictModes no', 'PasswordAuthentication no', 'KbdInteractiveAuthentication no', 'UsePAM no', 'DisableForwarding yes'
        "Subsystem powershell /bin/sh $Folder/worker.sh"
    )

    # Run as root, sshd insists on this folder, which its service would otherwise have made.
    if ($IsLinux -and [Environment]::IsPrivilegedProcess) { $null = New-Item -ItemType Directory -Force /run/sshd }
    Set-Content "$Folder/log" ''
    $process = [Diagnostics.Process]::Start('/usr/sbin/sshd', [string[]] ('-D', '-f', "$Folder/sshd_config", '-E', "$Folder/log"))
    while (-not (Select-String -Path "$Folder/log" -Pattern 'Server listening' -Quiet)) {
        if ($process.WaitForExit(50)) { throw "sshd did not start: $(Get-Content "$Folder/log")" }
    }
    @{ Process = $process; Port = $port; Folder = $Folder }
}

function New-WorkerSession([hashtable] $Sshd) {
    $options = @{ UserKnownHostsFile = "$($Sshd.Folder)/known_hosts"; BatchMode = 'yes'; IdentitiesOnly = 'yes'; LogLevel = 'QUIET' }
    New-PSSession -HostName 127.0.0.1 -Port $Sshd.Port -UserName ([Environment]::UserName) -KeyFilePath "$($Sshd.Folder)/client" -Options $options -ErrorAction Stop
}

function Stop-Sshd([hashtable] $Sshd) {
    Get-PSSession | Where-Object { $_.State -eq 'Opened' -and $_.Runspace.ConnectionInfo.Port -eq $Sshd.Port } | Remove-PSSession
    $Sshd.Process.Kill()
}
