# Wrong edges and time of the consensus graph, drawing with and without replacement: 5,000 rows, 20 replicates.
$WarningPreference = 'SilentlyContinue'
foreach ($name in 'alarm', 'insurance', 'hepar2') {
    $network = Import-BnNetwork (Get-SharedPath "networks/$name.bif.gz")
    $sample = $network | New-BnSample -Seed 1
    $graphs = [ordered] @{
        'one run'        = $sample | Invoke-PcStable
        'bootstrap'      = $sample | Invoke-BnBootstrap -Count 20
        '-Subsample 0.8' = $sample | Invoke-BnBootstrap -Count 20 -Subsample 0.8
    }
    foreach ($share in 0.5, 0.65, 0.8) { $graphs["-Robust -Subsample $share"] = $sample | Invoke-BnBootstrap -Count 20 -Robust -Subsample $share }
    foreach ($graph in $graphs.GetEnumerator()) {
        $score = $graph.Value | Compare-BnGraph $network
        [pscustomobject] @{ Network = $name; Method = $graph.Key; Extra = $score.Extra.Count; Missing = $score.Missing.Count; Seconds = Format-Figure $graph.Value.Statistics.Elapsed.TotalSeconds }
    }
}
