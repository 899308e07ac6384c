# Tables unlike the paper's, made up for the suites. Each function writes a CSV file and returns its path.

function Save-Sample([FastBns.BnNetwork] $Network, [int] $Rows, [string] $Name) {
    $path = Join-Path $Scratch "$Name.csv"
    $Network | New-BnSample -Count $Rows -Seed 1 | Export-BnDataset $path
    $path
}

function ConvertFrom-Bif([string[]] $Lines) {
    $path = Join-Path $Scratch network.bif
    Set-Content $path $Lines
    Import-BnNetwork $path
}

function New-HubFile([double] $Agreement = 0.65) {
    $other = 1 - $Agreement
    $network = ConvertFrom-Bif @(
        'variable Hub { type discrete [ 2 ] { a, b }; } probability ( Hub ) { table 0.5, 0.5; }'
        1..20 | ForEach-Object { "variable C$_ { type discrete [ 2 ] { a, b }; } probability ( C$_ | Hub ) { (a) $Agreement, $other; (b) $other, $Agreement; }" }
    )
    Save-Sample $network 5000 hub
}

# The table with a share of its cells blanked at random. No cell may hold a comma.
function New-GappyFile([string] $Source, [double] $Share) {
    $random, $path = [Random]::new(1), (Join-Path $Scratch gappy.csv)
    $header, $lines = (Import-BnDataset $Source | Export-BnDataset).TrimEnd() -split '\r?\n'
    @($header) + $lines.ForEach{ $_.Split(',').ForEach{ $random.NextDouble() -lt $Share ? '' : $_ } -join ',' } | Set-Content $path
    $path
}

function New-WideFile { Save-Sample (New-BnNetwork -NodeCount 10000 -EdgeCount 10000 -Seed 1) 5000 wide }

function New-WordsFile([int] $Rows) {
    $network = ConvertFrom-Bif (1..100).ForEach{ "variable V$_ { type discrete [ 4 ] { LOW, NORMAL, HIGH, UNKNOWN }; } probability ( V$_ ) { table 0.3, 0.4, 0.2, 0.1; }" }
    Save-Sample $network $Rows words
}

function New-AlarmFile([int] $Rows) { Save-Sample (Import-BnNetwork (Get-SharedPath networks/alarm.bif.gz)) $Rows alarm }

# A linear network in which each variable has up to three parents.
function New-GaussianFile([int] $Variables, [int] $Rows) {
    $random, $columns = [Random]::new(1), [Collections.Generic.List[double[]]]::new()
    foreach ($variable in 1..$Variables) {
        $values = [double[]]::new($Rows)
        for ($row = 0; $row -lt $Rows; $row++) { $values[$row] = $random.NextDouble() - $random.NextDouble() }
        for ($left = $variable -eq 1 ? 0 : $random.Next(4); $left -gt 0; $left--) {
            $parent, $weight = $columns[$random.Next($columns.Count)], (0.3 + 0.4 * $random.NextDouble())
            for ($row = 0; $row -lt $Rows; $row++) { $values[$row] += $weight * $parent[$row] }
        }
        $columns.Add($values)
    }
    $path = Join-Path $Scratch gaussian.csv
    [FastBns.BnDataset]::new('gaussian', [FastBns.BnVariable[]] (1..$Variables).ForEach{ [FastBns.BnVariable]::FromNumbers("V$_", $columns[$_ - 1]) }) | Export-BnDataset $path
    $path
}

# A random network of measurements and its true DAG. Each node is a sum of curves of up to three parents, plus noise, seen through a scale.
function New-CurvedTable([int] $Variables, [int] $Rows, [int] $Seed, [Func[double, double][]] $Curves, [Func[Random, double]] $Noise, [Func[double, double]] $Scale) {
    $random, $columns, $arrows = [Random]::new($Seed), [Collections.Generic.List[double[]]]::new(), [Collections.Generic.List[string]]::new()
    $names = (1..$Variables).ForEach{ "V$_" } | Sort-Object { $random.Next() }
    function ConvertTo-Standard([double[]] $Values) {
        $mean, $squares = [Linq.Enumerable]::Average($Values), 0.0
        foreach ($value in $Values) { $squares += ($value - $mean) * ($value - $mean) }
        $spread = [Math]::Sqrt($squares / $Values.Count)
        , [double[]] $(foreach ($value in $Values) { ($value - $mean) / $spread })
    }

    foreach ($node in 0..($Variables - 1)) {
        $values = ConvertTo-Standard $(foreach ($row in 1..$Rows) { $Noise.Invoke($random) })
        foreach ($parent in ($node ? (1..(1, 1, 1, 2, 2, 3)[$random.Next(6)]).ForEach{ $random.Next($node) } : @()) | Select-Object -Unique) {
            $curve, $weight = $Curves[$random.Next($Curves.Count)], ((0.7 + 0.7 * $random.NextDouble()) * (1, -1)[$random.Next(2)])
            $effect = ConvertTo-Standard $(foreach ($value in $columns[$parent]) { $curve.Invoke($value) })
            for ($row = 0; $row -lt $Rows; $row++) { $values[$row] += $weight * $effect[$row] }
            $arrows.Add("$($names[$parent])->$($names[$node])")
        }
        $columns.Add((ConvertTo-Standard $values))
    }
    $seen = foreach ($node in 0..($Variables - 1)) {
        [FastBns.BnVariable]::FromNumbers($names[$node], [double[]] ($Scale ? $(foreach ($value in $columns[$node]) { $Scale.Invoke($value) }) : $columns[$node]))
    }
    @{ Data = [FastBns.BnDataset]::new('curved', [FastBns.BnVariable[]] $seen); Truth = New-BnGraph $arrows }
}

