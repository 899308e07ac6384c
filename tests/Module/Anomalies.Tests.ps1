BeforeAll {
    . $PSScriptRoot/Support.ps1
    $spike = Join-Path $ProjectRoot tests Support Cases spike.csv
    $rows = Import-Csv $spike | Select-Object -ExcludeProperty timestamp
    $network = $rows[0..1499] | ConvertTo-BnDataset | Invoke-BnScoreSearch -Robust -WarningAction Ignore | ConvertTo-BnNetwork
}

Describe 'Get-BnAnomaly' {
    It 'names the cause of a spike in a file, without a warning' {
        $first = $network | Get-BnAnomaly -Dataset $spike -Target Latency -WarningVariable warnings | Select-Object -First 1
        $first.Variable | Should -BeExactly disk
        $first.Row | Should -Be 1501
        $first.Value | Should -Be 70.93
        $first.Expected | Should -BeLessThan 6
        $first.IsSignificant | Should -BeTrue
        $warnings | Should -BeNullOrEmpty
        $first | Out-String | Should -Match '1501 +disk +70.93'
    }

    It 'gives each variable once with -PerVariable' {
        $found = $network | Get-BnAnomaly $spike -PerVariable
        $found.Variable | Sort-Object | Should -Be cpu, db, disk, gc, latency, req
        $found.Where{ $_.IsSignificant }.Variable | Should -Be disk
    }

    It 'takes a single row' {
        $found = $network | Get-BnAnomaly ($rows[1502] | ConvertTo-BnDataset -WarningAction Ignore) -Target latency
        $found | Should -HaveCount 6
        $found.Where{ $_.IsSignificant }.Variable | Should -Be disk
    }

    It 'warns when there is no spike' {
        $calm = $rows[1600..1700] | ConvertTo-BnDataset
        $null = $network | Get-BnAnomaly $calm latency -WarningVariable warnings -WarningAction SilentlyContinue
        "$warnings" | Should -BeLike "'latency' never left its normal range*"
    }

    It 'gives the same after the network was saved' {
        $network | Export-BnNetwork TestDrive:/spike.json
        (Import-BnNetwork TestDrive:/spike.json | Get-BnAnomaly $spike -PerVariable).Score |
            Should -Be ($network | Get-BnAnomaly $spike -PerVariable).Score
    }

    It 'finds what a BIF file rules out' {
        Set-Content TestDrive:/lamp.bif @'
variable Switch { type discrete [ 2 ] { on, off }; } variable Lamp { type discrete [ 2 ] { lit, dark }; }
probability ( Switch ) { table 0.5, 0.5; } probability ( Lamp | Switch ) { (on) 0.99, 0.01; (off) 0, 1; }
'@
        Set-Content TestDrive:/lamp.csv 'Switch,Lamp', 'on,lit', 'on,dark', 'off,lit'
        $found = Import-BnNetwork TestDrive:/lamp.bif | Get-BnAnomaly TestDrive:/lamp.csv
        "$($found[0])" | Should -Be 'Row 3: Lamp is lit, expected dark (score 6.4)'
        "$($found[1])" | Should -Be 'Row 2: Lamp is dark, expected lit (score 2.0)'
    }

    It 'refuses a target that the network lacks' {
        Get-ErrorId { $network | Get-BnAnomaly $spike -Target Memory } | Should -Be UnknownVariable
    }
}
