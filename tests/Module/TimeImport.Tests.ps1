BeforeAll {
    . $PSScriptRoot/Support.ps1
    $Start = [datetime]::new(2024, 3, 11)
    $Rows = 0..95 | ForEach-Object {
        [pscustomobject]@{ When = $Start.AddHours($_); Load = 0.5 + $_ + ($_ % 24 -lt 8 ? 40 : 0) + $_ * $_ % 7 }
    }
}

Describe 'Importing time' {
    BeforeEach { Push-Location TestDrive:/ }
    AfterEach { Pop-Location }

    It 'reads the dates that Export-Csv writes in <_>' -ForEach 'en-US', 'en-GB', 'de-DE', 'fr-FR', 'fr-CA', 'nl-NL', 'fi-FI', 'es-MX', 'ja-JP', 'ko-KR', 'zh-TW', 'el-GR', 'bg-BG', 'hu-HU' {
        $before = [cultureinfo]::CurrentCulture
        try {
            [cultureinfo]::CurrentCulture = $_
            $Rows | Export-Csv rows.csv -UseCulture
            $data = Import-BnDataset rows.csv -TimeColumn When -WarningAction Stop
        }
        finally { [cultureinfo]::CurrentCulture = $before }
        $data | Export-BnDataset | Should -Be ($Rows | ConvertTo-BnDataset -TimeColumn When | Export-BnDataset)
    }

    It 'takes lengths of time as words and as time spans' {
        foreach ($step in '6h', '06:00:00', [timespan]::FromHours(6), 21600) {
            ($Rows | ConvertTo-BnDataset -TimeColumn When -TimeStep $step).RowCount | Should -Be 16
        }
        $rest = $Rows | ConvertTo-BnDataset -TimeColumn When -RemoveTrend -RemoveCycle 1.00:00:00 | Export-BnDataset | ConvertFrom-Csv
        ($rest | Measure-Object Load -StandardDeviation).StandardDeviation | Should -BeLessThan 2
        { $Rows | ConvertTo-BnDataset -TimeColumn When -RemoveCycle Day, Often } | Should -Throw "*'Often' is no length of time*"
    }

    It 'names -TimeColumn when it leaves dates out' {
        $null = $Rows | ConvertTo-BnDataset -WarningVariable warnings -WarningAction SilentlyContinue
        "$warnings" | Should -BeLike "*pass -TimeColumn 'When'."
    }

    It 'splits in order unless told otherwise' {
        $data = $Rows | ConvertTo-BnDataset -TimeColumn When
        function Get-TestTime([hashtable] $Options) {
            (($data | Split-BnDataset -Fraction 0.75 @Options)[1] | Export-BnDataset | ConvertFrom-Csv).When
        }
        (Get-TestTime @{})[0] | Should -Be '2024-03-14 00:00:00'
        (Get-TestTime @{ KeepOrder = $false })[0] | Should -BeLike '2024-03-11 *'
    }

    It 'makes a row of each sample set of Get-Counter' {
        $data = 1..20 | ForEach-Object {
            [pscustomobject]@{
                Timestamp      = $Start.AddSeconds($_)
                CounterSamples = @(
                    [pscustomobject]@{ Path = '\\host\cpu'; CookedValue = $_ + 0.5; Status = 0 }
                    [pscustomobject]@{ Path = '\\host\disk'; CookedValue = $_ * 0.25; Status = $_ -eq 2 ? 2147485649 : 0 }
                )
            }
        } | ConvertTo-BnDataset -WarningAction Ignore
        $data.TimeColumn, $data.RowCount | Should -Be 'Timestamp', 20
        $data.Variables.Name | Should -Be '\\host\cpu', '\\host\disk'
        $data.Variables.MissingCount | Should -Be 0, 1
    }

    It 'finds the time in the rows of a Performance Monitor log' {
        '"(PDH-CSV 4.0) (UTC)(0)","\\HOST\Memory\Pages/sec"', (10..29 | ForEach-Object { """03/04/2024 10:00:$_.016"",""$_.5""" }) |
            Set-Content log.csv
        $data = Import-Csv log.csv | ConvertTo-BnDataset -WarningAction Stop
        $data.TimeColumn | Should -Be Time
        ($data | Export-BnDataset | ConvertFrom-Csv)[0].Time | Should -BeNullOrEmpty
        (Import-BnDataset log.csv -TimeColumn Time | Export-BnDataset | ConvertFrom-Csv)[0].Time | Should -Be '2024-03-04 10:00:10.016'
    }
}
