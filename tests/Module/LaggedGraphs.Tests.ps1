BeforeAll {
    . $PSScriptRoot/Support.ps1
    $server = New-BnGraph 'load[t-1] -> load -> disk <- disk[t-1]', 'disk[t-1] -> db <- load[t-1]'
    $random = [Random]::new(1)
    $load = $disk = 0
    $data = 1..800 | ForEach-Object {
        $db = 0.5 * $disk + $load + $random.NextDouble()
        $load = 0.6 * $load + $random.NextDouble() - 0.5
        $disk = 0.5 * $disk + 0.5 * $load + $random.NextDouble() - 0.5
        [pscustomobject]@{ load = $load; disk = $disk; db = $db }
    } | ConvertTo-BnDataset
}

Describe 'Graphs with lags' {
    It 'finds an edge by its text, at its lag only' {
        $server.Edges | Should -Contain 'disk[t-1] -> db'
        $server.Edges -contains 'disk[t-1]->db[t]' | Should -BeTrue
        $server.Edges -contains 'disk -> db' | Should -BeFalse
    }

    It 'takes the lags of edges, rows and tables' {
        Get-EdgeText ($server.Edges | New-BnGraph) | Should -Be (Get-EdgeText $server)
        Get-EdgeText ($server.Edges | ConvertTo-Csv | ConvertFrom-Csv | New-BnGraph) | Should -Be (Get-EdgeText $server)
        Get-EdgeText ($server.Edges | ConvertTo-Json | ConvertFrom-Json | New-BnGraph) | Should -Be (Get-EdgeText $server)
        ($server | Edit-BnGraph -Add @{ From = 'db'; To = 'db'; Lag = 3 }).Lag | Should -Be 3
        { New-BnGraph @{ From = 'a'; To = 'b'; Lag = -1 } -ErrorAction Stop } | Should -Throw "*'-1' is not a lag*"
    }

    It 'compares with a list of From, To and Lag' {
        'From,To,Lag', 'load,load,1', 'load,disk,0', 'disk,disk,1', 'disk,db,2', 'load,db,1' | Set-Content TestDrive:/links.csv
        $comparison = $server | Compare-BnGraph TestDrive:/links.csv -AsCpdag -WarningAction Stop
        "$($comparison.Shd): $($comparison.Missing) / $($comparison.Extra)" | Should -Be '2: disk[t-2] -> db / disk[t-1] -> db'
    }

    It 'gives each lagged edge its own evidence on the page' {
        $learned = $data | Invoke-PcStable -Lag 2 -WarningAction Ignore
        $page = ($learned | Export-BnGraph -Format Html) -join "`n"
        $notes = [regex]::Matches($page, 'data-evidence="([^"]*)"') | ForEach-Object { [Net.WebUtility]::HtmlDecode($_.Groups[1].Value) }
        $place = @($learned.Edges | ForEach-Object ToString).IndexOf('disk[t-1] -> db')
        $notes[$place] | Should -Match '^In the data, higher disk\[t-1\] goes with higher db when load\[t-1\] is held fixed\.\nNo other columns.*\nDirected by time.*\nThe link is.*\nThe test behind this gives p < 0\.0001 '
    }

    It 'is asked about steps in time' {
        ($server | Test-BnSeparation 'disk[t-2]' db -Given 'disk[t-1]', 'load[t-1]').Separated | Should -BeTrue
        ($server | Get-BnAdjustmentSet 'disk[t-1]' db).Variables | Should -Be 'load[t-1]'
        $server | Test-BnGraph $data -Lag 2 | Where-Object Holds -eq $false | Should -BeNullOrEmpty
        New-BnGraph 'load -> disk' | Test-BnGraph $data -Lag 1 | Where-Object Holds -eq $false | Should -Not -BeNullOrEmpty
    }

    It 'estimates a lagged effect, with a graph or with a wildcard for the past' {
        $change = @{ Treatment = 'disk[t-1]'; Outcome = 'db'; From = -0.5; To = 0.5; Dataset = $data; WarningAction = 'Ignore' }
        $server | Get-BnEffect @change | ForEach-Object { $_.Lower -lt 0.5 -and $_.Upper -gt 0.5 } | Should -BeTrue
        (Get-BnEffect @change -Adjust '*[t-1]', 'disk[t-2]').AdjustedFor | Should -Be 'db[t-1]', 'disk[t-2]', 'load[t-1]'
    }
}
