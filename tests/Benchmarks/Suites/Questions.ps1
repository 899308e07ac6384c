# Questions to munin3's graphs, warm, in milliseconds over 200 pairs. Every second outcome descends from its treatment.
param()

$WarningPreference = $ProgressPreference = 'SilentlyContinue'

$network = Import-BnNetwork (Get-SharedPath networks/munin3.bif.gz)
$dataset = Import-BnDataset (Get-SharedPath data/munin3-5000.csv.gz)
$dag = $network.Edges | New-BnGraph -Node $network.Nodes.Name
$random = [Random]::new(1)
function Get-Any([string[]] $Nodes) { $Nodes[$random.Next($Nodes.Count)] }

$pairs = foreach ($turn in 1..200) {
    $x = Get-Any $dag.Edges.From
    $y = Get-Any (($turn % 2 ? $dag : ($dag | Select-BnGraph $x Descendants)).Nodes -ne $x)
    @{ X = $x; Y = $y; Given = @(1..5 | ForEach-Object { Get-Any $dag.Nodes }) -ne $x -ne $y }
}

$graphs = [ordered] @{ DAG = $dag; CPDAG = $dag.ToCpdag(); Learned = $dataset | Invoke-BnScoreSearch }
$questions = [ordered] @{
    'Test-BnSeparation'       = { $graph | Test-BnSeparation $pair.X $pair.Y -Given $pair.Given }
    'Get-BnAdjustmentSet'     = { $graph | Get-BnAdjustmentSet $pair.X $pair.Y -ErrorAction Ignore }
    '-Minimal, the first ten' = { $graph | Get-BnAdjustmentSet $pair.X $pair.Y -Minimal -ErrorAction Ignore | Select-Object -First 10 }
}

foreach ($kind in $graphs.Keys) {
    $graph = $graphs[$kind]
    foreach ($question in $questions.Keys) {
        $times = @(foreach ($pair in $pairs + $pairs) { (Measure-Command $questions[$question]).TotalMilliseconds }) |
            Select-Object -Last $pairs.Count | Sort-Object
        [pscustomobject] @{ Graph = $kind; Question = $question; Median = Format-Figure $times[100]; Slowest = Format-Figure $times[-1] }
    }
}

$whole = Format-Figure (Measure-Command { $dag | Test-BnGraph $dataset }).TotalMilliseconds
[pscustomobject] @{ Graph = 'DAG'; Question = 'Test-BnGraph, once'; Median = $whole; Slowest = $whole }
