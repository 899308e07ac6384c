BeforeAll {
    . $PSScriptRoot/Support.ps1
    $dag = New-BnGraph 'Age->Smoker', 'Age->Weight', 'Smoker->Weight'
    $sprinkler = Import-BnNetwork $Samples/sprinkler.bif
    $truth = $sprinkler.Edges | New-BnGraph
    $rows = $sprinkler | New-BnSample -Count 3000 -Seed 1
    $marked = New-BnGraph 'A -> B <-> C o-> D o-o E -- F'

    # Each of the paths behind X can be blocked at either of two nodes, so there are 2^40 minimal sets.
    $ladder = New-BnGraph @('X->Y'; 1..40 | ForEach-Object { "X <- A$_ -> B$_ -> Y" })
}

Describe 'Drawing' {
    It 'lets Pester find an edge by its text, and only one that is there' {
        $dag.Edges | Should -Contain 'Age -> Smoker'
        $dag.Edges | Should -Not -Contain 'Smoker -> Age'
        { $dag.Edges | Should -Not -Contain 'Age -> Smoker' } | Should -Throw
        { $dag.Edges | Should -Contain 'Age -- Smoker' } | Should -Throw
        $marked.Edges | Should -Contain 'C <-> B'
        ($rows | Invoke-PcStable).Edges | Should -Contain 'Rain -> WetGrass'
        ($rows | Invoke-BnBootstrap -Count 3).Edges | Should -Contain 'Rain -> WetGrass'
    }

    It 'takes objects, the rows of a file and pasted text' {
        Get-EdgeText ($marked.Edges | ConvertTo-Csv | ConvertFrom-Csv | New-BnGraph) | Should -Be (Get-EdgeText $marked)
        Get-EdgeText (New-BnGraph @{ From = 'a->b'; To = 'c' }) | Should -Be 'a->b -> c'
        Get-EdgeText (New-BnGraph '[Age][Smoker|Age][Weight|Age:Smoker]') | Should -Be (Get-EdgeText $dag)
        Get-EdgeText (($marked | Export-BnGraph -Format Dagitty) -split '\n' | New-BnGraph) | Should -Be (Get-EdgeText $marked)
        (New-BnGraph 'dag { U [latent] U -> X }' -Node Z).Nodes | Should -Be 'Z', 'U', 'X'
    }

    It 'leaves the original as it was' {
        Get-EdgeText ($dag | Edit-BnGraph -Remove 'Age--Smoker' -Reverse 'Smoker->Weight' -Add 'Sex->Age') |
            Should -Be 'Age -> Weight, Sex -> Age, Weight -> Smoker'
        Get-EdgeText $dag | Should -Be 'Age -> Smoker, Age -> Weight, Smoker -> Weight'
    }

    It 'refuses a cycle with its path, and goes on to the next graph' {
        $results = $dag, (New-BnGraph 'Age->Weight') | Edit-BnGraph -Reverse 'Age->Weight' 2>&1
        "$($results[0])" | Should -BeLike '*Age -> Smoker -> Weight -> Age*'
        Get-EdgeText $results[1] | Should -Be 'Weight -> Age'
    }

    It 'selects by wildcard and relation' {
        ($ladder | Select-BnGraph 'A4*' -Relation None).Nodes | Should -Be 'A4', 'A40'
        ($truth | Select-BnGraph Rain Parents).Nodes | Should -Be 'Cloudy', 'Rain'
        Get-ErrorId { $truth | Select-BnGraph 'Snow*' } | Should -Be UnknownVariable
    }

    It 'completes a name after an arrow' {
        $global:completed = $dag
        $line = '$global:completed | Edit-BnGraph -Remove ''Age->S'
        (TabExpansion2 $line $line.Length).CompletionMatches.CompletionText | Should -Be "'Age->Smoker'"
        Remove-Variable completed -Scope Global
    }
}

