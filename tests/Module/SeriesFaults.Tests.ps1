BeforeAll {
    . $PSScriptRoot/Support.ps1
    Push-Location $TestDrive
    $Counters, $Today = (Import-Csv (Join-Path $Samples counters.csv)), (Import-Csv (Join-Path $Samples today.csv))

    function Get-Warned([scriptblock] $Action) { @(& $Action 3>&1).Where{ $_ -is [Management.Automation.WarningRecord] } -join "`n" }
    function Get-Noise([Random] $Random) { [Math]::Round($Random.NextDouble() + $Random.NextDouble() + $Random.NextDouble() - 1.5, 3) }
    function New-Network($Rows, [hashtable] $Options = @{}) {
        $Rows | ConvertTo-BnDataset -TimeColumn Time @Options | Invoke-BnScoreSearch -Robust -Lag 3 | ConvertTo-BnNetwork
    }

    # Disk as a running total, beside a clock.
    function ConvertTo-Totals($Rows, [decimal] $Total) {
        $uptime = $Total
        foreach ($row in $Rows | Select-Object *) {
            $row.Disk = "$(($Total += [decimal] $row.Disk))"
            $row | Add-Member Uptime "$(($uptime += 60))" -PassThru
        }
    }

    function New-Panel([int] $Count, [int] $Length) {
        $random = [Random]::new(1)
        foreach ($number in 1..$Count) {
            $a, $b = (10 * $random.NextDouble()), (10 * $random.NextDouble())
            1..$Length | ForEach-Object { [pscustomobject] @{ Host = "web$number"; Time = $_; A = $a + (Get-Noise $random); B = $b + (Get-Noise $random) } }
        }
    }

    $Network = New-Network $Counters
}

AfterAll { Pop-Location }

Describe 'Anomalies that the rows cannot show' {
    It 'names the cause in <Count> rows from inside the incident, and asks for earlier ones' -ForEach @{ Count = 1 }, @{ Count = 2 } {
        $Today | Select-Object -Skip 98 -First $Count | Export-Csv late.csv
        $found = $Network | Get-BnAnomaly late.csv Latency -WarningVariable warnings -WarningAction SilentlyContinue
        $found.Where{ $_.IsSignificant }.Variable | Should -Be Disk
        "$warnings" | Should -BeLike "'Latency' is unusual from row 1 *Include at least 2 rows from before the incident."
    }

    It 'says that the target is blank' {
        $rows = $Today | Select-Object *
        $rows[95..105].ForEach{ $_.Latency = '' }
        $rows | Export-Csv blank.csv
        Get-Warned { $Network | Get-BnAnomaly blank.csv Latency } | Should -BeLike "'Latency' has no value in rows 96, *leave out -Target."
    }

    It 'says that the range is that of all series, and matches their names in any case' {
        $rows = New-Panel 3 200
        $graph = New-BnGraph 'A[t-1]->B'
        $pooled = $graph | ConvertTo-BnNetwork ($rows | ConvertTo-BnDataset -TimeColumn Time -SeriesColumn Host) -Robust
        $rows[0..50] | Export-Csv lower.csv
        (Get-Content lower.csv) -creplace 'web', 'WEB' | Set-Content upper.csv
        Get-Warned { $pooled | Get-BnAnomaly lower.csv B } | Should -BeLike '*all the series of training together*-RemoveTrend.'
        $apart = $graph | ConvertTo-BnNetwork ($rows | ConvertTo-BnDataset -TimeColumn Time -SeriesColumn Host -RemoveTrend) -Robust
        $next = $apart | Get-BnPrediction B upper.csv -Next -WarningAction Stop
        $next.Predicted | Should -Be ($apart | Get-BnPrediction B lower.csv -Next).Predicted
        $next | Out-String -Width 80 | Should -Match 'WEB1 +52 '
    }
}

