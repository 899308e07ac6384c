# The score search's extra and missing edges as gaps grow, for each kind of table, and how well two seeds agree on a real table with gaps.
param()

$WarningPreference = $ProgressPreference = 'SilentlyContinue'
$kinds = [ordered] @{
    Categories   = 'alarm', 'insurance', 'child', 'hepar2', 'win95pts', 'hailfinder'
    Measurements = 'curved/linear30', 'curved/uneven30', 'mixed/gauss200'
    Both         = 'mixed/mixed30', 'mixed/mixed50', 'mixed/mixed100', 'mixed/strong30'
}

# Cells: each cell is blanked on its own. Rows: half the columns are blanked, all in the same rows.
$patterns = @{ Share = 0; In = 'Cells' }, @{ Share = 0.1; In = 'Cells' }, @{ Share = 0.3; In = 'Cells' }, @{ Share = 0.5; In = 'Cells' }, @{ Share = 0.5; In = 'Rows' }

function New-GappyFile([string] $Source, [double] $Share, [string] $In) {
    $random, $path = [Random]::new(1), (Join-Path $Scratch gaps.csv)
    $reader = [IO.StreamReader]::new([IO.Compression.GZipStream]::new([IO.File]::OpenRead($Source), [IO.Compression.CompressionMode]::Decompress))
    $header, $rows = $reader.ReadToEnd().TrimEnd() -split '\r?\n'
    $reader.Dispose()
    $lines = foreach ($row in $rows) {
        $cells = $row.Split(',')
        $isRowHit = $random.NextDouble() -lt $Share
        for ($i = 0; $i -lt $cells.Length; $i++) {
            if ($In -eq 'Rows' ? ($isRowHit -and $i % 4 -ge 2) : ($random.NextDouble() -lt $Share)) { $cells[$i] = '' }
        }
        $cells -join ','
    }
    Set-Content $path (@($header) + $lines)
    $path
}

foreach ($kind in $kinds.GetEnumerator()) {
    $options = $kind.Key -eq 'Categories' ? @{ Categorical = '*' } : @{}
    foreach ($pattern in $patterns) {
        $row = [ordered] @{ Data = $kind.Key; Gaps = $pattern.Share; In = $pattern.In; Edges = 0; Extra = 0; Missing = 0; Seconds = 0.0 }
        foreach ($name in $kind.Value) {
            $file, $truth = $kind.Key -eq 'Categories' ? ("data/$name-5000.csv.gz", "networks/$name.bif.gz") : ("data/$name.csv.gz", "data/$name.true-dag.csv")
            $gappy = New-GappyFile (Get-SharedPath $file) @pattern
            $graph = Import-BnDataset $gappy @options | Invoke-BnScoreSearch
            $errors = $graph | Compare-BnGraph (Get-SharedPath $truth) -AsCpdag
            $row.Edges += $graph.Edges.Count
            $row.Extra += $errors.Extra.Count
            $row.Missing += $errors.Missing.Count
            $row.Seconds += $graph.Statistics.Elapsed.TotalSeconds
        }
        $row.Seconds = Format-Figure $row.Seconds
        [pscustomobject] $row
    }
}

# Extra and missing are those of the second seed against the first.
$clinical = Import-BnDataset (Get-SharedPath data/real/myocardial.tsv.gz) -MissingValue '*'
$first, $second = 1, 2 | ForEach-Object { $clinical | Invoke-BnScoreSearch -Seed $_ }
$difference = $second | Compare-BnGraph $first
[pscustomobject] @{
    Data = 'myocardial, two seeds'; Gaps = $null; In = $null; Edges = $second.Edges.Count
    Extra = $difference.Extra.Count; Missing = $difference.Missing.Count; Seconds = Format-Figure $second.Statistics.Elapsed.TotalSeconds
}
