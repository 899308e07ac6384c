BeforeDiscovery {
    $hasGraphviz = [bool] (Get-Command dot -ErrorAction Ignore)
    $hasNetworkx = (Get-Command python3 -ErrorAction Ignore) -and (python3 -c 'import networkx; print(1)' 2>$null)
    $hasBnlearn = (Get-Command Rscript -ErrorAction Ignore) -and (Rscript -e 'library(bnlearn); cat(1)' 2>$null)
    $hasMermaid = [bool] $env:FASTBNS_NODE_MODULES
}

BeforeAll {
    . $PSScriptRoot/Support.ps1
    $graph = Invoke-PcStable $AlarmPath
    $names = '</script>', 'a"b\', '=1+1', 'end', '温度', 'two words', '\N', '&amp;', '%1', 'alone'
    $edges = 0..7 | ForEach-Object { @{ from = $names[$_]; to = $names[$_ + 1]; kind = $_ % 2 ? 'Directed' : 'Undirected' } }
    @{ format = 'FastBns.Graph'; version = 1; name = 'odd "one"\'; nodes = $names; edges = $edges } | ConvertTo-Json | Set-Content TestDrive:/odd.json
    $odd = Import-BnGraph TestDrive:/odd.json
}

Describe 'Export-BnGraph' {
    BeforeEach { Push-Location (New-Item -ItemType Directory (Join-Path $TestDrive (New-Guid))) }
    AfterEach { Pop-Location }

    It 'takes the format <Format> from the extension <Extension>' -ForEach @(
        @{ Extension = 'gv'; Format = 'Dot' }, @{ Extension = 'JSON'; Format = 'Json' }, @{ Extension = 'graphml'; Format = 'GraphML' }
        @{ Extension = 'csv'; Format = 'Csv' }, @{ Extension = 'mmd'; Format = 'Mermaid' }, @{ Extension = 'tetrad'; Format = 'Tetrad' }
        @{ Extension = 'svg'; Format = 'Svg' }, @{ Extension = 'html'; Format = 'Html' }
    ) {
        $odd | Export-BnGraph "g.$Extension" | Should -BeNullOrEmpty
        Get-Content "g.$Extension" -Raw | Should -BeExactly (($odd | Export-BnGraph -Format $Format) + "`n")
    }

    It 'honours -WhatIf, -NoClobber, -Force and -PassThru' {
        $graph | Export-BnGraph g.dot -WhatIf
        Get-ChildItem -Force | Should -BeNullOrEmpty
        Set-Content g.dot old
        Get-ErrorId { $graph | Export-BnGraph g.dot -NoClobber -Force } | Should -Be NoClobber
        (Get-Item g.dot).IsReadOnly = $true
        Get-ErrorId { $graph | Export-BnGraph g.dot } | Should -Be ReadOnlyFile
        Get-Content g.dot | Should -Be old
        $graph | Export-BnGraph g.dot -Force -PassThru | Should -Be $graph
        Get-Content g.dot -First 1 | Should -BeLike 'digraph*'
        (Get-ChildItem -Force).IsReadOnly | Should -Be $true
    }

    It 'never lets one graph overwrite another' {
        Get-ErrorId { $graph, $odd | Export-BnGraph both.json } | Should -Be PathAlreadyWritten
        (Import-BnGraph both.json).Name | Should -Be alarm
        $graph, $odd | Export-BnGraph -Path { "$($_.Nodes.Count).json" }
        (Import-BnGraph 10.json, 37.json).Name | Should -Be $odd.Name, alarm
    }

    It 'says when the folder is missing, and writes a literal name' {
        Get-ErrorId { $graph | Export-BnGraph no/such/g.dot } | Should -Be CannotWrite
        $graph | Export-BnGraph -LiteralPath 'g[1].csv'
        ($graph | Compare-BnGraph 'g[1].csv').Shd | Should -Be 0
    }

    It 'writes DOT in which Graphviz shows every name as it is' -Skip:(-not $hasGraphviz) {
        $odd | Export-BnGraph g.dot
        dot -Tjson g.dot -o drawn.json
        $drawn = Get-Content drawn.json -Raw | ConvertFrom-Json
        $drawn.objects._ldraw_.text | Where-Object { $_ } | Should -BeExactly $names
        $drawn.edges.Count, @($drawn.edges.dir -eq 'none').Count | Should -Be 8, 4
    }

    It 'writes GraphML that networkx reads' -Skip:(-not $hasNetworkx) {
        $odd | Export-BnGraph g.graphml
        $read = python3 -c 'import json, networkx; g = networkx.read_graphml("g.graphml"); print(json.dumps({"nodes": list(g), "kinds": [d["kind"] for *_, d in g.edges(data=True)]}))' | ConvertFrom-Json
        $read.nodes | Should -BeExactly $names
        @($read.kinds -eq 'Directed').Count, @($read.kinds -eq 'Undirected').Count | Should -Be 4, 8
    }

    It "writes a flowchart that Mermaid's parser reads" -Skip:(-not $hasMermaid) {
        $odd | Export-BnGraph g.mmd
        node $PSScriptRoot/Read-Mermaid.mjs $env:FASTBNS_NODE_MODULES g.mmd | Should -Be '10 nodes, 4 arrows, 4 lines'
    }

    It 'fits a network whose BIF bnlearn loads, odd names and bins included' -Skip:(-not $hasBnlearn) {
        $data = Import-Csv $Samples/passengers.csv | Select-Object @{ n = 'Age (years)'; e = 'Age' }, Class, Fare, @{ n = 'table'; e = 'Sex' }, Survived | ConvertTo-BnDataset -WarningAction Ignore
        $network = $data | Invoke-PcStable | ConvertTo-BnNetwork
        $network | Export-BnNetwork n.bif
        $nodes, $arcs, $chance = Rscript -e 'library(bnlearn); n <- read.bif("n.bif"); cat(nnodes(n), narcs(n), coef(n$Survived)["yes", "2", "male"], sep = "\n")'
        $nodes, $arcs | Should -Be 5, 4
        [Math]::Abs([double] $chance - ($network.Nodes | Where-Object Name -EQ Survived).Probabilities[7]) | Should -BeLessThan 1e-6
    }
}
