BeforeAll {
    . $PSScriptRoot/Support.ps1
    Push-Location $TestDrive
    $Today = Join-Path $Samples today.csv
    $Normal = Import-BnDataset (Join-Path $Samples counters.csv) -TimeColumn Time -WarningAction Stop
    $Graph = $Normal | Invoke-BnScoreSearch -Robust -Lag 3 -WarningAction Stop
    $Network = $Graph | ConvertTo-BnNetwork -WarningAction Stop
    $Truth = New-BnGraph 'Requests[t-1] -> Requests <- Latency[t-1]', 'Requests -> Cpu <- Gc', 'Disk[t-1] -> Disk', 'Disk[t-2] -> Db <- Requests[t-1]', 'Cpu -> Latency <- Db'

    # Hourly rows that are 50 higher in office hours. B follows A an hour later.
    function New-OfficeRows([int] $First, [int] $Count) {
        $random, $last = [Random]::new($First), 0
        foreach ($hour in $First..($First + $Count - 1)) {
            $busy, $own = ($hour % 24 -in 9..17 ? 50 : 0), (4 * $random.NextDouble() - 2)
            [pscustomobject] @{ Time = ([datetime] '2026-01-05').AddHours($hour); A = [Math]::Round($busy + $own, 2); B = [Math]::Round($busy + 2 * $last + $random.NextDouble(), 2) }
            $last = $own
        }
    }
}

AfterAll { Pop-Location }

Describe 'From counters to a cause' {
    It 'learns the true links by either learner' {
        Get-EdgeText $Graph | Should -Be (Get-EdgeText $Truth)
        ($Normal | Invoke-PcStable -Lag 3 -WarningAction Stop | Compare-BnGraph $Truth).Shd | Should -BeLessOrEqual 1
        $Graph.Settings.Lag | Should -Be 3
    }

    It 'names the disk, two minutes before the latency rose' {
        $first = $Network | Get-BnAnomaly -Dataset $Today -Target Latency -WarningAction Stop | Select-Object -First 3
        $first.Variable | Should -Be 'Disk', 'Disk', 'Disk'
        $first.Time.Minute | Sort-Object | Should -Be 35, 36, 37
        (& (Join-Path $Samples Find-Cause.ps1)).Cause | Should -Be Disk
    }

    It 'shows the lags in its views' {
        $Graph.Edges | Out-String -Width 120 | Should -Match 'Disk\[t-2\] +Db'
        $Graph | Get-BnEvidence Disk Disk | Out-String -Width 120 | Should -Match 'Disk\[t-1\] +Disk +->'
    }

    It 'explains a graph from a file as it does the one in memory' {
        $Graph | Export-BnGraph graph.json
        (Import-BnGraph graph.json | Get-BnEvidence -Dataset $Normal).ScoreChange | Should -Be ($Graph | Get-BnEvidence).ScoreChange
        ($Graph | Get-BnEvidence Gc Disk).Lag | Should -Be 0, 1, 2, 3, 1, 2, 3
    }

    It 'takes knowledge with lags as text, wildcards and edges' {
        $bound = $Normal | Invoke-BnScoreSearch -Lag 3 -Forbidden '*[t-2]->Db', 'Requests->Requests' -Required @{ From = 'Gc'; To = 'Gc'; Lag = 3 }
        $bound.Edges | Should -Contain 'Gc[t-3] -> Gc'
        $bound.Edges.Where{ ($_.To -eq 'Db' -and $_.Lag -eq 2) -or ($_.From -eq 'Requests' -and $_.To -eq 'Requests') } | Should -BeNullOrEmpty
        Get-EdgeText ($Normal | Invoke-PcStable -Lag 3 -Alpha 1e-9 -Required $Graph.Edges) | Should -Be (Get-EdgeText $Graph)
    }

    It 'resumes a bootstrap with lags, and refuses its checkpoint under another lag' {
        $options = @{ Learner = 'ScoreSearch'; Lag = 2 }
        $null = $Normal | Invoke-BnBootstrap @options -Count 3 -CheckpointPath lags.checkpoint
        $Normal | Invoke-BnBootstrap @options -Count 6 -CheckpointPath lags.checkpoint | Export-BnGraph -Format Csv |
            Should -BeExactly ($Normal | Invoke-BnBootstrap @options -Count 6 | Export-BnGraph -Format Csv)
        Get-ErrorId { $Normal | Invoke-BnBootstrap -Learner ScoreSearch -Lag 3 -CheckpointPath lags.checkpoint } | Should -Be CheckpointMismatch
    }
}

Describe 'Forecasts' {
    It 'are the same from a stored network' {
        $Network | Export-BnNetwork network.json
        $next = Import-BnNetwork network.json | Get-BnPrediction Latency $Today -Next
        $next.Predicted | Should -Be ($Network | Get-BnPrediction Latency $Today -Next).Predicted
        $next.Time | Should -Be ([datetime] '2026-03-03 11:00')
    }

    It 'follow the calendar' {
        $random = [Random]::new(1)
        $rows = 1..40 | ForEach-Object { [pscustomobject] @{ Time = ([datetime] '2020-02-01').AddMonths($_).AddDays(-1); X = [Math]::Sin($_ / 3) + $random.NextDouble() / 9 } }
        $months = $rows | ConvertTo-BnDataset -TimeColumn Time
        (New-BnGraph 'X[t-1]->X' | ConvertTo-BnNetwork $months -Robust | Get-BnPrediction X $months -Next).Time | Should -Be ([datetime] '2023-06-30')
    }

    It 'need lags, and the step of training' {
        Get-ErrorId { $Normal | Invoke-BnScoreSearch -Robust -WarningAction Ignore | ConvertTo-BnNetwork | Get-BnPrediction Db $Today -Next } | Should -Be InvalidSetting
        $Network | Get-BnPrediction Db (Import-BnDataset $Today -TimeColumn Time -TimeStep 5min) -Next 3>&1 | Select-Object -First 1 | Should -Match 'same -TimeStep'
    }

    It 'put a removed cycle back, as anomalies and filled gaps do' {
        $past = New-OfficeRows 0 720 | ConvertTo-BnDataset -TimeColumn Time -RemoveCycle Day
        $office = $past | Invoke-BnScoreSearch -Robust -Lag 2 -WarningAction Stop | ConvertTo-BnNetwork
        Get-EdgeText $office | Should -Be 'A[t-1] -> B'
        $rows = @(New-OfficeRows 720 33)
        ($office | Get-BnPrediction B ($rows | ConvertTo-BnDataset -TimeColumn Time) -Next -WarningAction Stop).Predicted - 2 * $rows[-1].A | Should -BeGreaterThan 49
        $rows[3].B, $rows[10].A = 50.5, $null
        $new = $rows | ConvertTo-BnDataset -TimeColumn Time -WarningAction Ignore
        $worst = $office | Get-BnAnomaly $new | Select-Object -First 1
        $worst.Row, $worst.Variable, $worst.Value | Should -Be 4, 'B', 50.5
        [Math]::Abs($worst.Expected) | Should -BeLessThan 6
        $filled = $new | Complete-BnDataset -Network $office -WarningAction Ignore | Export-BnDataset | ConvertFrom-Csv
        [double[]] $filled.B | Should -Be $rows.B
        [Math]::Abs($filled[10].A - 50) | Should -BeLessThan 2
    }
}
