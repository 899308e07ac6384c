BeforeAll {
    . $PSScriptRoot/Support.ps1
    $alarm = Import-BnDataset $AlarmPath
    $graph = $alarm | Invoke-BnScoreSearch
}

Describe 'Invoke-BnScoreSearch' {
    It 'gives one graph from a dataset or a path, on any threads, with its score and settings' {
        Get-EdgeText (Invoke-BnScoreSearch $AlarmPath -Threads 1 3>&1) | Should -BeExactly (Get-EdgeText $graph)
        $graph.Edges.Count | Should -BeIn (42..47)
        $graph.Score | Should -BeLessThan 0
        $graph.Settings.Score, $graph.Settings.Seed, $graph.ScoreSettings.MaxParents | Should -Be 'BDeu', 1, 12
        $graph | Out-String | Should -BeLike '*score -*'
    }

    It 'chooses the score from the data' {
        (Invoke-BnScoreSearch $Samples/passengers.csv -WarningAction Ignore).Settings.Score | Should -Be Mixed
    }

    It 'is saved whole, and explained again with its data' {
        $graph | Export-BnGraph TestDrive:/score.json
        $saved = Import-BnGraph TestDrive:/score.json
        $saved.Score, $saved.Settings.Score | Should -Be $graph.Score, 'BDeu'
        ($saved | Get-BnEvidence -Dataset $alarm).ScoreChange | Should -Be ($graph | Get-BnEvidence).ScoreChange
        $graph | Get-BnEvidence -X CVP -Y LVEDVOLUME | Out-String | Should -BeLike '*ScoreChange*'
        $graph | Export-BnGraph -Format Html | Should -BeLike '*Without the edge the score would lose*'
        ($graph | ConvertTo-BnNetwork 3>&1).Edges.Count | Should -Be $graph.Edges.Count
    }

    It 'takes prior knowledge with wildcards' {
        $known = $alarm | Invoke-BnScoreSearch -Required 'CVP->HR' -Forbidden 'PCWP--*'
        $known.Edges.ForEach{ "$_" } | Should -Contain 'CVP -> HR'
        $known.Edges.ForEach{ "$_" } -like '*PCWP*' | Should -BeNullOrEmpty
    }

    It 'stops at its time limit with a warning' {
        $warning, $early = $alarm | Invoke-BnScoreSearch -Effort 1000000 -TimeLimit 0.2 3>&1
        "$warning" | Should -BeLike '*-TimeLimit*'
        $early.TimedOut | Should -BeTrue
    }

    It 'shows progress, and stops on Ctrl+C' {
        $run = Start-Shell { param($Data) $Data | Invoke-BnScoreSearch -Effort 1000000 } $alarm
        Wait-Until { $run.Shell.Streams.Progress.Activity -like 'Score search*' }
        $run.Shell.Stop()
        $run.Shell.InvocationStateInfo.State | Should -Be Stopped
    }

    It 'serves the bootstrap, with a checkpoint of its own' {
        $checkpoint = Join-Path $TestDrive score.checkpoint
        $null = $alarm | Invoke-BnBootstrap -Learner ScoreSearch -Count 2 -CheckpointPath $checkpoint
        $resumed = $alarm | Invoke-BnBootstrap -Learner ScoreSearch -Count 5 -CheckpointPath $checkpoint
        $resumed | Export-BnGraph -Format Csv | Should -BeExactly ($alarm | Invoke-BnBootstrap -Learner ScoreSearch -Count 5 | Export-BnGraph -Format Csv)
        $resumed.Settings.Score | Should -Be BDeu
        Get-ErrorId { $alarm | Invoke-BnBootstrap -Learner ScoreSearch -EdgePenalty 1 -CheckpointPath $checkpoint } | Should -Be CheckpointMismatch
        Get-ErrorId { $alarm | Invoke-BnBootstrap -Learner ScoreSearch -Alpha 0.01 } | Should -Be InvalidSetting
        Get-ErrorId { $alarm | Invoke-BnBootstrap -MaxParents 2 } | Should -Be InvalidSetting
    }
}