# A random linear network with a mean number of parents, as a file and its true DAG. Some columns may be cut into three levels.
function New-LinearFile([int] $Variables, [int] $Parents, [int] $Rows, [int] $Seed = 1, [double] $GapShare = 0, [double] $CategoryShare = 0, [switch] $Standardize) {
    if (-not ('LinearTable' -as [type])) {
        Add-Type @'
using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
public static class LinearTable
{
    public static string[] Write(string path, int count, int parents, int rows, int seed, double gapShare, double categoryShare, bool standardize)
    {
        var random = new Random(seed);
        double Normal() => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());
        var columns = new double[count][];
        var arrows = new List<string>();
        int[] order = Enumerable.Range(0, count).OrderBy(_ => random.Next()).ToArray();
        for (int rank = 0; rank < count; rank++)
        {
            double spread = Math.Sqrt(0.5 + 1.5 * random.NextDouble());
            double[] values = columns[order[rank]] = Enumerable.Range(0, rows).Select(_ => spread * Normal()).ToArray();
            foreach (int parent in order.Take(rank).Where(_ => random.NextDouble() < 2.0 * parents / (count - 1)))
            {
                double weight = (0.25 + 0.75 * random.NextDouble()) * (2 * random.Next(2) - 1);
                for (int row = 0; row < rows; row++) values[row] += weight * columns[parent][row];
                arrows.Add($"V{parent}->V{order[rank]}");
            }

            double size = standardize ? Math.Sqrt(values.Average(value => value * value)) : 1;
            for (int row = 0; row < rows; row++) values[row] /= size;
        }

        string Cell(int column, double value) =>
            random.NextDouble() < gapShare ? ""
            : column < categoryShare * count ? $"L{Math.Sign((int)(2 * value))}"
            : FormattableString.Invariant($"{value:G9}");
        var lines = Enumerable.Range(0, rows).Select(row => string.Join(",", columns.Select((values, column) => Cell(column, values[row]))));
        File.WriteAllLines(path, lines.Prepend(string.Join(",", Enumerable.Range(0, count).Select(column => $"V{column}"))));
        return arrows.ToArray();
    }
}
'@
    }

    $path = Join-Path $Scratch "linear-$Variables-$Parents-$Rows-$Seed-$GapShare-$CategoryShare.csv"
    $arrows = [LinearTable]::Write($path, $Variables, $Parents, $Rows, $Seed, $GapShare, $CategoryShare, $Standardize)
    @{ Path = $path; Truth = New-BnGraph $arrows -Node (0..($Variables - 1)).ForEach{ "V$_" } }
}

# Linear series as a file. Each follows its own last value, and one or two earlier columns at some lag from 0 up.
function New-SeriesFile([int] $Variables, [int] $Lag, [int] $Rows) {
    if (-not ('SeriesTable' -as [type])) {
        Add-Type @'
using System;
using System.IO;
using System.Linq;
public static class SeriesTable
{
    public static void Write(string path, int count, int lag, int rows)
    {
        var random = new Random(1);
        double Normal() => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());
        double Weight() => (0.2 + 0.3 * random.NextDouble()) * (2 * random.Next(2) - 1);
        var columns = new double[count][];
        for (int column = 0; column < count; column++)
        {
            double own = 0.3 + 0.6 * random.NextDouble();
            var links = Enumerable.Range(0, Math.Min(column, 1 + column % 2)).Select(_ => (From: random.Next(column), Lag: random.Next(lag + 1), Weight: Weight())).ToArray();
            double[] values = columns[column] = new double[rows + 100];
            for (int row = lag; row < values.Length; row++)
                values[row] = own * values[row - 1] + links.Sum(link => link.Weight * columns[link.From][row - link.Lag]) + Normal();
        }

        var lines = Enumerable.Range(100, rows).Select(row => FormattableString.Invariant($"{DateTime.UnixEpoch.AddMinutes(row):s},") + string.Join(",", columns.Select(values => FormattableString.Invariant($"{values[row]:0.###}"))));
        File.WriteAllLines(path, lines.Prepend("Time," + string.Join(",", Enumerable.Range(0, count).Select(column => $"V{column}"))));
    }
}
'@
    }

    $path = Join-Path $Scratch "series-$Variables-$Lag-$Rows.csv"
    [SeriesTable]::Write($path, $Variables, $Lag, $Rows)
    $path
}
