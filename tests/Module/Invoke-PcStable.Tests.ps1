BeforeAll {
    . $PSScriptRoot/Support.ps1
    $alarm = Import-BnDataset $AlarmPath
    $graph = $alarm | Invoke-PcStable
}

Describe 'Invoke-PcStable' {
    It 'gives the same text for any threads, search and granularity' {
        $expected = $graph | Export-BnGraph
        $expected | Should -Match '"LVEDVOLUME" -> "CVP";'
        foreach ($search in 'Guided', 'Lexicographic') {
            foreach ($granularity in 'CiTest', 'Edge', 'Sample') {
                Invoke-PcStable $alarm -Threads 32 -GroupSize 3 -Search $search -Granularity $granularity | Export-BnGraph -Format Dot | Should -BeExactly $expected
            }
        }
    }

    It 'records its settings and statistics, with a verbose line per depth' {
        $lines, $result = ($alarm | Invoke-PcStable -Alpha 0.01 -MaxDepth 1 -SkeletonOnly -Verbose 4>&1).Where({ $_ -is [Management.Automation.VerboseRecord] }, 'Split')
        $lines.Message -replace ':.*' | Should -Be 'Depth 0', 'Depth 1'
        $result.Settings.Alpha, $result.Settings.Test, $result.Statistics.Depths[0].TestsComputed | Should -Be 0.01, 'GSquared', 666
        $result.Statistics.TestCount | Should -Be ($result.Statistics.Depths.TestsComputed | Measure-Object -Sum).Sum
        $result.Edges.Kind | Select-Object -Unique | Should -Be Undirected
    }

    It 'refuses -<Name> <Value>' -ForEach @(
        @{ Name = 'Alpha'; Value = 0 }, @{ Name = 'Alpha'; Value = 1 }, @{ Name = 'Alpha'; Value = 'NaN' }, @{ Name = 'Threads'; Value = 0 }
        @{ Name = 'GroupSize'; Value = 0 }, @{ Name = 'MaxDepth'; Value = -1 }, @{ Name = 'MinRowsPerCell'; Value = -1 }, @{ Name = 'TimeLimit'; Value = 0 }
    ) {
        $arguments = @{ $Name = $Value }
        { $alarm | Invoke-PcStable @arguments } | Should -Throw "*parameter '$Name'*"
    }

    It 'takes knowledge as text, hashtables, edges and tiers' {
        $known = $alarm | Invoke-PcStable -Required 'cvp->FIO2', @{ From = 'PAP'; To = 'BP' } -Forbidden $graph.Edges[0], 'HR--CO' -Tier ('CVP', 'H*'), '*', 'BP'
        $known.Edges.ForEach('ToString') | Should -Contain 'CVP -> FIO2'
        $known.Edges.ForEach('ToString') | Should -Contain 'PAP -> BP'
        $known.Edges.ForEach('ToString') | Should -Not -Contain "$($graph.Edges[0])"
        $known.Settings.Tier.ForEach({ $_.Count }) | Should -Be 7, 29, 1
    }

    It 'fails before any work on knowledge that cannot hold' {
        $output = $alarm | Invoke-PcStable -Required 'HR->CVPP' -Verbose *>&1
        "$output" | Should -BeExactly "There is no variable 'CVPP'. Did you mean 'CVP'?"
        Get-ErrorId { $alarm | Invoke-PcStable -Required 'HR->CO', 'CO->BP', 'BP->HR' } | Should -Be ContradictoryKnowledge
        Get-ErrorId { $alarm | Invoke-PcStable -Required 5 } | Should -Be InvalidConstraint
        Get-ErrorId { $alarm | Invoke-PcStable -Tier 'Q*' } | Should -Be UnknownVariable
        Get-ErrorId { $alarm | Invoke-PcStable -Test FisherZ } | Should -Be TestDoesNotFitData
    }

    It 'names a hub early, and stops at the time limit with a marked graph' {
        $limited = New-EndlessDataset | Invoke-PcStable -TimeLimit 3 -WarningVariable warnings -WarningAction SilentlyContinue
        $limited.TimedOut | Should -BeTrue
        "$warnings" | Should -BeLike "*'Hub' still has 40 neighbours*-MaxDepth*time limit was reached*"
    }

    It 'shows progress, and leaves the shell usable after Ctrl+C' {
        $run = Start-Shell { param($Data) $Data | Invoke-PcStable } (, (New-EndlessDataset))
        Wait-Until { $run.Shell.Streams.Progress.Count -gt 1 }
        $run.Shell.Stop()
        $run.Shell.Streams.Progress[1].StatusDescription | Should -Match '^Depth \d+, [\d,]+ edges left, [\d,]+ tests/s'
        $run.Shell.InvocationStateInfo.State | Should -Be Stopped
        $run.Shell.Streams.Error | Should -BeNullOrEmpty
        $run.Shell.Commands.Clear()
        Get-EdgeText $run.Shell.AddCommand('Invoke-PcStable').AddArgument($alarm).Invoke()[0] | Should -BeExactly (Get-EdgeText $graph)
    }

    It 'turns a failure in the engine into an error record' {
        # No ordinary input makes the engine fail, so one column of a private dataset is cut short.
        $damaged = [FastBns.BnDataset]::new('damaged', [FastBns.BnVariable[]] ('A', 'B' | ForEach-Object { [FastBns.BnVariable]::FromNumbers($_, [double[]] (1..9)) }))
        [FastBns.BnVariable].GetField('<Values>k__BackingField', [Reflection.BindingFlags] 'NonPublic, Instance').SetValue($damaged.Variables[1], [double[]] 1)
        Get-ErrorId { $damaged | Invoke-PcStable -Threads 2 } | Should -Be UnexpectedFailure
    }

    It 'points rows to ConvertTo-BnDataset, once' {
        { Import-Csv $AlarmPath | Invoke-PcStable } | Should -Throw -ErrorId 'NotADataset,*'
    }

    It 'prints datasets and graphs as one short row' {
        ($alarm | Out-String -Width 80).Trim() -split '\r?\n' | Should -HaveCount 3
        $graph | Out-String -Width 100 | Should -Match 'alarm\s+37\s+\d+\s+\d+\s+\d+ \d+ tests in'
    }
}

