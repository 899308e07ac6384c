BeforeAll {
    . $PSScriptRoot/Support.ps1
    $WarningPreference = 'SilentlyContinue'
    Copy-Item $Samples TestDrive:/ -Recurse
    Push-Location $TestDrive

    function Get-PageText([string] $Page) { [Net.WebUtility]::HtmlDecode($Page -replace '<[^>]+>') }
    function Get-Script([string] $Page) { [Net.WebUtility]::HtmlDecode([regex]::Match($Page, '(?s)<pre>(.*)</pre>').Groups[1].Value) }
}

AfterAll { Pop-Location }

Describe 'Export-BnReport' {
    It 'has the size and gaps of the data, and the warnings of every step' {
        $data = Import-BnDataset samples/passengers.csv -WarningVariable warned
        $text = Get-PageText ($data | Invoke-PcStable -Robust | Export-BnReport -Target Survived -Count 20)
        $text | Should -BeLike '*passengers has 1,200 rows and 6 columns. It has 177 gaps*'
        $warned | Should -HaveCount 3
        $warned | ForEach-Object { $text.Contains("$_".Replace("$TestDrive$([IO.Path]::DirectorySeparatorChar)", '')) | Should -BeTrue }
        $text | Should -BeLike '*found in 20 of 20 resamples*Changing Sex from female to male lowers the chance of Survived = yes*'
        $text | Should -Not -BeLike "*$TestDrive*"
    }

    It "gives each file of a pipeline its own warnings and script" {
        $pages = Invoke-PcStable samples/passengers.csv, samples/survey.csv | Export-BnReport -Target Age -Count 0
        $pages[0] | Should -BeLike '*PassengerId*'
        $pages[1] | Should -Not -BeLike '*passenger*'
        Get-Script $pages[1] | Should -BeLike "*Invoke-PcStable -LiteralPath 'samples/survey.csv'*"
    }

    It 'has a script that makes the same page, after <Name>' -ForEach @(
        @{
            Name = 'options for reading and tiers'
            Make = {
                Import-BnDataset samples/passengers.csv -ExcludeColumn Name, Port -Bins @{ Age = 18, 40.5 } -Delimiter ',' -Encoding utf8 |
                    Invoke-PcStable -Alpha 1e-5 -Robust:$false -Tier (, ('Age', 'Sex')) -Threads 1 -TimeLimit 600 |
                    Export-BnReport -Target Survived -Count 5 -Relation Parents, Children
            }
        }
        @{
            Name = 'a split, and edges as objects'
            Make = {
                $second = (Split-BnDataset samples/plant.csv -Fraction 0.3)[1]
                $required = [pscustomobject] @{ From = 'Shift'; To = 'Wear' }, (New-BnGraph 'Load->Yield').Edges[0]
                $second | Invoke-BnScoreSearch -Required $required | Export-BnReport -Target Yield -Count 5 -Seed -4
            }
        }
        @{
            Name = 'a drawing and an edit'
            Make = {
                'Sex->Survived', 'Class->Survived' | New-BnGraph | Edit-BnGraph -Add 'Age->Class' |
                    Export-BnReport -Target Class -Dataset (Get-Item samples/passengers.csv)
            }
        }
        @{
            Name = 'a draw without a seed, and a bootstrap'
            Make = { Import-BnNetwork samples/sprinkler.bif | New-BnSample 500 | Invoke-BnBootstrap -Count 5 | Export-BnReport -Target Rain }
        }
        @{
            Name = 'a stored graph'
            Make = { Import-BnGraph samples/alarm.baseline.json | Export-BnReport -Target CVP -Dataset samples/alarm.csv -Count 2 }
        }
        @{
            Name = 'lags'
            Make = {
                Import-BnDataset samples/counters.csv -TimeColumn Time | Invoke-PcStable -Lag 2 | Export-BnReport -Target Db -Count 2
            }
        }
        @{
            Name = 'names that look like code'
            Make = {
                $names = "a'; throw 1; '", "b$([char] 0x2019)`$(throw 2)", "c`t`"`$(throw 3)"
                $rows = 1..90 | ForEach-Object { [pscustomobject] [ordered] @{ $names[0] = $_ % 2; $names[1] = $_ % 3; $names[2] = $_ % 6 } }
                $rows | Export-Csv -LiteralPath "it's [odd].csv"
                Import-BnDataset -LiteralPath "it's [odd].csv" -Delimiter ',' | Invoke-PcStable -Tier $names |
                    Export-BnReport -Target $names[2] -Count 2
            }
        }
    ) {
        $ErrorActionPreference = 'Stop'
        $page = & $Make
        $script = Get-Script $page
        $script | Should -Not -Match '#|Threads'
        & ([scriptblock]::Create($script)) | Should -BeExactly $page
    }

    It "keeps a learner's warning on every page that is made from its graph" {
        $graph = Invoke-BnScoreSearch samples/counters.csv
        $graph.Warnings | Should -BeLike 'The rows are not independent*'
        $edited = $graph | Export-BnGraph stored.json -PassThru | Edit-BnGraph
        @(
            $graph | Select-BnGraph Db | Export-BnGraph -Format Html
            $edited | Export-BnGraph -Format Html
            $edited | ConvertTo-BnNetwork -Model Regression | Export-BnNetwork -Format Html
            Import-BnGraph stored.json | Edit-BnGraph | Export-BnReport -Target Db -Dataset samples/counters.csv
        ) -like '*class="warning"*The rows are not independent*' | Should -HaveCount 4
    }

    It 'says what its script cannot make' {
        $data = Import-Csv samples/plant.csv | ConvertTo-BnDataset -Name plant
        $script = Get-Script ((New-BnGraph 'Load->Wear').ToCpdag() | Export-BnReport -Target Wear -Dataset $data)
        $script | Should -BeLike "*`$data = `$rows | ConvertTo-BnDataset -Name 'plant'*"
        $script | Should -BeLike '*# No cmdlet of FastBns made $graph*'
    }

    It 'warns that filled gaps pass for observed values' {
        $data = Import-BnDataset samples/passengers.csv
        $filled = $data | Complete-BnDataset -Network ($data | Invoke-BnScoreSearch | ConvertTo-BnNetwork -Prior 1)
        New-BnGraph 'Age->Survived' | Export-BnReport -Target Age -Dataset $filled | Should -BeLike '*filled the gaps with guesses*'
    }

    It 'writes a file as the other writers do, and keeps the old one after an error' {
        $graph = Invoke-BnScoreSearch samples/plant.csv
        $graph | Export-BnReport none.html Yield -WhatIf
        'none.html' | Should -Not -Exist
        $graph | Export-BnReport one.html Yield -Count 0 -PassThru | Should -Be $graph
        $before = Get-Content one.html -Raw
        $before | Should -BeLike '*was not learned again from resamples*'
        Get-ErrorId { $graph | Export-BnReport one.html Yield -NoClobber } | Should -Be NoClobber
        Get-ErrorId { $graph | Export-BnReport one.html Yeild } | Should -Be UnknownVariable
        Get-ErrorId { New-BnGraph 'A->B' | Export-BnReport one.html A } | Should -Be NoEvidence
        Get-Content one.html -Raw | Should -BeExactly $before
        $graph | Export-BnReport one.pdf Yield -Count 0 -WarningVariable warned
        "$warned" | Should -BeLike '*writes no .pdf*'
    }

    It 'stops on Ctrl+C, and leaves no file' {
        $run = Start-Shell { param($Path, $Out) Invoke-PcStable $Path | Export-BnReport $Out HR -Count 100000000 } $AlarmPath, "$TestDrive/stopped.html"
        Wait-Until { $run.Shell.Streams.Progress.StatusDescription -contains 'Learning from resamples' }
        $run.Shell.Stop()
        Get-ChildItem $TestDrive -Force -Filter *stopped* | Should -BeNullOrEmpty
    }
}
