BeforeAll {
    . $PSScriptRoot/Support.ps1
    $passengers = Import-BnDataset $Samples/passengers.csv -WarningAction Ignore
    $train, $test = $passengers | Split-BnDataset -Fraction 0.8 -Seed 1
    $network = $train | Invoke-BnScoreSearch | ConvertTo-BnNetwork -Prior 1
    $sprinkler = Import-BnNetwork $Samples/sprinkler.bif
    function Get-Lines($Dataset) { ($Dataset | Export-BnDataset -WarningAction Ignore) -split "`n" | Select-Object -Skip 1 }
}

Describe 'Split-BnDataset' {
    It 'shares out every row once, the same way for a seed' {
        $train.RowCount | Should -Be ([Math]::Round(0.8 * $passengers.RowCount))
        @(Get-Lines $train; Get-Lines $test) | Sort-Object | Should -Be (Get-Lines $passengers | Sort-Object)
        Get-Lines ($passengers | Split-BnDataset -Seed 1)[1] | Should -Be (Get-Lines $test)
        "$(Get-Lines ($passengers | Split-BnDataset -Seed 2)[1])" | Should -Not -Be "$(Get-Lines $test)"
    }
}

Describe 'Get-BnProbability' {
    It 'tells seeing from doing, and takes empty tables' {
        $plain = ($sprinkler | Get-BnProbability Rain -Given @{} -Do @{}).Probability[0]
        [Math]::Abs(($sprinkler | Get-BnProbability Rain -Do @{ Sprinkler = 'on' }).Probability[0] - $plain) | Should -BeLessThan 1e-12
        [Math]::Abs(($sprinkler | Get-BnProbability Rain -Given @{ sprinkler = 'ON' }).Probability[0] - $plain) | Should -BeGreaterThan 0.01
        ($sprinkler | Get-BnProbability).Variable | Select-Object -Unique | Should -Be $sprinkler.Nodes.Name
    }

    It 'puts a number in its bin, also after the network was saved as <_>' -ForEach 'bif', 'xmlbif', 'net', 'xdsl' {
        $network | Export-BnNetwork "TestDrive:/saved.$_"
        $oldest = $network.Nodes.Where{ $_.Name -eq 'Age' }.Levels[-1]
        $expected = ($network | Get-BnProbability Survived -Given @{ Age = $oldest; Class = '1' }).Probability[0]
        $saved = Import-BnNetwork "TestDrive:/saved.$_" | Get-BnProbability Survived -Given @{ Age = 200.5; Class = 1 }
        [Math]::Abs($saved.Probability[0] - $expected) | Should -BeLessThan 1e-12
    }

    It 'lists what it knows when a name is unknown' {
        { $network | Get-BnProbability Colour -ErrorAction Stop } | Should -Throw "*'Class', 'Sex'*" -ErrorId 'UnknownVariable,*'
        { $network | Get-BnProbability -Given @{ Sex = 'x' } -ErrorAction Stop } | Should -Throw "*'female', 'male'*" -ErrorId 'UnknownLevel,*'
        Get-ErrorId { $network | Get-BnProbability -Given @{ Sex = 'male' } -Do @{ Sex = 'male' } } | Should -Be RepeatedVariable
    }

    It 'refuses past the memory limit, and samples instead' {
        Get-ErrorId { $sprinkler | Get-BnProbability -MemoryLimit 16 } | Should -Be QueryTooLarge
        $sprinkler | Get-BnProbability Rain -MemoryLimit 16 -SampleCount 1000 | Out-String | Should -BeLike '*StandardError*'
    }

    It 'completes variables and levels' {
        foreach ($case in ('-Target Surv', 'Survived'), ('-Given Se', "@{ Sex = 'female' }")) {
            $line = "`$global:completed | Get-BnProbability $($case[0])"
            $global:completed = $network
            (TabExpansion2 $line $line.Length).CompletionMatches[0].CompletionText | Should -BeExactly $case[1]
            Remove-Variable completed -Scope Global
        }
    }
}

