BeforeAll {
    . $PSScriptRoot/Support.ps1
    $Cases = Join-Path $ProjectRoot tests Support Cases
    $plant = Import-BnDataset $Samples/plant.csv
    $graph = $plant | Invoke-BnScoreSearch -Robust -Tier ('Ambient', 'Load', 'Shift'), ('Temperature', 'Vibration'), ('Wear', 'Yield')
    $network = $graph | ConvertTo-BnNetwork
}

Describe 'ConvertTo-BnNetwork' {
    It 'fits regressions to a robust graph, and tables to any other, unless told otherwise' {
        $network.Settings.Model | Should -Be Regression
        ($graph | ConvertTo-BnNetwork -Model Table 3> $null).Nodes.IsContinuous | Should -Not -Contain $true
        $plain = $plant | Invoke-BnScoreSearch 3> $null
        ($plain | ConvertTo-BnNetwork 3> $null).Nodes.IsContinuous | Should -Not -Contain $true
        ($plain | ConvertTo-BnNetwork -Robust 3> $null).Nodes.IsContinuous | Should -Contain $true
    }

    It 'keeps the arrows that a table drops, so -Do finds the effect' {
        $fitted = Invoke-BnScoreSearch $Cases/pruned.csv -Tier ('A', 'B', 'C', 'D', 'E'), 'T', 'Y' | ConvertTo-BnNetwork -Model Regression
        $fitted.DroppedEdges | Should -BeNullOrEmpty
        $means = 0, 1 | ForEach-Object { ($fitted | Get-BnDistribution Y -Do @{ T = $_ }).Mean }
        [Math]::Abs($means[1] - $means[0] - 1) | Should -BeLessThan 0.15
    }
}

Describe 'A regression network' {
    It 'reads a range in each of its spellings' {
        $means = (25..30), (25, 30), '25..30', '[25, 30]' | ForEach-Object { ($network | Get-BnDistribution Temperature -Given @{ Ambient = $_ }).Mean }
        $means | Select-Object -Unique | Should -HaveCount 1
        $means[0] | Should -BeGreaterThan ($network | Get-BnDistribution Temperature).Mean
    }

    It 'refuses a range in -Do, and the distribution of a category' {
        Get-ErrorId { $network | Get-BnDistribution Yield -Do @{ Load = 40..60 } } | Should -Not -BeNullOrEmpty
        Get-ErrorId { $network | Get-BnDistribution Shift } | Should -Be NotAMeasurement
    }

    It 'predicts a number with an interval, and every level of a category' {
        $numbers = $network | Get-BnPrediction Yield $plant
        $numbers[0].Predicted | Should -BeOfType double
        $held = $numbers.Where{ $_.Lower -le $_.Actual -and $_.Actual -le $_.Upper }.Count / $numbers.Count
        [Math]::Abs($held - 0.95) | Should -BeLessThan 0.03
        $shift = ($network | Get-BnPrediction Shift $plant)[0]
        [Math]::Abs($shift.Probabilities['day'] + $shift.Probabilities['night'] - 1) | Should -BeLessThan 1e-12
    }

    It 'fills a gap with the number that it predicts' {
        Set-Content TestDrive:/gap.csv 'Ambient,Load,Shift,Temperature,Vibration,Wear,Yield', '18,56,night,59.4,3.1,0,', '20,51,day,66.4,2.6,0,90'
        $filled = Complete-BnDataset TestDrive:/gap.csv -Network $network | Export-BnDataset | ConvertFrom-Csv
        [Math]::Abs($filled[0].Yield - ($network | Get-BnPrediction Yield TestDrive:/gap.csv)[0].Predicted) | Should -BeLessThan 0.01
    }

    It 'opens from JSON with the same likelihood and the same sample' {
        $network | Export-BnNetwork TestDrive:/plant.json -WarningVariable warned
        $warned | Should -BeNullOrEmpty
        $saved = Import-BnNetwork TestDrive:/plant.json
        ($saved | Measure-BnNetwork $plant).LogLikelihood | Should -Be ($network | Measure-BnNetwork $plant).LogLikelihood
        $saved | New-BnSample -Count 20 -Seed 1 | Export-BnDataset | Should -Be ($network | New-BnSample -Count 20 -Seed 1 | Export-BnDataset)
    }

    It 'is saved as <_> in bins, with a warning' -ForEach 'bif', 'xmlbif', 'net', 'xdsl' {
        $network | Export-BnNetwork "TestDrive:/plant.$_" -WarningVariable warned 3> $null
        $warned | Should -BeLike '*bins*.json*'
        $binned, $whole = (Import-BnNetwork "TestDrive:/plant.$_"), $network | ForEach-Object { , ($_ | Get-BnProbability Yield).Probability }
        0..3 | ForEach-Object { [Math]::Abs($binned[$_] - $whole[$_]) | Should -BeLessThan 0.03 }
    }

    It 'has its means on the page' {
        $mean = ($network | Get-BnDistribution Ambient).Mean.ToString('0.00', [cultureinfo]::InvariantCulture)
        $network | Export-BnNetwork -Format Html | Should -BeLike "*$mean*"
    }

    It 'completes a measurement with a number that -Do takes' {
        $global:completed = $network
        $line = '$global:completed | Get-BnDistribution Yield -Do Loa'
        $text = (TabExpansion2 $line $line.Length).CompletionMatches[0].CompletionText
        Remove-Variable completed -Scope Global
        ($network | Get-BnDistribution Load -Do (Invoke-Expression $text)).StandardDeviation | Should -Be 0
    }
}

Describe 'Measure-BnPrediction' {
    It 'beats a guess without parents, for a measurement and for a category' {
        $ofYield, $ofShift = 'Yield', 'Shift' | ForEach-Object { $plant | Measure-BnPrediction -Target $_ -Folds 3 }
        $ofYield.Rmse | Should -BeLessThan ($ofYield.BaselineRmse / 2)
        $ofYield.Auc | Should -BeNullOrEmpty
        $ofShift.LogLoss | Should -BeLessThan $ofShift.BaselineLogLoss
        $ofShift.Predictions | Should -HaveCount 800
    }

    It 'warns of a graph that has seen the held-out rows' {
        $null = $plant | Measure-BnPrediction -Target Yield -Graph $graph -WarningVariable warned 3> $null
        $warned | Should -BeLike '*held-out*'
    }
}
