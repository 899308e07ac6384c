BeforeAll {
    . $PSScriptRoot/Support.ps1
    $Cases = Join-Path $ProjectRoot tests Support Cases
    $lossy = Invoke-BnScoreSearch $Cases/pruned.csv -Tier ('A', 'B', 'C', 'D', 'E'), 'T', 'Y' | ConvertTo-BnNetwork -WarningAction Ignore
    function Get-Warning([scriptblock] $Command) { & $Command 3>&1 | Where-Object { $_ -is [Management.Automation.WarningRecord] } | ForEach-Object Message }
}

Describe 'What fitting lost' {
    It 'is said once in a query, also after the network was saved as <_>' -ForEach 'bif', 'xmlbif', 'net', 'xdsl' {
        $lossy | Export-BnNetwork "TestDrive:/lossy.$_"
        $saved = Import-BnNetwork "TestDrive:/lossy.$_"
        "$($saved.DroppedEdges)" | Should -Be "$($lossy.DroppedEdges)"
        $warnings = @(Get-Warning { $saved | Get-BnProbability Y -Do @{ T = 1 } })
        $warnings | Should -HaveCount 1
        $warnings[0] | Should -BeLike '*T -> Y*'
    }

    It 'stands on the page, as text' {
        @(Get-Warning { $lossy | Export-BnNetwork TestDrive:/lossy.html -Do @{ T = 1 } }) | Should -HaveCount 1
        Get-Content TestDrive:/lossy.html -Raw | Should -BeLike '*<p class="warning"*T -&gt; Y*'
        Import-BnNetwork $Samples/sprinkler.bif | Export-BnNetwork -Format Html | Should -Not -BeLike '*class="warning"*'
    }
}

Describe 'Measure-BnNetwork' {
    It 'names the columns that it leaves out, in a dataset and in a file' {
        $data = Import-BnDataset $Cases/sprinkler.csv
        $edited = Import-BnGraph $Cases/edited-edges.csv | ConvertTo-BnNetwork $data
        foreach ($source in $data, "$Cases/sprinkler.csv") {
            Get-Warning { $edited | Measure-BnNetwork $source } | Should -BeLike "*lacks 'Slippery'*"
        }
        $edited | Measure-BnNetwork $data -WarningAction Ignore | Out-String | Should -Match 'edited-edges +4 '
    }

    It 'is quiet about the IDs that an import leaves out' {
        $network = Invoke-BnScoreSearch $Samples/passengers.csv -WarningAction Ignore | ConvertTo-BnNetwork -Prior 1
        Get-Warning { $network | Measure-BnNetwork $Samples/passengers.csv } | Should -BeNullOrEmpty
    }
}

Describe 'The check of the data' {
    It 'reaches the user of <_>' -ForEach 'Invoke-PcStable', 'Invoke-BnScoreSearch', 'Invoke-BnBootstrap' {
        $learner = $_
        Get-Warning { & $learner $Cases/sum.csv } | Should -BeLike "*'total' (by 'a', 'b', 'c', 'd')*"
    }

    It 'is matched by a test that says when it saw only straight lines' {
        Test-BnIndependence $Cases/ushape.csv -X X -Y Y | Out-String | Should -BeLike '*True (linear)*'
    }
}
