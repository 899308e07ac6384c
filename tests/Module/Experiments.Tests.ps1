BeforeAll {
    . $PSScriptRoot/Support.ps1
    $sprinklerPath = Join-Path $Samples sprinkler.bif
    $sprinkler = Import-BnNetwork $sprinklerPath
}

Describe 'Networks and scoring' {
    It 'recovers a network from its sample, scored against the network, its file or a graph' {
        $graph = $sprinkler | New-BnSample -Count 20000 -Seed 1 | Invoke-PcStable -Alpha 0.001
        foreach ($reference in $sprinkler, $sprinklerPath, (Get-Item $sprinklerPath), $sprinkler.ToCpdag()) {
            ($graph | Compare-BnGraph -Reference $reference).Shd | Should -Be 0
        }
        Get-ErrorId { Invoke-PcStable $AlarmPath | Compare-BnGraph $sprinkler } | Should -Be NodeSetsDiffer
        Get-ErrorId { $graph | Compare-BnGraph 42 } | Should -Be InvalidSetting
    }

    It 'draws the same rows for a seed, new ones without, and reads back what it wrote' {
        $network = New-BnNetwork -NodeCount 8 -EdgeCount 9 -MaxLevels 4 -Seed 2
        $text = $network | New-BnSample -Count 300 -Seed 5 | Export-BnDataset
        $network | New-BnSample -Count 300 | Export-BnDataset | Should -Not -Be ($network | New-BnSample -Count 300 | Export-BnDataset)
        $network | Export-BnNetwork TestDrive:/n.bif
        Import-BnNetwork TestDrive:/n.bif | New-BnSample -Count 300 -Seed 5 | Export-BnDataset TestDrive:/s.csv.gz
        Import-BnDataset TestDrive:/s.csv.gz | Export-BnDataset | Should -BeExactly $text
    }

    It 'fits tables close to the true ones' {
        $fitted = $sprinkler.ToCpdag() | ConvertTo-BnNetwork -Dataset ($sprinkler | New-BnSample -Count 50000 -Seed 1) -Prior 1
        $fitted.Nodes[4].Parents | Should -Be WetGrass
        [Math]::Abs($fitted.Nodes[4].Probabilities[3] - 0.65) | Should -BeLessThan 0.02
        Get-ErrorId { $sprinkler.ToCpdag() | ConvertTo-BnNetwork } | Should -Be InvalidSetting
    }
}

Describe 'Measure-BnParallelism' {
    It 'gives flat rows, says when threads exceed the cores, and writes a report' {
        $many = [Environment]::ProcessorCount + 1
        Measure-BnParallelism $AlarmPath -Threads 1, $many -GroupSize 1, 8 -SampleSize 500 -Repeat 1 -ReportPath TestDrive:/r.html -WarningVariable warnings -WarningAction SilentlyContinue |
            Export-Csv TestDrive:/rows.csv
        $rows = Import-Csv TestDrive:/rows.csv
        $rows.ExceedsCores | Should -Be 'False', 'True', 'False', 'True'
        $rows.Search + $rows.GraphMatches | Select-Object -Unique | Should -Be 'Lexicographic', 'True'
        $rows[0].Speedup, $rows[0].RedundantTests | Should -Be 1, 0
        "$warnings" | Should -BeLike '*exceeds*cores*'
        $report = Get-Content TestDrive:/r.html -Raw
        [regex]::Count($report, '<svg') | Should -Be 5
        $report | Should -Not -Match '(src|href)='
    }

    It "gives the paper's prediction" {
        $model = Measure-BnSpeedupModel -Threads 4 -EdgeCount 1200 -Depth 2 -MeanDegree 10 -DeletionRatio 0.6
        [Math]::Round($model.Speedup, 1) | Should -Be 30.8
    }
}

Describe 'The sample scripts' {
    It 'rerun the experiments' {
        $rows = & $Samples/Invoke-PaperExperiment.ps1 -Network $sprinklerPath -SampleSize 200, 400 -GroupSize 1, 4 -Threads 1, 2 -Repeat 1 -OutputFolder $TestDrive/paper 3>$null
        $rows.GraphMatches | Select-Object -Unique | Should -Be $true
        (Get-ChildItem $TestDrive/paper/*.html).BaseName | Should -Be 'granularities', 'groups', 'optimisations', 'samples', 'simulated'
        (Import-Csv $TestDrive/paper/groups.csv).GroupSize | Should -Be 1, 4
    }

    It 'sweep alpha' {
        $rows = & $Samples/Invoke-AlphaSweep.ps1 -Alpha 1e-300, 0.001 -Count 5000
        $rows[0].Shd | Should -BeGreaterThan 0
        $rows[1].Shd | Should -Be 0
        $rows | Format-Table | Out-String | Should -Match '(?s)1E-300.*0\.001'
    }

    It 'hold a regression check that passes' {
        Invoke-Pwsh -CommandWithArgs 'Import-Module $args[0]; $r = Invoke-Pester $args[1] -PassThru -Output None; "$($r.Result) $($r.PassedCount)"' $env:FASTBNS_PESTER $Samples/Regression.Tests.ps1 |
            Should -Be 'Passed 3'
    }

    It 'hold a regression check that fails when its edge is absent, after <_>' -ForEach 'Invoke-PcStable', 'Invoke-BnScoreSearch' {
        Copy-Item $Samples/alarm.*, $Samples/sprinkler.bif TestDrive:/
        (Get-Content $Samples/Regression.Tests.ps1 -Raw).Replace('$graph = Invoke-PcStable', "`$graph = $_").Replace('-Y CO', '-Y FIO2') | Set-Content TestDrive:/Absent.Tests.ps1
        $script = 'Import-Module $args[0], $args[1]; (Invoke-Pester $args[2] -PassThru -Output None).Failed.Name'
        Invoke-Pwsh -CommandWithArgs $script $env:FASTBNS_PESTER $Manifest $TestDrive/Absent.Tests.ps1 | Should -Contain 'has strong evidence for an edge that matters'
    }
}
