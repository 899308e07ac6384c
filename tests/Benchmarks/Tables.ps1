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

function New-HubFile {
    $network = ConvertFrom-Bif @(
        'variable Hub { type discrete [ 2 ] { a, b }; } probability ( Hub ) { table 0.5, 0.5; }'
        1..20 | ForEach-Object { "variable C$_ { type discrete [ 2 ] { a, b }; } probability ( C$_ | Hub ) { (a) 0.65, 0.35; (b) 0.35, 0.65; }" }
    )
    Save-Sample $network 5000 hub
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
