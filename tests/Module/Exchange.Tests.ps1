BeforeAll {
    . $PSScriptRoot/Support.ps1
    $cases = Join-Path $ProjectRoot tests Support Cases
    $sprinkler = Import-BnNetwork $Samples/sprinkler.bif
}

Describe 'Reading' {
    It 'takes the options for surveys and counts' {
        (Import-BnDataset $cases/three-headers.csv -HeaderRows 3 -Continuous Age).Variables.Name | Should -Be 'Q1', 'Q2', 'Age'
        Get-EdgeText (Import-BnDataset $cases/tickbox.csv -BlankAsLevel Q2* | Invoke-PcStable) | Should -Be 'Owner -- Q2a, Owner -- Q2b'
        (Import-Csv $cases/counts.csv | ConvertTo-BnDataset -CountColumn Count).RowCount | Should -Be 1000
    }

    It "finds Parquet's native library" {
        (Import-BnDataset $cases/bool-pagev2.parquet).RowCount | Should -Be 400
    }

    It 'tells a <Kind> in the wrong place what to do' -ForEach @(@{ Kind = 'network' }, @{ Kind = 'graph' }) {
        $piped = $Kind -eq 'network' ? $sprinkler : $sprinkler.ToCpdag()
        foreach ($command in 'Invoke-PcStable', 'Invoke-BnBootstrap', 'Import-BnDataset') {
            "$($piped | & $command 2>&1)" | Should -BeLike "*is a $Kind*New-BnSample*"
        }
    }
}

Describe 'New data' {
    BeforeAll {
        $thousands = Import-BnDataset $cases/thousands.train.csv -Column income, buys -Continuous income -DecimalSeparator ','
        $fitted = $thousands | Invoke-PcStable -Required 'income->buys' -WarningAction Ignore | ConvertTo-BnNetwork
        $high = ($fitted | Get-BnProbability buys -Given @{ income = 3900 }).Probability
    }

    It 'is read as training was, from a path, a dataset or a row' {
        ($fitted | Get-BnPrediction buys $cases/thousands.csv)[0].Probability | Should -Be $high[1]
        ($fitted | Get-BnPrediction buys (Import-BnDataset $cases/thousands.csv))[0].Probability | Should -Be $high[1]
        ($fitted | Get-BnProbability buys -Given @{ income = '3.900' }).Probability | Should -Be $high
        "$($fitted | Get-BnProbability buys -Given @{ income = 3.901 } 3>&1)" | Should -BeLike '*far outside*3.901*'
    }

    It 'is saved with its numbers once it is filled' {
        Set-Content TestDrive:/gaps.csv 'income;buys', '3.900;', ';no'
        $filled = Complete-BnDataset TestDrive:/gaps.csv -Network $fitted
        $filled | Export-BnDataset 3>&1 | Should -Match '^income,buys\n3900,yes\n[\d.]+,no$'
        $filled | Export-BnDataset -Measurements Bins 3>&1 | Should -BeLike '*3900]",yes*'
    }

    It 'is saved with its numbers, unless its bins were asked for' {
        $thousands | Export-BnDataset 3>&1 | Should -BeLike "income,buys`n1920,no*"
        $binned = Import-BnDataset $cases/fill-values.csv -Bins 3 -WarningAction Ignore
        "$($binned | Export-BnDataset 3>&1)" | Should -BeLike '*as bins*-Measurements Numbers*10.2, *'
        $binned | Export-BnDataset -Measurements Numbers 3>&1 | Should -BeLike "Temp,Fan`n16,no*"
        $network = $binned | Invoke-PcStable -WarningAction Ignore | ConvertTo-BnNetwork
        $binned | Complete-BnDataset -Network $network | Export-BnDataset 3>&1 | Should -BeLike "Temp,Fan`n16,no*"
    }

    It 'is cut where -Bins says' {
        $path = Join-Path $Samples passengers.csv
        $age = (Import-BnDataset $path -Bins @{ Age = 60, '40' } -WarningAction Ignore).Variables | Where-Object Name -EQ Age
        $age.Levels | Should -Be '(-inf, 40)', '[40, 60)', '[60, inf)'
        ((Import-BnDataset $path -Bins '3' -WarningAction Ignore).Variables | Where-Object Name -EQ Age).Levels.Count | Should -Be 3
        foreach ($wrong in 1, 1001, 'x', @(40, 60), @{}, @{ Age = '40,60' }, @{ Age = @() }, @{ Age = $null }) {
            { Import-BnDataset $path -Bins $wrong } | Should -Throw '*@{ Age = 40, 60 }*'
        }
    }

    It 'may come from Import-Csv with a computed number' {
        $path = Join-Path $Samples passengers.csv
        $rows = Import-Csv $path | Select-Object *, @{ n = 'Half'; e = { [double] $_.Fare / 2 } }
        $rows | Export-Csv TestDrive:/rows.csv -UseQuotes AsNeeded
        $rows | ConvertTo-BnDataset -WarningAction Ignore | Export-BnDataset -Measurements Bins |
            Should -BeExactly (Import-BnDataset TestDrive:/rows.csv -WarningAction Ignore | Export-BnDataset -Measurements Bins)
    }
}

