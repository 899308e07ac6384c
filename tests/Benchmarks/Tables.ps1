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
