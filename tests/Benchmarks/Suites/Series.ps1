# The learners with -Lag 3 in turn with PCMCI+, warm on one thread: errors against the true links, or F1 on real monitoring data, and seconds.
param([string] $Tigramite, [string] $Monitoring)

$WarningPreference = $ProgressPreference = 'SilentlyContinue'
$python = $env:FASTBNS_PEERS ? (Join-Path $env:FASTBNS_PEERS python3) : 'python3'
$learners = [ordered] @{
    Score = { param($Data) $Data | Invoke-BnScoreSearch -Lag 3 -Threads 1 }
    Robust = { param($Data) $Data | Invoke-BnScoreSearch -Lag 3 -Threads 1 -Robust }
    Pc = { param($Data) $Data | Invoke-PcStable -Lag 3 -Threads 1 }
}

# The first column of each file holds its times. A judge turns a graph's edges into one figure.
function Measure-Series([string] $Name, [string] $Path, [string] $Figure, [scriptblock] $Judge) {
    $plain = Join-Path $Scratch series.csv
    $reader = [IO.StreamReader]::new($Path -like '*.gz' ? [IO.Compression.GZipStream]::new([IO.File]::OpenRead($Path), [IO.Compression.CompressionMode]::Decompress) : [IO.File]::OpenRead($Path))
    try { $reader.ReadToEnd() -replace '^[^,]*', 'Time' | Set-Content $plain -NoNewline } finally { $reader.Dispose() }
    $data = Import-BnDataset $plain -TimeColumn Time -Continuous *
    $row = [ordered] @{ Data = $Name; Figure = $Figure }
    foreach ($learner in $learners.Keys) {
        $seconds = 1..5 | ForEach-Object { (Measure-Command { $graph = & $learners[$learner] $data }).TotalSeconds }
        $row[$learner], $row["${learner}Seconds"] = (Format-Figure (& $Judge $graph.Edges $data)), (Format-Figure (Get-Median $seconds))
    }
    $peer = $Tigramite ? (& $python (Join-Path $PSScriptRoot .. Measure-Pcmci.py) $Tigramite $plain 3 | ConvertFrom-Json) : $null
    $row.Pcmci, $row.PcmciSeconds = ($peer ? (Format-Figure (& $Judge $peer.Edges $data)) : $null), (Format-Figure $peer.Seconds)
    [pscustomobject] $row
}

$warmUp = Import-BnDataset (New-SeriesFile 10 3 500) -TimeColumn Time
foreach ($learn in $learners.Values) { 1..40 | ForEach-Object { $null = & $learn $warmUp } }
foreach ($name in 'linear10', 'linear30', 'linear60', 'curved15') {
    $truth = Get-SharedPath "data/series/$name.true-links.csv"
    Measure-Series $name (Get-SharedPath "data/series/$name.csv.gz") Errors {
        param($Edges, $Data) (New-BnGraph $Edges -Node $Data.Variables.Name | Compare-BnGraph $truth).Shd
    }
}

Measure-Series independent (Join-Path $ProjectRoot tests Support Cases independent-series.csv) 'Links between' {
    param($Edges) @($Edges).Where{ $_.From -ne $_.To }.Count
}

# These sets say only which column causes which, so lags and a column's own past are left out, and an undirected edge counts both ways.
foreach ($file in $Monitoring ? (Get-ChildItem $Monitoring -Recurse -Filter *.csv | Sort-Object FullName) : @()) {
    $truth = Get-ChildItem $file.Directory -Filter *structure.txt | Get-Content | Where-Object { $_.Trim() } | ForEach-Object { -split $_ -join '>' }
    Measure-Series "$($file.Directory.Name.Split('_')[0]) $($file.BaseName -replace '\D')".Trim() $file.FullName F1 {
        param($Edges)
        $found = @(@($Edges).Where{ $_.From -ne $_.To }.ForEach{ "$($_.From)>$($_.To)"; if ($_.Kind -eq 'Undirected') { "$($_.To)>$($_.From)" } } | Sort-Object -Unique)
        2 * $found.Where{ $_ -in $truth }.Count / ($found.Count + $truth.Count)
    }
}
