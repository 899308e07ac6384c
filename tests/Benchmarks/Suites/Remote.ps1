# Two one-thread workers over SSH on this machine against two local threads. Set-up is timed apart from the work.
. (Join-Path $ProjectRoot tests Module Sshd.ps1)
if (-not (Test-Sshd)) { throw 'This suite needs OpenSSH: ssh and /usr/sbin/sshd.' }
$WarningPreference = 'SilentlyContinue'
$link, $munin1 = 'link', 'munin1' | ForEach-Object { Import-BnDataset (Get-SharedPath "data/$_-5000.csv.gz") }
$jobs = [ordered] @{
    'link'                   = { $link | Invoke-PcStable @args }
    'munin1, 200 subsamples' = { $munin1 | Invoke-BnBootstrap -Count 200 -Subsample 0.8 @args }
}

$sshd = Start-Sshd (Join-Path $Scratch sshd)
try {
    $sessions = 1, 2 | ForEach-Object { New-WorkerSession $sshd }
    foreach ($job in $jobs.GetEnumerator()) {
        $rounds = 1..($job.Key -eq 'link' ? 5 : 1) | ForEach-Object {
            $local = & $job.Value -Threads 2
            $clock = [Diagnostics.Stopwatch]::StartNew()
            $traffic, $remote = @(& $job.Value -Threads 1 -Session $sessions -Verbose -WarningAction Ignore 4>&1).Where({ $_ -is [Management.Automation.VerboseRecord] }, 'Split')
            if (($remote | Export-BnGraph -Format Csv) -cne ($local | Export-BnGraph -Format Csv)) { throw "The remote result differs on $($job.Key)." }
            @{ Local = $local.Statistics.Elapsed.TotalSeconds; Remote = $remote.Statistics.Elapsed.TotalSeconds; SetUp = ($clock.Elapsed - $remote.Statistics.Elapsed).TotalSeconds }
        }
        $traffic | Write-Host
        [pscustomobject] @{
            Job = $job.Key; Local = Format-Figure (Get-Median $rounds.Local); Remote = Format-Figure (Get-Median $rounds.Remote)
            OverheadPercent = [int] (100 * (Get-Median ($rounds | ForEach-Object { $_.Remote / $_.Local - 1 })))
            FirstSetUp = Format-Figure @($rounds)[0].SetUp; LastSetUp = Format-Figure @($rounds)[-1].SetUp
        }
    }
}
finally {
    Stop-Sshd $sshd
}