Describe 'New data' {
    It 'gets a warning if its times have another name' {
        (Get-Content (Join-Path $Samples today.csv)) -replace '^Time', 'Stamp' | Set-Content renamed.csv
        Get-Warned { $Network | Get-BnAnomaly renamed.csv } | Should -BeLike "*has no times in 'Time'*If 'Stamp' has them*"
        $untimed = Import-BnDataset renamed.csv -WarningAction Ignore
        Get-Warned { $Network | Get-BnPrediction Latency $untimed -Next } | Should -BeLike "*-TimeColumn 'Stamp'."
    }

    It 'gets a hint if only the machine differs, and long names are not wrapped' {
        $path = '\\WEB01\PhysicalDisk(0 C:)\Avg. Disk sec/Read'
        $Counters | Select-Object Time, @{ Name = $path; Expression = 'Disk' } | Export-Csv web01.csv
        $own = New-Network (Import-Csv web01.csv)
        $own | Get-BnAnomaly web01.csv -PerVariable -WarningAction Ignore | Out-String -Width 120 | Should -Match ([regex]::Escape($path))
        (Get-Content web01.csv) -replace 'WEB01', 'WEB02' | Set-Content web02.csv
        { $own | Get-BnAnomaly web02.csv -ErrorAction Stop } | Should -Throw "*replace '\\WEB02' with '\\WEB01'*"
    }

    It 'gets a warning if it is beyond the reach of a trend' {
        $random = [Random]::new(1)
        $rows = 1..600 | ForEach-Object { [pscustomobject] @{ Time = $_; Memory = $_ / 7 + (Get-Noise $random) } }
        $leak = New-BnGraph 'Memory[t-1]->Memory' | ConvertTo-BnNetwork ($rows[0..199] | ConvertTo-BnDataset -TimeColumn Time -RemoveTrend) -Robust
        $rows[200..220] | Export-Csv near.csv
        $rows[580..599] | Export-Csv far.csv
        Get-Warned { $leak | Get-BnPrediction Memory near.csv -Next } | Should -BeNullOrEmpty
        Get-Warned { $leak | Get-BnPrediction Memory far.csv -Next } | Should -Match "(?s) \d\d\.\d\d? in 'Memory' without its trend.*too far in time"
    }
}

Describe 'Counters and walks' {
    BeforeAll {
        $Totals = ConvertTo-Totals $Counters 0
        ConvertTo-Totals $Today 170000 | Export-Csv totals.csv
        $WarningPreference = 'Stop'
        New-Network $Totals @{ Difference = 'Disk', 'Up*' } | Export-BnNetwork changes.json
        $WarningPreference = 'Continue'
        $Changes = Import-BnNetwork changes.json
    }

    It 'are named with their cure' {
        Get-Warned { New-Network $Totals } | Should -BeLike "*only ever grows*'Disk', 'Uptime'. Name it in Import-BnDataset -Difference.*"
        $random, $a, $b = [Random]::new(1), 0, 0
        $walks = 1..1000 | ForEach-Object { [pscustomobject] @{ Time = $_; A = ($a += Get-Noise $random); B = ($b += Get-Noise $random) } }
        Get-Warned { $walks | ConvertTo-BnDataset -TimeColumn Time | Invoke-PcStable -Lag 2 } | Should -BeLike "'A', 'B' wander*-Difference."
        ($walks | ConvertTo-BnDataset -TimeColumn Time -Difference * | Invoke-PcStable -Lag 2 -WarningAction Stop).Edges | Should -BeNullOrEmpty
    }

    It 'show their faults as changes' {
        $first = $Changes | Get-BnAnomaly totals.csv Latency -WarningAction Stop | Select-Object -First 1
        $first.Variable, $first.Value | Should -Be 'Disk', 17.7
    }

    It 'are forecast as totals, however the new data was imported' {
        $plain, $changed = (Import-BnDataset totals.csv -TimeColumn Time), (Import-BnDataset totals.csv -TimeColumn Time -Difference *)
        $latency = ($Changes | Get-BnPrediction Latency totals.csv -Next).Predicted
        foreach ($data in 'totals.csv', $plain, $changed) {
            ($Changes | Get-BnPrediction Uptime $data -Next -WarningAction Stop).Predicted | Should -Be 180860
            ($Changes | Get-BnPrediction Latency $data -Next).Predicted | Should -Be $latency
        }

        $rows = $Changes | Get-BnPrediction Uptime totals.csv -Forecast -WarningAction Ignore
        $rows[0].Predicted | Should -BeNullOrEmpty
        $rows[0].Actual, $rows[1].Predicted, $rows[1].Actual | Should -Be 170060, 170120, 170120
    }

    It 'keep their totals when gaps are filled' {
        $rows = Import-Csv totals.csv
        $rows[5].Disk = $rows[9].Db = ''
        $data = $rows | ConvertTo-BnDataset -TimeColumn Time -WarningAction Ignore
        $filled = $data | Complete-BnDataset -Network $Changes -WarningVariable warnings -WarningAction SilentlyContinue | Export-BnDataset | ConvertFrom-Csv
        [double] $filled[6].Disk, [double] $filled[0].Uptime | Should -Be ([double] $rows[6].Disk), 170060
        $filled[9].Db | Should -Not -Be NA
        "$warnings" | Should -BeLike "*Gaps remain in 'Disk'. *"
    }

    It 'follow an exact line beyond training, also without -Difference' {
        $WarningPreference = 'SilentlyContinue'
        $rows = 0..1499 | ForEach-Object { [pscustomobject] @{ Time = $_; Uptime = 1000 + 60 * $_ } }
        'Time,Uptime', '2998,180880', '2999,180940' | Set-Content up.csv
        foreach ($options in @{}, @{ Difference = 'Uptime' }) {
            [Math]::Abs((New-Network $rows $options | Get-BnPrediction Uptime up.csv -Next).Predicted - 181000) | Should -BeLessThan 1
        }
    }
}