Describe 'Test-BnIndependence and Get-BnEvidence' {
    It 'agree on why a pair is absent' {
        $why = $graph | Get-BnEvidence -X CVP -Y PCWP
        $why.SeparatingSet | Should -Be LVEDVOLUME
        $test = $alarm | Test-BnIndependence -X CVP -Y PCWP -Given $why.SeparatingSet
        $test.Independent, $test.Statistic, $test.DegreesOfFreedom, $test.PValue | Should -Be $true, $why.Statistic, $why.DegreesOfFreedom, $why.PValue
        ($alarm | Test-BnIndependence -X CVP -Y PCWP -Given ('' -split ' ')).Independent | Should -BeFalse
    }

    It 'explain every edge, or every pair of one variable' {
        $all = $graph | Get-BnEvidence
        $all.Edge -join ', ' | Should -BeExactly (Get-EdgeText $graph)
        ($all.PValue | Measure-Object -Maximum).Maximum | Should -BeLessOrEqual 0.05
        $graph | Get-BnEvidence hr | Should -HaveCount 36
    }

    It 'need the data again for a saved graph' {
        $graph | Export-BnGraph TestDrive:/g.json
        Get-ErrorId { Import-BnGraph TestDrive:/g.json | Get-BnEvidence CVP PCWP } | Should -Be NoEvidence
        (Import-BnGraph TestDrive:/g.json | Get-BnEvidence CVP PCWP -Dataset $alarm).Depth | Should -Be 1
    }
}
