# Of 100 samples of each known network, how many Test-BnGraph passes: with the true graph, and with one arrow left out.
param()

$WarningPreference = $ProgressPreference = 'SilentlyContinue'

foreach ($name in 'asia', 'sachs', 'child', 'alarm', 'insurance', 'water', 'hailfinder', 'hepar2', 'win95pts', 'barley') {
    $network = Import-BnNetwork (Get-SharedPath "networks/$name.bif.gz")
    $dag = $network.Edges | New-BnGraph -Node $network.Nodes.Name
    function Measure-Passing([int] $Rows, [scriptblock] $Graph) {
        @(1..100 | Where-Object {
                $sample = $network | New-BnSample -Count $Rows -Seed $_
                (& $Graph $_ | Test-BnGraph $sample | Select-Object -First 1).Holds
            }).Count
    }

    [pscustomobject] @{
        Network = $name
        True500 = Measure-Passing 500 { $dag }
        True    = Measure-Passing 5000 { $dag }
        Lacking = Measure-Passing 5000 { $dag | Edit-BnGraph -Remove $dag.Edges[$args[0] % $dag.Edges.Count] }
    }
}
