BeforeDiscovery {
    . $PSScriptRoot/Support.ps1
    $commands = Get-Command -Module FastBns | ForEach-Object { @{ Name = $_.Name } }

    # A block marked "powershell" is runnable as it stands. Those that need other machines or files are marked "ps1".
    $examples = Get-ChildItem (Join-Path $ProjectRoot README.md), (Join-Path $ProjectRoot docs) -Recurse -Filter *.md | Where-Object FullName -NotMatch 'artifacts' | ForEach-Object {
        $page = $_.Name
        $text = Get-Content $_ -Raw
        $blocks = [regex]::Matches($text, '(?s)```powershell\n(.*?)```') | ForEach-Object { $_.Groups[1].Value }
        if (-not $blocks -or $page -notin 'guide.md', 'README.md') { return $blocks | Where-Object { $_ } | ForEach-Object { @{ Page = $page; Code = $_; Quoted = @() } } }

        # These are read from top to bottom, and quote what their commands print.
        $quoted = [regex]::Matches($text, '(?s)```text\n(.*?)```') | ForEach-Object { $_.Groups[1].Value -split '\n\n' }
        @{ Page = $page; Code = -join $blocks; Quoted = $quoted }
    }
}

BeforeAll { . $PSScriptRoot/Support.ps1 }

Describe 'Help' {
    It 'describes <Name>, each of its parameters and no other' -ForEach $commands {
        $help = Get-Help $Name -Full
        $help.Synopsis, "$($help.description.Text)", "$($help.examples.example.code)" | Should -Not -Contain ''
        $parameters = (Get-Command $Name).Parameters.Keys | Where-Object { $_ -notin [Management.Automation.Cmdlet]::CommonParameters } | Sort-Object
        $help.parameters.parameter | Where-Object { "$($_.description.Text)" } | ForEach-Object name | Sort-Object | Should -Be $parameters
        (Select-String -Path (Join-Path $ProjectRoot docs cmdlets "$Name.md") -Pattern '^### -(\w+)').Matches | ForEach-Object { $_.Groups[1].Value } | Sort-Object | Should -Be $parameters
    }

    It 'has an about topic' {
        Get-Help about_FastBns | Should -Match 'READING A GRAPH'
    }

    It 'has every cmdlet in the table of questions' {
        $table = Get-Content (Join-Path $ProjectRoot docs questions.md) -Raw
        (Get-Command -Module FastBns).Name | Where-Object { -not $table.Contains("(cmdlets/$_.md)") } | Should -BeNullOrEmpty
    }

    It 'has no link to a page, a picture or a heading that is not there' {
        function Get-Anchor($File) { (Select-String -LiteralPath $File '^#+ (.*)').Matches.ForEach{ $_.Groups[1].Value.ToLower() -replace '[^\w -]' -replace ' ', '-' } }
        $links = Get-ChildItem (Join-Path $ProjectRoot docs) -Recurse -Filter *.md | ForEach-Object FullName
        $links = Select-String -LiteralPath ($links + (Join-Path $ProjectRoot README.md)) '\]\((?!https?:)([^)#]*)#?([^)]*)\)' -AllMatches
        $links.Count | Should -BeGreaterThan 50
        $broken = foreach ($line in $links) {
            foreach ($link in $line.Matches) {
                $path, $anchor = $link.Groups[1, 2].Value
                $file = $path ? (Join-Path (Split-Path $line.Path) $path) : $line.Path
                if (-not (Test-Path -LiteralPath $file) -or ($anchor -and $anchor -notin (Get-Anchor $file))) { "$($line.Filename): $link" }
            }
        }
        $broken | Should -BeNullOrEmpty
    }

    It 'has an example in <Page> that runs' -ForEach $examples {
        $folder = New-Item -ItemType Directory (Join-Path $TestDrive (New-Guid))
        Copy-Item $Samples $folder -Recurse
        Push-Location $folder
        try {
            $ErrorActionPreference = 'Stop'

            # Each statement prints by itself, as it does at a prompt.
            $statements = [scriptblock]::Create($Code.Replace('./FastBns.psd1', "'$Manifest'")).Ast.EndBlock.Statements
            $shown = -join (& { foreach ($statement in $statements) { . ([scriptblock]::Create($statement.Extent.Text)) 3>$null | Out-String } })
            $shown.Trim().Length + (Get-ChildItem -File).Count | Should -BeGreaterThan 0
            $Quoted | ForEach-Object { ($shown -replace '\s+', ' ').Contains(($_ -replace '\s+', ' ').Trim()) | Should -BeTrue -Because $_ }
        }
        finally { Pop-Location }
    }
}

