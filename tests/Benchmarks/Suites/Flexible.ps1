# The errors of the score search without and with -Robust, on simulated and real measurements, and the share of real arrows that point forwards.
$WarningPreference = $ProgressPreference = 'SilentlyContinue'

function Read-Set([string] $Stem) { @{ Data = Import-BnDataset (Get-SharedPath "data/$Stem.csv.gz"); Truth = Import-BnGraph (Get-SharedPath "data/$Stem.true-dag.csv") } }

# Missing, extra, backwards and undirected edges against the true DAG, or against its CPDAG.
function Measure-Errors([string] $Name, [hashtable[]] $Sets, [switch] $AsCpdag) {
    $row = [ordered] @{ Data = $Name; Edges = $Sets.Truth.Edges.Count }
    foreach ($learner in 'Default', 'Robust') {
        $results = foreach ($set in $Sets) { $set.Data | Invoke-BnScoreSearch -Robust:($learner -eq 'Robust') | Compare-BnGraph $set.Truth -AsCpdag:$AsCpdag }
        $wrong = @($results.Misdirected | Where-Object Kind -EQ Directed).Count
        $row[$learner] = "$(($results | Measure-Object Shd -Sum).Sum) ($(@($results.Missing; $results.Extra).Where{ $_ }.Count), $wrong)"
    }
    [pscustomobject] $row
}

$curved = [ordered] @{}
'linear30', 'uneven30', 'skewed30', 'curved30', 'product30', 'spread30' | ForEach-Object { $curved[$_] = @(Read-Set "curved/$_") }
'gp', 'pnlgp', 'pnlmult' | ForEach-Object { $name = $_; $curved[$name] = (1..5).ForEach{ Read-Set "curved/$name-$_" } }
$curved.Keys | ForEach-Object { Measure-Errors $_ $curved[$_] }
Measure-Errors 'These nine' $curved.Values.ForEach{ $_ }
Measure-Errors 'syntren' (1..2).ForEach{ Read-Set "curved/syntren-$_" }
Measure-Errors 'Sachs' @{ Data = Import-BnDataset (Get-SharedPath data/real/sachs.tsv.gz); Truth = Import-BnGraph (Get-SharedPath data/real/sachs.truth.tetrad) }

$mixed = 'mixed30', 'mixed50', 'mixed100', 'strong30', 'strong60', 'gauss200' | ForEach-Object { Read-Set "mixed/$_" }
Measure-Errors 'Mixed' $mixed
Measure-Errors 'Mixed, CPDAG' $mixed -AsCpdag
$twelve = 'alarm', 'insurance', 'hepar2', 'child', 'sachs', 'water', 'barley', 'hailfinder', 'win95pts', 'andes', 'munin1', 'pigs' | ForEach-Object {
    @{ Data = Import-BnDataset (Get-SharedPath "data/$_-5000.csv.gz"); Truth = Import-BnNetwork (Get-SharedPath "networks/$_.bif.gz") }
}
Measure-Errors 'Twelve networks, CPDAG' $twelve -AsCpdag

# Fresh samples. The settings were not chosen on these curves, noises or scales.
$normal = { param($random) [Math]::Sqrt(-2 * [Math]::Log(1 - $random.NextDouble())) * [Math]::Cos(2 * [Math]::PI * $random.NextDouble()) }
$line = { param($x) $x }
$smooth = { param($x) [Math]::Exp(-$x * $x) }, { param($x) [Math]::Log(1 + [Math]::Exp(-3 * $x)) }, { param($x) $x / (0.3 + $x * $x) }
$kinked = { param($x) [Math]::Clamp($x, -0.5, 0.8) }, { param($x) [Math]::Floor($x) }, { param($x) [Math]::Sqrt([Math]::Abs($x)) }
$fresh = [ordered] @{
    'Fresh: lines, normal noise'      = @{ Curves = $line; Noise = $normal }
    'Fresh: lines, two-peaked noise'  = @{ Curves = $line; Noise = { param($random) $random.Next(2) + $random.NextDouble() - $random.NextDouble() * 0.5 } }
    'Fresh: smooth curves'            = @{ Curves = $smooth; Noise = $normal }
    'Fresh: kinks, exponential noise' = @{ Curves = $kinked; Noise = { param($random) [Math]::Log(1 - $random.NextDouble()) } }
    'Fresh: curves, long tails'       = @{ Curves = $smooth; Noise = $normal; Scale = { param($x) [Math]::Sinh(1.5 * $x + 0.5) } }
    'Fresh: curves, whole numbers'    = @{ Curves = $smooth; Noise = $normal; Scale = { param($x) [Math]::Round(5 * $x) } }
}
foreach ($name in $fresh.Keys) {
    $shape = $fresh[$name]
    Measure-Errors $name (1..3).ForEach{ New-CurvedTable 20 1000 $_ @shape }
}

# Arrows between the tiers of each real table, forwards and backwards: on all rows, and on ten samples of nine tenths of them.
foreach ($name in 'airfoil', 'yacht', 'fires', 'auto-mpg', 'pima', 'wine-red') {
    $data, $tierOf = (Import-BnDataset (Get-SharedPath "data/real/$name.tsv.gz")), @{}
    foreach ($line in (Get-Content (Get-SharedPath "data/real/$name.knowledge.txt")) -match '^\d') {
        (-split $line) | Select-Object -Skip 1 | ForEach-Object { $tierOf[$_] = [int] $line[0] }
    }
    function Measure-Arrows([FastBns.BnDataset[]] $Tables, [switch] $Robust) {
        $arrows = ($Tables | Invoke-BnScoreSearch -Robust:$Robust).Edges.Where{ $_.Kind -eq 'Directed' -and $tierOf[$_.From] -and $tierOf[$_.To] }
        $forwards, $backwards = $arrows.Where{ $tierOf[$_.From] -lt $tierOf[$_.To] }, $arrows.Where{ $tierOf[$_.From] -gt $tierOf[$_.To] }
        "$($forwards.Count) : $($backwards.Count), by shape $($forwards.Where{ $_.DirectedBy -eq 'Shape' }.Count) : $($backwards.Where{ $_.DirectedBy -eq 'Shape' }.Count)"
    }
    $samples = (1..10).ForEach{ ($data | Split-BnDataset -Fraction 0.9 -Seed $_)[0] }
    [pscustomobject] @{ Data = $name; Edges = $null; Default = Measure-Arrows $data; Robust = Measure-Arrows $data -Robust }
    [pscustomobject] @{ Data = "$name, ten samples"; Edges = $null; Default = Measure-Arrows $samples; Robust = Measure-Arrows $samples -Robust }
}