Describe 'Writing' {
    It 'warns that other tools refuse a constant' {
        Set-Content TestDrive:/one.bif 'variable A { type discrete [ 1 ] { a }; } probability ( A ) { table 1; }'
        "$(Import-BnNetwork TestDrive:/one.bif | Export-BnNetwork TestDrive:/one.net 3>&1)" | Should -BeLike "*one level*'A'*.bifxml*"
        Import-BnNetwork TestDrive:/one.bif | Export-BnNetwork TestDrive:/one.bifxml 3>&1 | Should -BeNullOrEmpty
    }

    It 'writes a network as <Extension>, which is a reference too' -ForEach @(
        @{ Extension = 'xmlbif'; Start = '<BIF' }, @{ Extension = 'bifxml'; Start = '<BIF' }, @{ Extension = 'xml'; Start = '<BIF' }
        @{ Extension = 'net'; Start = 'potential' }, @{ Extension = 'xdsl'; Start = '<smile' }
    ) {
        $sprinkler | Export-BnNetwork "TestDrive:/n.$Extension" 3>&1 | Should -BeNullOrEmpty
        Get-Content "TestDrive:/n.$Extension" -Raw | Should -BeLike "*$Start*"
        ($sprinkler.ToCpdag() | Compare-BnGraph "TestDrive:/n.$Extension").Shd | Should -Be 0
    }

    It 'warns of an extension that it does not write' {
        "$($sprinkler.ToCpdag() | Export-BnGraph TestDrive:/g.gml 3>&1)" | Should -BeLike '*no .gml format*Dot*'
        "$($sprinkler | Export-BnNetwork TestDrive:/n.dsc 3>&1)" | Should -BeLike '*no .dsc format*'
        "$($sprinkler | New-BnSample | Export-BnDataset TestDrive:/d.parquet 3>&1)" | Should -BeLike '*no .parquet format*'
        $sprinkler.ToCpdag() | Export-BnGraph TestDrive:/g.gv 3>&1 | Should -BeNullOrEmpty
    }

    It 'warns of more edges than Mermaid draws' {
        "$((New-BnNetwork 600 501 -Seed 1).ToCpdag() | Export-BnGraph TestDrive:/g.mmd 3>&1)" | Should -BeLike '*at most 500 edges*'
        (New-BnNetwork 600 500 -Seed 1).ToCpdag() | Export-BnGraph TestDrive:/g.mmd 3>&1 | Should -BeNullOrEmpty
    }

    It 'writes no checkpoint under -WhatIf' {
        ($sprinkler | New-BnSample -Seed 1 | Invoke-BnBootstrap -Count 2 -CheckpointPath TestDrive:/c.json -WhatIf).Bootstrap.Count | Should -Be 2
        'TestDrive:/c.json' | Should -Not -Exist
    }
}

Describe 'Comparing and showing' {
    It 'compares a DAG as its CPDAG when asked' {
        Set-Content TestDrive:/g.dot 'graph { X -- Y }'
        (Import-BnGraph TestDrive:/g.dot | Compare-BnGraph $cases/truth.tetrad).Shd | Should -Be 1
        (Import-BnGraph TestDrive:/g.dot | Compare-BnGraph $cases/truth.tetrad -AsCpdag).Shd | Should -Be 0
    }

    It 'gives Export-Csv the items of every list' {
        Set-Content TestDrive:/a.dot 'digraph { A -> B -> C; D }'
        Set-Content TestDrive:/b.dot 'digraph { B -> A -> D -> C }'
        $row = Import-BnGraph TestDrive:/a.dot | Compare-BnGraph TestDrive:/b.dot | ConvertTo-Csv | ConvertFrom-Csv
        $row.Missing, $row.Extra, $row.Misdirected | Should -Be 'A -> D, D -> C', 'B -> C', 'A -> B'

        $data = $sprinkler | New-BnSample -Seed 1
        $graph = $data | Invoke-PcStable
        $first, $second, $third = $data.Variables.Name[0..2]
        $results = $data, $data.Variables[0], $graph, $graph.Settings, $graph.Statistics, $sprinkler, $sprinkler.Nodes[0],
            ($data | Invoke-BnScoreSearch), ($data | Invoke-BnBootstrap -Count 2).Bootstrap,
            ($data | Test-BnIndependence -X $first -Y $second -Given $third), ($graph | Get-BnEvidence -X $second -Y $third)
        foreach ($result in $results) { "$($result | ConvertTo-Csv)" | Should -Not -Match 'System\.|FastBns\.|<>' }
    }

    It 'shows a bin with few digits, and keeps its limits' {
        $data = 1..40 | ForEach-Object { [pscustomobject] @{ X = $_ / 7; Y = $_ -gt 20 } } | ConvertTo-BnDataset
        $network = $data | Invoke-PcStable -WarningAction Ignore | ConvertTo-BnNetwork
        $network.Nodes[0].Levels[0] | Should -Be '[0.14285714285714285, 1.4285714285714286]'
        $shown = $data.Variables, $network.Nodes, ($network | Get-BnProbability X), ($network | Get-BnPrediction X $data)
        foreach ($objects in $shown) { $objects | Out-String -Width 200 | Should -Match '\[0\.1429, 1\.429\]' }
        ($network | Get-BnProbability X -Given @{ X = '[0.1429, 1.429]' })[0].Probability | Should -Be 1
    }

    It 'shows confidence only where there is some' {
        $sample = $sprinkler | New-BnSample -Seed 1
        ($sample | Invoke-PcStable).Edges | Out-String | Should -Not -BeLike '*Confidence*'
        ($sample | Invoke-BnBootstrap -Count 2).Edges | Out-String | Should -BeLike '*Confidence*Direction*'
    }

    It 'names a scheme in words' {
        $sprinkler | New-BnSample -Seed 1 | Measure-BnParallelism -Threads 1 -Repeat 1 -Search Guided | Out-String | Should -BeLike '* CiTest, guided *'
    }
}
