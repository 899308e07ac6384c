BeforeDiscovery { . $PSScriptRoot/Sshd.ps1 }

Describe 'Workers over SSH' -Skip:(-not (Test-Sshd)) {
    BeforeAll {
        . $PSScriptRoot/Support.ps1
        . $PSScriptRoot/Sshd.ps1
        $sshd = Start-Sshd $TestDrive/sshd
        $sound = New-WorkerSession $sshd
        $alarm = Import-BnDataset $AlarmPath
        $endless = New-EndlessDataset

        function Get-WorkerState($Session) {
            Invoke-Command $Session {
                (Get-Variable).Name -notmatch '^(_|PSItem|args|input|PSBoundParameters|PSCmdlet|PSCommandPath|PSScriptRoot|MyInvocation)$'
                @((Get-Module).Name) -notlike 'Microsoft.PowerShell.*'
                (Get-ChildItem Function:).Name -match 'Engine|Copy'
                "$ErrorActionPreference", "$(Get-Location)"
                (Get-ChildItem $env:TMPDIR -Filter 'FastBns*').Name
                [AppContext].GetField('s_dataStore', [Reflection.BindingFlags] 'NonPublic, Static').GetValue($null).GetEnumerator().Where{ $_.Key -like 'FastBns run*' -and $_.Value }.Key
            } | Out-String
        }

        # Runs a command on the sound worker and another, and sends the other a signal once the work is under way.
        function Invoke-WithSignal([string] $Signal, [scriptblock] $Command, $Data, [switch] $Alone) {
            $victim = New-WorkerSession $sshd
            $victimPid = Invoke-Command $victim { $PID }
            $run = Start-Shell $Command $Data, @(if (-not $Alone) { $sound }; $victim)
            try {
                Wait-Until { $run.Shell.Streams.Verbose.Message -like 'Sent the data*' -or $run.Handle.IsCompleted }
                Start-Sleep -Milliseconds 100
                sh -c "kill -$Signal $victimPid"
                @{ Graph = $run.Shell.EndInvoke($run.Handle)[0]; Warnings = @($run.Shell.Streams.Warning.Message) -like '*orker*' }
            }
            finally {
                Stop-Process -Id $victimPid -Force -ErrorAction Ignore
            }
        }

        $clean = Get-WorkerState $sound
    }

    AfterEach { Get-WorkerState $sound | Should -BeExactly $clean }

    AfterAll { Stop-Sshd $sshd }

    It 'copies the module to two workers that lack it, and gives the local graph' {
        $second = New-WorkerSession $sshd
        $output = $alarm | Invoke-PcStable -Session $sound, $second -Required 'PAP->BP' -Verbose *>&1
        @($output -like '*was sent a temporary copy*').Count | Should -Be 2
        $output -like 'Depth 1:*' | Should -Match '[1-9]\d* round trips?, [\d,]+ bytes out'
        $output.Where{ $_ -is [Management.Automation.WarningRecord] } | Should -BeNullOrEmpty
        $output[-1] | Export-BnGraph | Should -BeExactly ($alarm | Invoke-PcStable -Required 'PAP->BP' | Export-BnGraph)
        $alarm | Invoke-BnBootstrap -Count 30 -Session $sound, $second -WarningAction Ignore | Export-BnGraph -Format Csv |
            Should -BeExactly ($alarm | Invoke-BnBootstrap -Count 30 -WarningAction Ignore | Export-BnGraph -Format Csv)
        Remove-PSSession $second
    }

    It 'allows for hidden causes as it does at home' {
        $alarm | Invoke-BnFci -Method Classic -Session $sound | Export-BnGraph |
            Should -BeExactly ($alarm | Invoke-BnFci -Method Classic | Export-BnGraph)
        foreach ($method in 'Hybrid', 'Classic') {
            $options = @{ Path = "$Samples/survey.csv"; Learner = 'Fci'; Method = $method; Count = 6 }
            (Invoke-BnBootstrap @options -Session $sound).Edges | ConvertTo-Json -Depth 3 |
                Should -BeExactly ((Invoke-BnBootstrap @options).Edges | ConvertTo-Json -Depth 3)
        }
    }

    It 'learns and resamples with lags as it does at home, breaks in time included' {
        $rows = Import-Csv (Join-Path $Samples counters.csv) | Where-Object Time -NotMatch ':[03]0$'
        $series = $rows | ConvertTo-BnDataset -TimeColumn Time
        $series | Invoke-PcStable -Lag 2 -Session $sound | Export-BnGraph | Should -BeExactly ($series | Invoke-PcStable -Lag 2 | Export-BnGraph)
        $options = @{ Learner = 'ScoreSearch'; Lag = 2; Count = 8; Threshold = 0 }
        $series | Invoke-BnBootstrap @options -Session $sound | Export-BnGraph -Format Csv |
            Should -BeExactly ($series | Invoke-BnBootstrap @options | Export-BnGraph -Format Csv)
    }

    It "uses a worker's own copy only if it is the same build" {
        $installed = New-Item -ItemType Directory $TestDrive/sshd/data/powershell/Modules/FastBns
        Copy-Item (Join-Path $ProjectRoot FastBns.ps*), (Join-Path $ProjectRoot *.ps1xml), (Join-Path $ProjectRoot lib) $installed -Recurse
        $alarm | Invoke-PcStable -Session (New-WorkerSession $sshd) -Verbose 4>&1 | Out-String | Should -BeLike '*has this build*'
        Add-Content $installed/lib/FastBns.Engine.dll 'another version'
        $alarm | Invoke-PcStable -Session (New-WorkerSession $sshd) -Verbose 4>&1 | Out-String | Should -BeLike '*was sent a temporary copy*'
        Remove-Item $TestDrive/sshd/data/powershell/Modules -Recurse
    }

    It 'runs the mixed test and robust replicates as here' {
        $passengers = Import-BnDataset $Samples/passengers.csv -WarningAction Ignore
        $passengers | Invoke-PcStable -Robust -Session $sound | Export-BnGraph | Should -BeExactly ($passengers | Invoke-PcStable -Robust | Export-BnGraph)
        $passengers | Invoke-BnBootstrap -Robust -Count 6 -Session $sound | Export-BnGraph | Should -BeExactly ($passengers | Invoke-BnBootstrap -Robust -Count 6 | Export-BnGraph)
        $null = $passengers | Invoke-BnBootstrap -Count 2 -Session $sound -WarningVariable warnings -WarningAction SilentlyContinue
        $warnings | Should -BeLike "In 2 of 2 replicates*bins of 'Age'*"
    }

    It 'runs replicates of the score search as here' {
        $passengers = Import-BnDataset $Samples/passengers.csv -WarningAction Ignore
        $options = @{ Learner = 'ScoreSearch'; Count = 4; Forbidden = 'Age--Fare' }
        $passengers | Invoke-BnBootstrap @options -Session $sound 3>&1 | Export-BnGraph | Should -BeExactly ($passengers | Invoke-BnBootstrap @options | Export-BnGraph)
    }

    It 'runs the flexible score and test as here' {
        $plant = Import-BnDataset $Samples/plant.csv -WarningAction Ignore
        $degrees = Import-BnDataset $PSScriptRoot/../Support/Cases/integer-temp.csv -WarningAction Ignore
        $options = @{ Learner = 'ScoreSearch'; Robust = $true; Count = 4 }
        foreach ($data in $plant, $degrees) {
            $data | Invoke-BnBootstrap @options -Session $sound | Export-BnGraph -Format Dot | Should -BeExactly ($data | Invoke-BnBootstrap @options | Export-BnGraph -Format Dot)
        }
        ($plant | Invoke-PcStable -Test Flexible -Session $sound).Edges | Should -Be ($plant | Invoke-PcStable -Test Flexible).Edges
    }

    It "passes on a replicate's warning that it will be long, while it runs" {
        $run = Start-Shell { param($Data, $Sessions) $Data | Invoke-BnBootstrap -Count 2 -Session $Sessions } $endless, $sound
        Wait-Until { $run.Shell.Streams.Warning.Count -or $run.Handle.IsCompleted }
        $run.Shell.Stop()
        $run.Shell.Streams.Warning.Message | Should -BeLike '*still has*neighbours*-Robust*'
        Wait-Until { $sound.Availability -eq 'Available' }
    }

    It 'sends data in pieces, and names as data' {
        $names = "'; throw 'run'; '", '$(throw "run")', '温度'
        $variables = $names | ForEach-Object { [FastBns.BnVariable]::FromNumbers($_, [double[]] (Get-Random -Count 150000 -Minimum 0.0 -Maximum 1.0 -SetSeed 1)) }
        $data = [FastBns.BnDataset]::new('big', [FastBns.BnVariable[]] $variables)
        $output = $data | Invoke-PcStable -Session $sound -MaxDepth 0 -Verbose *>&1
        "$($output -like 'Sent the data*')" | Should -Match '\d,\d{3},\d{3} bytes out'
        "$($output -like '*dropped*')" | Should -BeNullOrEmpty
        $output[-1].Edges.Count | Should -Be 3
    }

    It 'gives the local graph when a worker is <Fate> mid-run' -ForEach @(@{ Fate = 'killed'; Signal = 'KILL' }, @{ Fate = 'frozen'; Signal = 'STOP' }) {
        $result = Invoke-WithSignal $Signal { param($Data, $Sessions) $Data | Invoke-PcStable -MaxDepth 3 -Threads 1 -Session $Sessions -WorkerTimeout 5 -Verbose } $endless
        $result.Warnings | Should -HaveCount 1
        $result.Warnings | Should -BeLike '*was dropped*'
        Get-EdgeText $result.Graph | Should -BeExactly (Get-EdgeText ($endless | Invoke-PcStable -MaxDepth 3))
    }

    It 'finishes a bootstrap locally when its only worker is killed' {
        $result = Invoke-WithSignal KILL { param($Data, $Sessions) $Data | Invoke-BnBootstrap -Count 300 -Threads 1 -Session $Sessions -Verbose } $alarm -Alone
        $result.Warnings[-1] | Should -BeLike 'No worker is left*'
        $result.Graph | Export-BnGraph -Format Csv | Should -BeExactly ($alarm | Invoke-BnBootstrap -Count 300 -WarningAction Ignore | Export-BnGraph -Format Csv)
    }

    It 'works in a session under strict mode' {
        $strict = New-WorkerSession $sshd
        Invoke-Command $strict { Set-StrictMode -Version Latest }
        $alarm | Invoke-PcStable -Session $strict 3>&1 | Should -BeOfType FastBns.BnGraph
    }

    It 'names the language mode of a session in <_>' -ForEach 'ConstrainedLanguage', 'RestrictedLanguage', 'NoLanguage' {
        $limited = New-WorkerSession $sshd
        Invoke-Command $limited { $ExecutionContext.SessionState.LanguageMode = $args[0] } -ArgumentList $_
        "$(($alarm | Invoke-PcStable -Session $limited 3>&1)[0])" | Should -BeLike "*$_*needs FullLanguage*"
    }

    It 'passes over a closed session with a warning' {
        $closed = New-WorkerSession $sshd
        Remove-PSSession $closed
        $graph = $alarm | Invoke-PcStable -Session $closed, $sound -WarningVariable warnings -WarningAction SilentlyContinue
        "$warnings" | Should -BeLike '*closed or broken*'
        $graph.Edges.Count | Should -Be 42
    }

    It "shows the workers' progress, and stops them on Ctrl+C" {
        $run = Start-Shell { param($Data, $Session) $Data | Invoke-PcStable -Session $Session } $endless, $sound
        Wait-Until { $run.Shell.Streams.Progress.StatusDescription -match 'Depth [3-9].* [1-9][\d,]* tests/s' }
        $run.Shell.Stop()
        $run.Shell.InvocationStateInfo.State | Should -Be Stopped
        Wait-Until { $sound.Availability -eq 'Available' }
        if ($IsLinux) { Wait-Until { -not (Invoke-Command $sound { Get-Content /proc/$PID/task/*/comm -ErrorAction Ignore } | Select-String FastBns) } }
    }
}
