# How often Get-BnAnomaly names the true cause: of a spike, of the PetShop incidents, and of simulated faults beside two kinds of z-score.
$WarningPreference = $ProgressPreference = 'SilentlyContinue'

function Format-Result([string] $Data, [string] $Method, [int[]] $Ranks, $Note) {
    [pscustomobject] @{
        Data = $Data; Method = $Method; Cases = $Ranks.Count
        First = $Ranks.Where{ $_ -eq 0 }.Count; FirstThree = $Ranks.Where{ $_ -in 0..2 }.Count; Note = $Note
    }
}

function Get-Rank([object[]] $Anomalies, [string] $Cause) { [Array]::IndexOf(@($Anomalies.Variable), $Cause) }

$spike = Import-BnDataset (Join-Path $ProjectRoot tests Support Cases spike.csv)
$before = Import-Csv (Join-Path $ProjectRoot tests Support Cases spike.csv) | Select-Object -First 1500 | ConvertTo-BnDataset
foreach ($lag in 0, 3) {
    $ranks = foreach ($training in $spike, $before) {
        $network = $training | Invoke-BnScoreSearch -Robust -Lag $lag | ConvertTo-BnNetwork
        Get-Rank ($network | Get-BnAnomaly $spike -PerVariable) disk
        Get-Rank ($network | Get-BnAnomaly $spike -PerVariable -Target latency) disk
    }
    Format-Result spike "-Robust -Lag $lag" $ranks
}

# The network has the call graph's arrows. Each incident is one row of its file.
$fits = [ordered] @{ '-Robust' = @{ Robust = $true }; '-Model Regression' = @{ Model = 'Regression' } }
foreach ($fit in $fits.Keys) {
    foreach ($import in @{}, @{ Continuous = '*' }) {
        $counts = @()
        $ranks = foreach ($name in 'low-latency', 'high-latency', 'low-availability', 'high-availability') {
            $stem = Join-Path (Get-SharedPath data/incidents) $name
            $settings = $fits[$fit]
            $network = Import-BnGraph "$stem.graph.csv" | ConvertTo-BnNetwork (Import-BnDataset "$stem.normal.csv.gz" @import) @settings

            # Two of the columns differ only in case, which Import-Csv refuses.
            $incidents = Import-Csv "$stem.incidents.csv" -Header Target, RootCause | Select-Object -Skip 1
            $own = foreach ($row in 1..$incidents.Count) {
                $incident = $incidents[$row - 1]
                Get-Rank ($network | Get-BnAnomaly "$stem.incidents.csv" $incident.Target | Where-Object Row -EQ $row) $incident.RootCause
            }
            $counts += "$name $($own.Where{ $_ -in 0..2 }.Count)/$($own.Count)"
            $own
        }
        Format-Result incidents "$fit$($import.Count ? ', -Continuous *' : '')" $ranks ($counts -join ', ')
    }
}

Add-Type (@'
using System;
using System.Linq;

'@ + (Get-Content -Raw (Join-Path $ProjectRoot tests Support FaultyNetwork.cs)) + @'

// Each node's distance from its mean, or from its least-squares line on its parents, in standard deviations. A gap counts as the mean.
public sealed class ZScores
{
    private readonly int[][] parents;
    private readonly double[] means, spreads;
    private readonly double[][] slopes;

    public ZScores(FaultyNetwork truth, double[][] rows, bool usesParents)
    {
        parents = [.. truth.Parents.Select(own => usesParents ? own : [])];
        means = [.. parents.Select((_, node) => rows.Select(row => row[node]).Where(double.IsFinite).Average())];
        slopes = [.. parents.Select(own => new double[own.Length])];
        spreads = new double[means.Length];
        for (int node = 0; node < means.Length; node++)
        {
            double[][] known = [.. rows.Where(row => double.IsFinite(row[node]))];
            for (int step = 0; step < 60 * parents[node].Length; step++)
            {
                int place = step % parents[node].Length, parent = parents[node][place];
                slopes[node][place] += known.Sum(row => Residual(row, node) * Centered(row, parent))
                    / known.Sum(row => Centered(row, parent) * Centered(row, parent));
            }

            spreads[node] = FaultyNetwork.SpreadOf([.. known.Select(row => Residual(row, node))]);
        }
    }

    public int RankOf(double[] row, int cause) => Enumerable.Range(0, row.Length).Count(node => Score(row, node) > Score(row, cause));

    private double Score(double[] row, int node) => double.IsNaN(row[node]) ? 0 : Math.Abs(Residual(row, node)) / spreads[node];

    private double Centered(double[] row, int node) => double.IsNaN(row[node]) ? 0 : row[node] - means[node];

    private double Residual(double[] row, int node) =>
        Centered(row, node) - parents[node].Select((parent, place) => slopes[node][place] * Centered(row, parent)).Sum();
}
'@)

function ConvertTo-Table($Truth, [double[][]] $Rows) {
    $file = Join-Path $Scratch simulated.csv
    Set-Content $file $Truth.ToCsv($Rows)
    Import-BnDataset $file
}

# Ten networks of each kind are fitted to 1,000 rows. Each gets 20 faults of each size, and 1,000 further rows without any.
foreach ($kind in 'linear', 'curved', 'skewed', 'categories', 'gaps', 'restless') {
    $ranks = [ordered] @{}
    $falseAlarms = 0
    foreach ($seed in 1..10) {
        $truth = [FastBns.Tests.FaultyNetwork]::new($kind, $seed)
        $normal = $truth.DrawNormal(1000)
        $network = New-BnGraph $truth.Edges -Node $truth.Names | ConvertTo-BnNetwork (ConvertTo-Table $truth $normal) -Robust
        $calm = ConvertTo-Table $truth $truth.DrawNormal(1000)
        $falseAlarms += [int] ($network | Get-BnAnomaly $calm | Select-Object -First 1).IsSignificant
        $peers = [ordered] @{
            'z-score' = [FastBns.Tests.ZScores]::new($truth, $normal, $false)
            'residual z-score' = [FastBns.Tests.ZScores]::new($truth, $normal, $true)
        }
        foreach ($size in 4, 50) {
            $causes = 1..20 | ForEach-Object { $truth.PickCause() }
            [double[][]] $rows = $causes | ForEach-Object { , $truth.Draw($_, $size) }
            $byRow = $network | Get-BnAnomaly (ConvertTo-Table $truth $rows) | Group-Object Row -AsHashTable
            $ranks["$size|Get-BnAnomaly"] += 0..19 | ForEach-Object { Get-Rank $byRow[$_ + 1] $truth.Names[$causes[$_]] }
            foreach ($peer in $peers.Keys) {
                $ranks["$size|$peer"] += 0..19 | ForEach-Object { $peers[$peer].RankOf($rows[$_], $causes[$_]) }
            }
        }
    }
    foreach ($key in $ranks.Keys) {
        $size, $method = $key -split '\|'
        $note = $key -eq '4|Get-BnAnomaly' ? "false alarms in $falseAlarms of 10 normal tables" : $null
        Format-Result "$kind, $size sd" $method $ranks[$key] $note
    }
}