Describe 'Get-BnPrediction' {
    It "reads a small file in the network's terms, and ignores the target's column" {
        Set-Content TestDrive:/new.csv 'Survived,Note,Port,Fare,Age,Sex,Class', 'no,x,South,80.5,30,FEMALE,1', 'yes,y,South,80.5,30,female,1.0', ',z,Mars,,,male,3'
        $warning, $rows = $network | Get-BnPrediction Survived TestDrive:/new.csv 3>&1
        "$warning" | Should -BeLike "*'Mars' in 'Port'*"
        $rows.Row | Should -Be 1, 2, 3
        $rows.Actual | Should -Be 'no', 'yes', $null
        $best = $network | Get-BnProbability Survived -Given @{ Port = 'South'; Fare = 80.5; Age = 30; Sex = 'female'; Class = 1 } | Sort-Object Probability -Bottom 1
        $rows[0, 1].Predicted | Should -Be $best.Level, $best.Level
        [Math]::Abs($rows[0].Probability - $best.Probability) | Should -BeLessThan 1e-12
    }

    It 'refuses a file of other columns' {
        Get-ErrorId { $network | Get-BnPrediction Survived $AlarmPath } | Should -Be NodeSetsDiffer
    }

    It 'beats the commonest level in the sample script' {
        $result = & $Samples/Measure-HeldOutAccuracy.ps1 3> $null
        $result.Accuracy | Should -BeGreaterThan $result.Baseline
    }
}

Describe 'Complete-BnDataset' {
    It 'fills every gap and changes no other cell' {
        $filled = $passengers | Complete-BnDataset -Network ($train | Invoke-BnScoreSearch | ConvertTo-BnNetwork -Prior 1 -EM)
        ($filled.Variables.MissingCount | Measure-Object -Sum).Sum | Should -Be 0
        $before, $after = (Get-Lines $passengers), (Get-Lines $filled)
        (0..($before.Count - 1)).Where{ $before[$_] -cne $after[$_] }.Count | Should -Be @($before -match '(^|,)NA(,|$)').Count
    }
}

Describe 'Measure-BnNetwork' {
    It "gives the score search's own BIC" {
        $graph = Invoke-BnScoreSearch $AlarmPath -Score Bic -EdgePenalty 0
        [Math]::Abs(($graph | ConvertTo-BnNetwork | Measure-BnNetwork $AlarmPath).Bic - $graph.Score) | Should -BeLessThan 0.01
    }

    It 'names the rows that a network without a prior rules out' {
        $few, $many = Import-BnDataset $AlarmPath | Split-BnDataset -Fraction 0.05
        { $few | Invoke-BnScoreSearch | ConvertTo-BnNetwork | Measure-BnNetwork $many -ErrorAction Stop 3> $null } | Should -Throw '*rows*-Model Regression*' -ErrorId 'ZeroProbability,*'
    }
}

Describe 'Export-BnNetwork as a page' {
    It 'shows the probabilities given the evidence, and keeps text as text' {
        $odd = 1..40 | ForEach-Object { [pscustomobject] @{ '<b>' = "<script>$($_ % 2)"; Y = "y$($_ % 2)" } } | ConvertTo-BnDataset
        $odd | Invoke-BnScoreSearch | ConvertTo-BnNetwork -Prior 5 | Export-BnNetwork TestDrive:/page.html -Given @{ '<b>' = '<script>1' }
        $page = Get-Content TestDrive:/page.html -Raw
        $page | Should -BeLike '*&lt;b&gt; = &lt;script&gt;1*83.3%*'
        $page | Should -Not -Match '<b>|<script>\d'
        Get-ErrorId { $sprinkler | Export-BnNetwork -Format Bif -Given @{} } | Should -Be InvalidSetting
    }
}
