BeforeAll {
    . $PSScriptRoot/Support.ps1
    $survey = Import-BnDataset $Samples/survey.csv
    $truth = 'Age o-> Lungs, Noise o-> Sleep, Sleep <-> Smoking, Smoking -> Lungs, Tax o-> Smoking'
}

Describe 'Invoke-BnFci' {
    It 'finds the hidden cause of the sample by the <_> method, without a warning' -ForEach 'Hybrid', 'Classic' {
        $pag = Invoke-BnFci $Samples/survey.csv -Method $_ 3>&1
        $pag.Edges -join ', ' | Should -Be $truth
        $pag.FciSettings.Method | Should -Be $_
        $pag | Out-String -Width 100 | Should -Match 'Causes +Hidden +Open[\s\S]+survey +6 +5 +1 +1 +3 '
    }

    It 'measures an effect that can be told, and refuses one that cannot' {
        $pag = $survey | Invoke-BnFci
        $effect = $pag | Get-BnEffect -Treatment Smoking -Outcome Lungs
        $expected = -0.07 * ($effect.To - $effect.From)
        $effect.Lower -lt $expected -and $expected -lt $effect.Upper | Should -BeTrue
        Get-ErrorId { $pag | Get-BnEffect -Treatment Noise -Outcome Sleep } | Should -Be NoAdjustmentSet
        Get-ErrorId { $pag | ConvertTo-BnNetwork } | Should -Be UnsupportedEdge
    }

    It 'explains a stored graph of the <_> method as it did the fresh one' -ForEach 'Hybrid', 'Classic' {
        $pag = $survey | Invoke-BnFci -Method $_ -Tier ('Age', 'Tax'), '*'
        $pag | Export-BnGraph TestDrive:/$_.json
        (Import-BnGraph TestDrive:/$_.json | Get-BnEvidence -Dataset $survey).Reason | Should -Be ($pag | Get-BnEvidence).Reason
        $pag | Export-BnGraph -Format Html | Should -Match 'Something unmeasured causes both'
    }

    It 'takes no path for no proof of no effect, and advises no arrow that would pass for unconfounded' {
        $null = $survey | Invoke-BnFci | Get-BnEffect -Treatment Sleep -Outcome Smoking -WarningVariable warnings -WarningAction SilentlyContinue
        "$warnings" | Should -BeLike '*no proof of no effect*'
        "$warnings" | Should -Not -BeLike '*add the arrow*'
    }

    It 'warns where the tests of the classic method contradict each other' {
        $pag = Invoke-BnFci $Samples/alarm.csv -Method Classic -WarningAction Ignore
        $pag.Warnings[-1] | Should -BeLike "The tests contradict each other around '$($pag.AmbiguousTriples[0].Z)'*"
    }

    It 'refuses what does not apply' {
        $refused = @{ Alpha = 0.1 }, @{ DSepLimit = 3 }, @{ Method = 'Classic'; Effort = 2 }, @{ Lag = 1 }
        foreach ($options in $refused) {
            Get-ErrorId { $survey | Invoke-BnFci @options } | Should -Be InvalidSetting
        }
        Get-ErrorId { $survey | Invoke-BnBootstrap -Method Classic } | Should -Be InvalidSetting
    }

    It 'resumes a bootstrap from a checkpoint of its own method' {
        $options = @{ Dataset = $survey; Learner = 'Fci'; Method = 'Classic' }
        $null = Invoke-BnBootstrap @options -Count 4 -CheckpointPath TestDrive:/fci.checkpoint
        $resumed = Invoke-BnBootstrap @options -Count 9 -CheckpointPath TestDrive:/fci.checkpoint
        $resumed.Bootstrap.Edges | ConvertTo-Json -Depth 3 | Should -Be ((Invoke-BnBootstrap @options -Count 9).Bootstrap.Edges | ConvertTo-Json -Depth 3)
        $resumed.Edges.Where({ $_.Kind -eq 'Bidirected' })[0].Shares['<->'] | Should -BeGreaterThan 0.7
        Get-ErrorId { $survey | Invoke-BnBootstrap -Learner Fci -CheckpointPath TestDrive:/fci.checkpoint } | Should -Be CheckpointMismatch
    }
}
