BeforeAll {
    . $PSScriptRoot/Support.ps1
    $pag = New-BnGraph 'Cloudy o-> Rain <-o Sprinkler', 'Rain -> WetGrass'
    $sprinkler = Import-BnNetwork $Samples/sprinkler.bif
    $rows = $sprinkler | New-BnSample -Count 500 -Seed 1
}

Describe 'A PAG' {
    It 'shows what its edges mean, and other graphs do not' {
        $pag.Edges | Out-String -Width 100 | Should -Match 'Cloudy +o-> +Rain +Rain does not cause Cloudy'
        'From,To,Kind,Confidence', 'A,B,o->,0.9' | Set-Content TestDrive:/voted.csv
        (Import-BnGraph TestDrive:/voted.csv).Edges | Out-String -Width 100 | Should -Match '0.90 +B does not cause A'
        (New-BnGraph 'A <-> B').Edges | Out-String | Should -Not -Match 'Meaning'
    }

    It 'is compared with a network, its file or a graph' {
        $truth = New-BnGraph 'Rain o-o Cloudy o-o Sprinkler -> WetGrass <- Rain'
        $sprinkler, "$Samples/sprinkler.bif", ($sprinkler.Edges | New-BnGraph) | ForEach-Object {
            ($truth | Compare-BnGraph $_ -AsPag).Shd | Should -Be 0
            "$(($pag | Edit-BnGraph -Add 'Sprinkler -> Rain' | Compare-BnGraph $_ -AsPag).FalseArrows)" | Should -Be 'Sprinkler -> Rain'
        }
        $truth | Compare-BnGraph $sprinkler -AsPag | Out-String -Width 100 | Should -Match 'WrongMarks +FalseArrows'
        Get-ErrorId { $truth | Compare-BnGraph $sprinkler -AsPag -AsCpdag } | Should -Be InvalidSetting
        "$($truth | Edit-BnGraph -Add 'WetGrass -> Slippery' | Compare-BnGraph $sprinkler 3>&1)" | Should -BeLike '*Add -AsPag*'
    }

    It 'stays one through edits, until its edges are drawn anew' {
        $edited = $pag | Edit-BnGraph -Add 'Cloudy -> Rain', 'Sprinkler -> Rain'
        $edited.IsPag | Should -BeTrue
        Get-ErrorId { $edited | Get-BnAdjustmentSet Cloudy Rain } | Should -Be NoAdjustmentSet
        "$($edited | Export-BnGraph -Format Csv 3>&1)" | Should -BeLike '*cannot say that this is a PAG*'
        (New-BnGraph $edited.Edges | Get-BnAdjustmentSet Cloudy Rain).Variables | Should -Be Sprinkler
    }

    It 'makes no network' {
        "$($pag | ConvertTo-BnNetwork -Dataset $rows 2>&1)" | Should -BeLike '*is a PAG*Invoke-BnScoreSearch*'
        "$($rows | Measure-BnPrediction -Target Rain -Graph $pag 2>&1)" | Should -BeLike '*is a PAG*'
    }
}
