BeforeAll {
    . $PSScriptRoot/Support.ps1
    $plant = Import-BnDataset $Samples/plant.csv -WarningAction Ignore
    $graph = $plant | Invoke-BnScoreSearch -Robust -WarningVariable warnings
    $degrees = Import-BnDataset $PSScriptRoot/../Support/Cases/integer-temp.csv -WarningAction Ignore
}

Describe 'Invoke-BnScoreSearch -Robust' {
    It 'shows its settings, yields to a score given beside it, and warns of nothing on a clean table' {
        $warnings | Should -BeNullOrEmpty
        $graph.ScoreSettings.Robust, $graph.ScoreSettings.Score | Should -Be $true, 'Flexible'
        ($plant | Invoke-BnScoreSearch -Robust -Score Mixed).ScoreSettings.Score | Should -Be 'Mixed'
        (Invoke-BnScoreSearch $Samples/alarm.csv -Robust -Effort 0).ScoreSettings.Score | Should -Be 'BDeu'
    }

    It 'takes many whole numbers as a measurement, unless they were said to be categories' {
        ($degrees | Invoke-BnScoreSearch -Robust).Edges | Should -Contain 'Fire -- Temp'
        $labels = Import-BnDataset $PSScriptRoot/../Support/Cases/integer-temp.csv -Categorical Temp
        ($labels | Invoke-BnScoreSearch -Robust).ScoreSettings.Score | Should -Be 'BDeu'
    }

    It 'marks an arrow by shape in <Format>' -ForEach @(
        @{ Format = 'Dot'; Mark = '"Load" -> "Vibration" \[style=dashed\]' }
        @{ Format = 'Mermaid'; Mark = '-\.->' }
        @{ Format = 'Svg'; Mark = '(?s)stroke-dasharray.*Dashed: directed by the shape' }
        @{ Format = 'Html'; Mark = 'Dashed arrows are directed by the shape' }
    ) {
        $graph | Export-BnGraph -Format $Format | Should -Match $Mark
        $plant | Invoke-BnScoreSearch | Export-BnGraph -Format $Format | Should -Not -Match $Mark
    }

    It 'keeps that in JSON, and explains the saved graph from its data' {
        $saved = $graph | Export-BnGraph TestDrive:/g.json -PassThru | ForEach-Object { Import-BnGraph TestDrive:/g.json }
        (Get-Content TestDrive:/g.json -Raw | ConvertFrom-Json).version | Should -Be 3
        $saved.Edges.DirectedBy | Should -Be $graph.Edges.DirectedBy
        ($plant | Invoke-BnScoreSearch -Robust -Tier 'Load', '*').Edges | Where-Object DirectedBy | Should -HaveCount 6
        $saved.ScoreSettings.Robust | Should -BeTrue
        ($saved | Get-BnEvidence -X Load -Y Vibration -Dataset $plant).Rule | Should -Be 'Shape'
        $degrees | Invoke-BnScoreSearch -Robust | Export-BnGraph TestDrive:/d.json
        (Import-BnGraph TestDrive:/d.json | Get-BnEvidence -Dataset $degrees).ScoreChange | Should -BeLessThan 0
    }

    It 'warns of an adjustment set that rests on shape, until the arrow is confirmed' {
        "$($graph | Get-BnAdjustmentSet -Treatment Vibration -Outcome Wear 3>&1)" | Should -BeLike '*only the shape of the data*'
        $confirmed = $graph | Edit-BnGraph -Add 'Load->Vibration->Wear'
        $null = $confirmed | Get-BnAdjustmentSet -Treatment Vibration -Outcome Wear -WarningVariable left
        $left | Should -BeNullOrEmpty
        ($confirmed | Edit-BnGraph).Edges.Strength | Should -Be $graph.Edges.Strength
    }

    It 'resumes a bootstrap from its checkpoint, with the votes by shape' {
        $options = @{ Learner = 'ScoreSearch'; Robust = $true }
        $null = $plant | Invoke-BnBootstrap @options -Count 4 -CheckpointPath TestDrive:/c.json
        $resumed = $plant | Invoke-BnBootstrap @options -Count 5 -CheckpointPath TestDrive:/c.json
        $resumed | Export-BnGraph -Format Dot | Should -BeExactly ($plant | Invoke-BnBootstrap @options -Count 5 | Export-BnGraph -Format Dot)
        $resumed.Edges.DirectedBy | Should -Contain 'Shape'
        $resumed.Bootstrap.Subsample | Should -Be 0.8
        Get-ErrorId { $plant | Invoke-BnBootstrap -Learner ScoreSearch -Score Flexible -Count 5 -CheckpointPath TestDrive:/c.json } | Should -Be 'CheckpointMismatch'
    }

    It 'returns a graph at its time limit' {
        $cut = $plant | Invoke-BnScoreSearch -Robust -Effort 1000000 -TimeLimit 0.2 -WarningAction Ignore
        $cut.TimedOut, ($cut.Edges.Count -gt 3) | Should -Be $true, $true
    }
}