Describe 'Short series' {
    BeforeAll { $Panel = New-Panel 200 5 }

    It 'are not told to remove their levels, and are warned if they do' {
        Get-Warned { $Panel | ConvertTo-BnDataset -TimeColumn Time -SeriesColumn Host | Invoke-PcStable -Lag 1 } |
            Should -Match '^[^-]*too short to remove their levels[^-]*$'
        $centred = $Panel | ConvertTo-BnDataset -TimeColumn Time -SeriesColumn Host -RemoveTrend
        $graph = New-BnGraph 'A[t-1]->B'
        { $centred | Invoke-PcStable -Lag 1 }, { $graph | ConvertTo-BnNetwork $centred -Robust }, { $graph | Get-BnEffect 'A[t-1]' B -Dataset $centred } |
            ForEach-Object { Get-Warned $_ | Should -BeLike '*-RemoveTrend on series of about 5 rows*' }
    }

    It 'say how few rows a long lag leaves' {
        $data = $Panel | ConvertTo-BnDataset -TimeColumn Time -SeriesColumn Host
        Get-Warned { $data | Invoke-BnScoreSearch -Lag 4 } | Should -BeLike '-Lag 4 leaves 200 of 1,000 rows*'
        Get-Warned { $data | Invoke-BnBootstrap -Lag 4 -Count 2 } | Should -BeLike '-Lag 4 leaves 200 of 1,000 rows*'
    }

    It 'have their forecasts scored where there is a past, against the last value' {
        $score = $Panel | ConvertTo-BnDataset -TimeColumn Time -SeriesColumn Host | Measure-BnPrediction -Target A -Lag 2 -Forecast
        $squares = (0..999).Where{ $_ % 5 -ge 2 }.ForEach{ [Math]::Pow($Panel[$_].A - $Panel[$_ - 1].A, 2) }
        $score.RowCount | Should -Be 600
        [Math]::Abs($score.BaselineRmse - [Math]::Sqrt(($squares | Measure-Object -Average).Average)) | Should -BeLessThan 1e-9
        $states = 0..400 | ForEach-Object { [pscustomobject] @{ Time = $_; State = $_ % 20 -lt 10 ? 'on' : 'off' } }
        $score = $states | ConvertTo-BnDataset -TimeColumn Time | Measure-BnPrediction -Target State -Lag 1 -Forecast
        $score.BaselineAccuracy, [Math]::Round($score.BaselineLogLoss, 2) | Should -Be 0.9, 0.33
    }
}

Describe 'Times' {
    It 'take the century of <Format> from the order of the rows' -ForEach @{ Format = 'MM/dd/yy' }, @{ Format = 'dd-MMM-yy' }, @{ Format = 'MMM-yy' } {
        $rows = 0..299 | ForEach-Object {
            [pscustomobject] @{ Time = ([datetime] '1940-01-01').AddMonths(3 * $_).ToString($Format, [cultureinfo]::InvariantCulture); X = $_ / 7 }
        }
        foreach ($order in (0..299), (299..0)) {
            $read = $rows[$order] | ConvertTo-BnDataset -TimeColumn Time -WarningAction Stop | Export-BnDataset | ConvertFrom-Csv
            $read[0].Time, $read[-1].Time | Should -Be '1940-01-01', '2014-10-01'
        }

        Get-Warned { $rows[(0..299).ForEach{ $_ * 77 % 300 }] | ConvertTo-BnDataset -TimeColumn Time -TimeFormat $Format } | Should -BeLike '*1950 to 2049*'
    }

    It 'in two columns of numbers get a cure that applies' {
        $rows = 0..19 | ForEach-Object { [pscustomobject] @{ Year = 2000 + [Math]::Floor($_ / 4); Quarter = $_ % 4 + 1; X = $_ / 7 } }
        { $rows | ConvertTo-BnDataset -TimeColumn Year, Quarter -ErrorAction Stop } | Should -Throw '*in one column, as in 2024Q1*'
    }
}

Describe 'A pair that the screen left out' {
    It 'is explained by the kind of test that the run used' {
        $data = $Counters | ConvertTo-BnDataset -TimeColumn Time
        ($data | Invoke-PcStable -Lag 3 | Get-BnEvidence 'Gc[t-3]' Disk).Reason | Should -BeLike 'The screen*Only straight lines were tested*'
        ($data | Invoke-BnScoreSearch -Robust -Lag 3 | Get-BnEvidence 'Gc[t-3]' Disk).Reason | Should -Not -BeLike '*Only straight*'
    }
}