Describe 'Tab completion' {
    It 'completes <Line>' -ForEach @(
        @{ Line = 'Invoke-PcStable -Collider Ma'; Expected = 'Majority', 'MaxP' }
        @{ Line = 'Invoke-PcStable -Test Fi'; Expected = 'FisherZ' }
        @{ Line = 'Export-BnGraph -Format Gr'; Expected = 'GraphML' }
        @{ Line = 'Import-BnDataset -Encoding win'; Expected = 'windows-1252' }
        @{ Line = '$completed | Test-BnIndependence -X HRB'; Expected = 'HRBP' }
        @{ Line = 'Invoke-PcStable $completed -Required ''HR->CV'; Expected = "'HR->CVP'" }
    ) {
        $global:completed = Import-BnDataset $AlarmPath
        (TabExpansion2 $Line $Line.Length).CompletionMatches.CompletionText | Should -Be $Expected
    }
}

Describe 'The module' {
    It 'has the cmdlet surface that scripts rely on' {
        # Lines may be added to the snapshot. A released one must never change or go.
        Compare-Object (& $PSScriptRoot/Get-Surface.ps1) (Get-Content $PSScriptRoot/Surface.txt) -CaseSensitive | Out-String -Width 200 | Should -BeNullOrEmpty
    }

    It 'has one version in its manifest and its assemblies' {
        [FastBns.BnGraph].Assembly.GetName().Version.ToString(3) | Should -Be "$((Get-Module FastBns).Version)"
    }

    It 'can be imported again and in parallel runspaces, which share one dataset' {
        $alarm = Import-BnDataset $AlarmPath
        Import-Module $Manifest -Force
        $graphs = 1..3 | ForEach-Object -Parallel { Import-Module $using:Manifest; $using:alarm | Invoke-PcStable }
        $graphs | Compare-BnGraph ($alarm | Invoke-PcStable) | ForEach-Object Shd | Should -Be 0, 0, 0
    }

    It 'works beside another CsvHelper and MathNet, and loads Excel, Parquet and layout code only when used' {
        $script = {
            param($Manifest, $AlarmPath, $AddStandIn)
            $ErrorActionPreference = 'Stop'
            # Empty stand-ins with a higher version, which the runtime would prefer if it could see them.
            'CsvHelper', 'MathNet.Numerics' | ForEach-Object { & $AddStandIn "$_, Version=99.0.0.0" }
            Import-Module $Manifest
            (Invoke-PcStable $AlarmPath | Export-BnGraph -Format Csv).Split("`n")[0]
            [Runtime.Loader.AssemblyLoadContext]::GetLoadContext([FastBns.BnGraph].Assembly).Assemblies.ForEach{ $_.GetName().Name } -notlike 'FastBns.*' | Sort-Object
        }
        Invoke-Pwsh -CommandWithArgs "& { $script } @args" $Manifest $AlarmPath $PSScriptRoot/Add-StandIn.ps1 | Should -Be 'From,To,Kind', 'CsvHelper', 'MathNet.Numerics'
    }

    It 'tells an older PowerShell which version it needs' {
        # The manifest's check is what an older shell meets, so it is tried here with a version that is newer still.
        (Import-PowerShellDataFile $Manifest).PowerShellVersion | Should -Be '7.6'
        (Get-Content $Manifest -Raw).Replace("'7.6'", "'99.0'") | Set-Content TestDrive:/FastBns.psd1
        Copy-Item (Join-Path $ProjectRoot FastBns.psm1), (Join-Path $ProjectRoot FastBns.Format.ps1xml) TestDrive:/
        { Import-Module $TestDrive/FastBns.psd1 -ErrorAction Stop } | Should -Throw "*requires a minimum PowerShell version of '99.0'*"
    }

    It 'imports without an error or a helper left over, and leaves nothing when removed' {
        $script = 'Import-Module $args[0]; $Error.Count; [bool] (Get-Command Initialize-BnModule -ErrorAction Ignore); Remove-Module FastBns; @(Get-Module *FastBns* -All).Count'
        Invoke-Pwsh -CommandWithArgs $script $Manifest | Should -Be 0, 'False', 0
    }

    It 'says what to do when it is not built' {
        $folder = New-Item -ItemType Directory TestDrive:/unbuilt
        Copy-Item (Join-Path $ProjectRoot FastBns.*) $folder
        Invoke-Pwsh -CommandWithArgs 'try { Import-Module $args[0] } catch { "$_" }' $folder/FastBns.psd1 | Should -BeLike '*not built yet. Run ./build.ps1 Build*'
    }

    It 'says what to do when the shell holds the loader of another build' {
        $script = {
            param($Manifest, $AddStandIn)
            & $AddStandIn 'FastBns.Loader, Version=1.0.0.0'
            try { Import-Module $Manifest } catch { "$_" }
        }
        Invoke-Pwsh -CommandWithArgs "& { $script } @args" $Manifest $PSScriptRoot/Add-StandIn.ps1 | Select-Object -First 1 | Should -BeLike '*start a new shell*'
    }

    It 'credits every library that it ships' {
        $notices = Get-Content (Join-Path $ProjectRoot THIRD-PARTY-NOTICES.md) -Raw
        (Get-ChildItem (Join-Path $ProjectRoot lib) -File).Name -notlike 'FastBns.*' | ForEach-Object { $notices | Should -BeLike "*$_*" }
    }
}
