# Each learner's errors against the true CPDAG, and its seconds on all cores: the shared samples, then fresh ones of 500 rows.
param([string[]] $Network)

$WarningPreference = 'SilentlyContinue'
$networks = 'alarm', 'insurance', 'hepar2', 'child', 'sachs', 'water', 'barley', 'hailfinder', 'win95pts', 'andes', 'munin1', 'pigs', 'diabetes', 'link', 'munin2', 'munin3'
$mixed = 'mixed30', 'mixed50', 'mixed100', 'strong30', 'strong60', 'gauss200'

# The default does not finish the hubs of pigs.
$learners = [ordered] @{
    Default = { $args[0] | Invoke-PcStable -MaxDepth ($args[0].Name -like 'pigs*' ? 5 : 1000) }
    Robust  = { $args[0] | Invoke-PcStable -Robust }
    Score   = { $args[0] | Invoke-BnScoreSearch }
}

function Measure-Accuracy([string] $Name, [FastBns.BnDataset] $Dataset, [object] $Truth) {
    $row = [ordered] @{ Data = $Name }
    foreach ($learner in $learners.GetEnumerator()) {
        $graph = & $learner.Value $Dataset
        $score = $graph | Compare-BnGraph $Truth -AsCpdag
        $row[$learner.Key] = $score.Shd
        $row["$($learner.Key)Missing"] = $score.Missing.Count
        $row["$($learner.Key)Extra"] = $score.Extra.Count
        $row["$($learner.Key)Seconds"] = Format-Figure $graph.Statistics.Elapsed.TotalSeconds
    }
    [pscustomobject] $row
}

foreach ($name in ($Network ? $Network : $networks + $mixed)) {
    if ($name -in $mixed) {
        Measure-Accuracy $name (Import-BnDataset (Get-SharedPath "data/mixed/$name.csv.gz")) (Import-BnGraph (Get-SharedPath "data/mixed/$name.true-dag.csv"))
        continue
    }
    $truth = Import-BnNetwork (Get-SharedPath "networks/$name.bif.gz")
    Measure-Accuracy $name (Import-BnDataset (Get-SharedPath "data/$name-5000.csv.gz")) $truth
    Measure-Accuracy "$name, 500 rows" ($truth | New-BnSample -Count 500 -Seed 7) $truth
}