Describe 'Asking' {
    It 'gives the best set, and the smallest' {
        $edited = $dag | Edit-BnGraph -Add 'Sex->Weight'
        ($edited | Get-BnAdjustmentSet -Treatment Smoker -Outcome Weight).Variables | Should -Be 'Age', 'Sex'
        $edited | Get-BnAdjustmentSet Smoker Weight -Minimal | Out-String | Should -Match 'Smoker +Weight +\{Age\}'
        ($edited | Get-BnAdjustmentSet Smoker Weight | ConvertTo-Csv | ConvertFrom-Csv).Variables | Should -Be 'Age, Sex'
    }

    It 'says what prevents a set' {
        "$($dag | Get-BnAdjustmentSet Smoker Weight -Unobserved Age 2>&1)" | Should -BeLike '*Smoker <- Age -> Weight*'
        "$($dag.ToCpdag() | Get-BnAdjustmentSet Smoker Weight 2>&1)" | Should -BeLike '*Smoker -- Weight*'
    }

    It 'streams more minimal sets than could be listed' {
        $sets = $ladder | Get-BnAdjustmentSet X Y -Minimal | Select-Object -First 5
        @($sets.ForEach{ "$_" } | Sort-Object -Unique).Count | Should -Be 5
    }

    It 'stops listing when the pipeline is stopped' {
        $seen = [Collections.Concurrent.ConcurrentBag[int]]::new()
        $list = { param($Graph, $Seen) $Graph | Get-BnAdjustmentSet X Y -Minimal | ForEach-Object { $Seen.Add(1) } }
        $run = Start-Shell $list $ladder, $seen
        Wait-Until { $seen.Count -gt 0 }
        $run.Shell.Stop()
        $run.Shell.InvocationStateInfo.State | Should -Be Stopped
    }

    It 'shows an open path' {
        ($truth | Test-BnSeparation Rain Sprinkler -Given Cloudy).Separated | Should -BeTrue
        $truth | Test-BnSeparation Rain Sprinkler -Given Cloudy, WetGrass | Out-String -Width 200 |
            Should -Match 'False +Rain -> WetGrass <- Sprinkler'
    }

    It 'passes the true graph without a warning, and fails one that lacks an edge' {
        ($truth | Test-BnGraph -Dataset $rows -WarningAction Stop).Holds | Should -Be (, $true * 5)
        $failed = $truth | Edit-BnGraph -Remove 'Cloudy->Rain' | Test-BnGraph -Dataset $rows | Where-Object Holds -eq $false
        $failed[0].X, $failed[0].Y | Sort-Object | Should -Be 'Cloudy', 'Rain'
    }

    It 'gives evidence for a graph from a file of another tool' {
        $truth | Export-BnGraph TestDrive:/truth.dagitty
        (Import-BnGraph TestDrive:/truth.dagitty | Get-BnEvidence -Dataset $rows -X Rain -Y Sprinkler).Given | Should -Be 'Cloudy'
        $truth | Get-BnEvidence -Dataset $rows | Out-String -Width 200 | Should -Match 'Rain +WetGrass +-> .*as the edge says'
        Get-ErrorId { $truth | Get-BnEvidence } | Should -Be NoEvidence
    }

    It '<Command> refuses an edge that it cannot take, by name' -ForEach @(
        @{ Command = 'Test-BnSeparation'; Arguments = @{ X = 'Rain'; Y = 'Cloudy' } }
        @{ Command = 'Get-BnAdjustmentSet'; Arguments = @{ Treatment = 'Rain'; Outcome = 'Cloudy' } }
        @{ Command = 'Test-BnGraph'; Arguments = @{} }
        @{ Command = 'Get-BnEvidence'; Arguments = @{} }
        @{ Command = 'ConvertTo-BnNetwork'; Arguments = @{} }
    ) {
        $circled = $rows | Invoke-PcStable | Edit-BnGraph -Add 'Rain o-> WetGrass'
        "$($circled | & $Command @Arguments 2>&1)" | Should -BeLike "*'Rain o-> WetGrass'*"
    }
}

Describe '-KnowledgePath' {
    BeforeAll { Set-Content TestDrive:/order.txt '/knowledge', 'addtemporal', '1 Rain', '2 Cloudy Sprinkler WetGrass' }

    It 'gives <_> the graph of the same tiers' -ForEach 'Invoke-PcStable', 'Invoke-BnScoreSearch', 'Invoke-BnBootstrap' {
        $graph = $rows | & $_ -KnowledgePath TestDrive:/order.txt
        $graph.Edges | Should -Contain 'Rain -> Cloudy'
        Get-EdgeText $graph | Should -Be (Get-EdgeText ($rows | & $_ -Tier Rain, *))
    }

    It 'refuses a missing file, and tiers in two places' {
        Get-ErrorId { $rows | Invoke-PcStable -KnowledgePath TestDrive:/absent.txt } | Should -Be FileNotFound
        Get-ErrorId { $rows | Invoke-PcStable -KnowledgePath TestDrive:/order.txt -Tier Rain, * } | Should -Be InvalidSetting
    }
}
