BeforeAll {
    . $PSScriptRoot/Support.ps1
    $passengers = Import-BnDataset $Samples/passengers.csv -WarningAction Ignore
}

Describe '-Robust' {
    It 'shows its settings, and yields to any given beside it' {
        $settings = ($passengers | Invoke-PcStable -Robust).Settings
        $settings.Robust, $settings.Test, $settings.DegreesOfFreedom, $settings.Alpha, $settings.Collider | Should -Be $true, 'Mixed', 'Expected', 0.005, 'Conservative'
        $settings = ($passengers | Invoke-PcStable -Robust -Test GSquared -DegreesOfFreedom Adjusted -Alpha 0.05 -Collider Sepset).Settings
        $settings.Test, $settings.DegreesOfFreedom, $settings.Alpha, $settings.Collider | Should -Be 'GSquared', 'Adjusted', 0.05, 'Sepset'
    }

    It 'is named by one warning without it, and gives none itself' {
        $null = $passengers | Invoke-PcStable -WarningVariable warnings -WarningAction SilentlyContinue
        $warnings | Should -HaveCount 1
        $warnings | Should -BeLike "*bins of 'Age', 'Fare'*-Robust*"
        $null = $passengers | Invoke-PcStable -Robust -WarningVariable warnings
        $warnings | Should -BeNullOrEmpty
    }

    It 'tests a pair on its values' {
        ($passengers | Test-BnIndependence -X Age -Y Fare -Given Class -Robust).Test | Should -Be 'Mixed'
        "$($passengers | Test-BnIndependence -X Age -Y Sex 3>&1 | Select-Object -First 1)" | Should -BeLike "*bins of 'Age'.*"
    }

    It 'subsamples in a bootstrap, whose checkpoint a plain run refuses' {
        ($passengers | Invoke-BnBootstrap -Robust -Count 3 -CheckpointPath TestDrive:/c.json).Bootstrap.Subsample | Should -Be 0.8
        Get-ErrorId { $passengers | Invoke-BnBootstrap -Count 3 -Subsample 0.8 -Test Mixed -DegreesOfFreedom Expected -Alpha 0.005 -Collider Conservative -CheckpointPath TestDrive:/c.json } |
            Should -Be 'CheckpointMismatch'
    }

    It 'keeps strengths in JSON, and explains the saved graph from its data' {
        $graph = $passengers | Invoke-PcStable -Robust | Export-BnGraph TestDrive:/g.json -PassThru
        $saved = Import-BnGraph TestDrive:/g.json
        $saved.Edges.Strength | Should -Be $graph.Edges.Strength
        ($saved | Get-BnEvidence -X Sex -Y Survived -Dataset $passengers).Trend | Should -Be 'Sex = male goes with Survived = no when Age and Class are held fixed'
    }

    It "puts each edge's evidence on the page" {
        $passengers | Invoke-PcStable -Robust | Export-BnGraph -Format Html | Should -Match 'data-evidence="In the data, Sex = male goes with Survived = no when Age and Class are held fixed\.&#xA;No other columns[^"]*strength is 0\.\d\d'
    }
}

Describe 'Wildcards in prior knowledge' {
    It 'stand for every match but the variable itself' {
        $graph = $passengers | Invoke-PcStable -Robust -Forbidden '*->Class' -Required @{ From = 'S?x'; To = 'P*' }
        $graph.Settings.Forbidden | Should -HaveCount 5
        $graph.Edges.Where{ $_.To -eq 'Class' } | Should -BeNullOrEmpty
        Get-EdgeText $graph | Should -BeLike '*Sex -> Port*'
    }

    It 'must match something' {
        Get-ErrorId { $passengers | Invoke-PcStable -Forbidden 'Lab*->Age' } | Should -Be 'UnknownVariable'
    }
}
