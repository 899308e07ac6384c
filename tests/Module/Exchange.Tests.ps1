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

Describe 'Writing' {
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

    It 'shows confidence only where there is some' {
        $sample = $sprinkler | New-BnSample -Seed 1
        ($sample | Invoke-PcStable).Edges | Out-String | Should -Not -BeLike '*Confidence*'
        ($sample | Invoke-BnBootstrap -Count 2).Edges | Out-String | Should -BeLike '*Confidence*Direction*'
    }

    It 'names a scheme in words' {
        $sprinkler | New-BnSample -Seed 1 | Measure-BnParallelism -Threads 1 -Repeat 1 -Search Guided | Out-String | Should -BeLike '* CiTest, guided *'
    }
}
