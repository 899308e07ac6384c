BeforeAll { . $PSScriptRoot/Support.ps1 }

Describe 'Import-BnDataset' {
    BeforeEach { Push-Location TestDrive:/ }
    AfterEach { Pop-Location }

    It 'describes the sample' {
        $alarm = Import-BnDataset $AlarmPath
        $alarm.Name, $alarm.RowCount, $alarm.Variables.Count | Should -Be 'alarm', 5000, 37
        ($alarm.Variables | Where-Object Name -EQ CVP).Levels | Should -Be 'HIGH', 'LOW', 'NORMAL'
        { $alarm.Variables[0].Levels[0] = 'changed' } | Should -Throw
    }

    It 'takes wildcards, provider paths, files from the pipeline and literal names' {
        $null = New-Item -ItemType Directory in
        'a', 'b[1]' | ForEach-Object { Set-Content -LiteralPath "in/$_.csv" "A,B`nx,y" }
        (Import-BnDataset TestDrive:/in/*.csv).Name | Should -Be 'a', 'b[1]'
        (Get-ChildItem in | Import-BnDataset).Name | Should -Be 'a', 'b[1]'
        ('in/a.csv' | Import-BnDataset).Name | Should -Be 'a'
        (Import-BnDataset -LiteralPath 'in/b[1].csv').Name | Should -Be 'b[1]'
        (Get-ChildItem in | Invoke-PcStable -WarningAction Ignore).Name | Should -Be 'a', 'b[1]'
    }

    It 'reports each bad file and reads the rest' {
        Set-Content ragged.csv "A,B`nx,y`nx`nx,y"
        Set-Content empty.csv 'A,B'
        $read = Import-BnDataset absent.csv, ragged.csv, 'none*.csv', empty.csv, Env:PATH, $AlarmPath -ErrorVariable errors -ErrorAction SilentlyContinue
        $read.Name | Should -Be alarm
        $errors.FullyQualifiedErrorId -replace ',.*' | Should -Be 'FileNotFound', 'RaggedRow', 'FileNotFound', 'NoRows', 'InvalidPath'
        "$($errors[1])" | Should -BeLike "*ragged.csv', line 3:*"
        { Import-BnDataset absent.csv -ErrorAction Stop } | Should -Throw -ErrorId 'FileNotFound,*'
    }

    It 'reads what Export-Csv wrote as <Encoding> with <Delimiter>' -ForEach @(
        @{ Encoding = 'unicode'; Delimiter = "`t" }, @{ Encoding = 'utf8BOM'; Delimiter = ';' }, @{ Encoding = 'utf32'; Delimiter = '|' }
    ) {
        Import-Csv $AlarmPath | Export-Csv saved.csv -Encoding $Encoding -Delimiter $Delimiter -IncludeTypeInformation
        Get-EdgeText (Invoke-PcStable saved.csv) | Should -BeExactly (Get-EdgeText (Invoke-PcStable $AlarmPath))
    }

    It 'passes on its options' {
        [IO.File]::WriteAllBytes("$TestDrive/odd.txt", [Text.Encoding]::GetEncoding(1251).GetBytes("note`nда:-:1`nДА:x:2`n"))
        $data = Import-BnDataset odd.txt -Delimiter : -Encoding 1251 -SkipLines 1 -NoHeader -CaseSensitive -MissingValue '-' -Column 'V[12]' -WarningAction Ignore
        $data.Variables[0].Levels | Should -BeExactly 'ДА', 'да'
        $data.Variables.MissingCount | Should -Be 0, 1
    }

    It 'reads a large file alike on one thread and on several, and names the same bad line' {
        $header, $rows = Get-Content "$PSScriptRoot/../../samples/alarm.csv"
        $lines = @($header) + $rows * [Math]::Ceiling(4e6 / ($rows -join "`n").Length)
        [IO.File]::WriteAllLines("$TestDrive/large.csv", $lines)
        $one, $several = 1, 4 | ForEach-Object { Import-BnDataset large.csv -Threads $_ }
        $several.RowCount | Should -Be ($lines.Count - 1)
        ($several | Export-BnDataset) -ceq ($one | Export-BnDataset) | Should -BeTrue

        $lines[-10] += ',extra'
        [IO.File]::WriteAllLines("$TestDrive/large.csv", $lines)
        foreach ($threads in 1, 4) {
            $message = try { Import-BnDataset large.csv -Threads $threads -ErrorAction Stop } catch { "$_" -replace '(?<=\d),(?=\d)' }
            $message | Should -BeLike "*line $($lines.Count - 9)*fields*"
        }
    }

    It 'gives a sensible graph from a passenger list with no options' {
        $graph = Import-BnDataset $Samples/passengers.csv -WarningVariable warnings -WarningAction SilentlyContinue | Invoke-PcStable
        Get-EdgeText $graph | Should -BeExactly 'Age -- Class, Class -- Fare, Class -- Port, Class -> Survived, Sex -> Survived'
        $warnings.Count | Should -Be 3
    }
}

Describe 'ConvertTo-BnDataset' {
    It 'gives the graph of the file from its rows' {
        Get-EdgeText (Import-Csv $AlarmPath | ConvertTo-BnDataset | Invoke-PcStable) | Should -BeExactly (Get-EdgeText (Invoke-PcStable $AlarmPath))
    }

    It 'takes JSON, hashtables, a data table, its rows and its reader' {
        $table = [Data.DataTable]::new()
        $null = $table.Columns.Add('A', [string]), $table.Columns.Add('N', [double]), $table.Rows.Add('x', 1.5), $table.Rows.Add('y', [DBNull]::Value)
        @(
            '[{"A": "x", "N": 1.5}, {"A": "y", "N": null}]' | ConvertFrom-Json | ConvertTo-BnDataset -WarningAction Ignore
            @{ N = 1.5; A = 'x' }, @{ A = 'y' } | ConvertTo-BnDataset -WarningAction Ignore
            ConvertTo-BnDataset $table -WarningAction Ignore
            $table | ConvertTo-BnDataset -WarningAction Ignore
            $table.CreateDataReader() | ConvertTo-BnDataset -WarningAction Ignore
        ) | Export-BnDataset | Should -BeExactly (@("A,N`nx,1.5`ny,NA") * 5)
    }

    It 'gives no dataset after a row that is not one' {
        $nested = '[{"A": "x"}, {"A": {"deep": 1}}, {"A": "y"}]' | ConvertFrom-Json
        Get-ErrorId { $nested | ConvertTo-BnDataset } | Should -Be NotAValue
        $nested | ConvertTo-BnDataset -ErrorAction Ignore | Should -BeNullOrEmpty
        Get-ErrorId { 'data.csv' | ConvertTo-BnDataset } | Should -Be NotARecord
        Get-ErrorId { @() | ConvertTo-BnDataset } | Should -Be NoRows
    }
}
