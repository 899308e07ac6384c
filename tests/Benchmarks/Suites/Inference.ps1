# Inference: 1,000 cases beside FastPGM's junction tree, its published posteriors, one query on each network, and a million predictions.
param([string] $FastPgm)

$WarningPreference = $ProgressPreference = 'SilentlyContinue'

function Measure-Warm([scriptblock] $Work) {
    for ($clock = [Diagnostics.Stopwatch]::StartNew(); $clock.Elapsed.TotalSeconds -lt 1; ) { $null = & $Work }
    Get-Median (1..5 | ForEach-Object { (Measure-Command $Work).TotalSeconds })
}

function New-Row([string] $Work, [string] $Data, [double] $Seconds, [string] $Note) {
    [pscustomobject] @{ Work = $Work; Data = $Data; Seconds = Format-Figure $Seconds; Note = $Note }
}

# FastPGM reads the XMLBIF of before version 0.3, in whose tables the node varies slowest.
function Export-OldXml([FastBns.BnNetwork] $Network, [string] $Path) {
    $variables = $Network.Nodes | ForEach-Object { "<VARIABLE><NAME>$($_.Name)</NAME><TYPE>discrete</TYPE>$(-join $_.Levels.ForEach{ "<VALUE>$([Security.SecurityElement]::Escape($_))</VALUE>" })</VARIABLE>" }
    $tables = foreach ($node in $Network.Nodes) {
        $cells, $levels = @($node.Probabilities), $node.Levels.Count
        $turned = foreach ($level in 0..($levels - 1)) { for ($cell = $level; $cell -lt $cells.Count; $cell += $levels) { "$($cells[$cell])" } }
        "<PROBABILITY><FOR>$($node.Name)</FOR>$(-join $node.Parents.ForEach{ "<GIVEN>$_</GIVEN>" })<TABLE>$turned </TABLE></PROBABILITY>"
    }
    Set-Content $Path '<BIF><NETWORK><NAME>network</NAME>', "$variables", "$tables", '</NETWORK></BIF>'
}

function Compare-Cases([string] $Name) {
    $network = Import-BnNetwork (Get-SharedPath "networks/$Name.bif.gz")
    $xml, $ours, $theirs = 'network.xml', 'ours.csv', 'theirs.csv' | ForEach-Object { Join-Path $Scratch $_ }
    Export-OldXml $network $xml
    $random = [Random]::new(1)
    $header, $rows = ($network | New-BnSample -Count 1000 -Seed 1 | Export-BnDataset) -split "`n"
    $cases = $rows | ForEach-Object { ($_ -split ',').ForEach{ $random.NextDouble() -lt 0.2 ? $_ : '-1' } -join ',' }
    Set-Content $theirs $header, $cases
    Set-Content $ours $header, ($cases -replace '(?<=^|,)-1(?=,|$)')
    $dataset = Import-BnDataset $ours -Categorical * -MissingValue '?'
    $seconds = Measure-Warm { $dataset | Complete-BnDataset -Network $network -Threads 1 }
    $root = '../' * 40
    $log = & $FastPgm -j 2 -m 1 -t 1 -f0 "$root$xml" -f3 "$root$theirs" -f4 '' | Out-String
    if ($LASTEXITCODE -or $log -notmatch '(?<!construct )jt: ([\d.e+-]+) s') { throw "FastPGM failed: $log" }
    New-Row '1,000 cases' $Name $seconds "FastPGM $(Format-Figure $Matches[1]) s, $(Format-Figure ($Matches[1] / $seconds)) times as long"
}

# Its posteriors are those of its alarm.xml as it reads that: each probability becomes a count out of 10,000, plus one.
function Compare-Published([string] $Folder) {
    $old = ([xml] (Get-Content $Folder/alarm.xml -Raw)).BIF.NETWORK
    $variables = $old.VARIABLE | ForEach-Object { "<VARIABLE><NAME>$($_.NAME)</NAME>$(-join @($_.VALUE).ForEach{ "<OUTCOME>$_</OUTCOME>" })</VARIABLE>" }
    $tables = foreach ($table in $old.PROBABILITY) {
        $counts = (-split $table.TABLE).ForEach{ [Math]::Floor([double] $_ * 10000) + 1 }
        $rows = $counts.Count / $old.VARIABLE.Where{ $_.NAME -eq $table.FOR }.VALUE.Count
        $cells = foreach ($row in 0..($rows - 1)) {
            $own = for ($cell = $row; $cell -lt $counts.Count; $cell += $rows) { $counts[$cell] }
            $own.ForEach{ $_ / ($own | Measure-Object -Sum).Sum }
        }
        "<DEFINITION><FOR>$($table.FOR)</FOR>$(-join $table.SelectNodes('GIVEN').OuterXml)<TABLE>$cells</TABLE></DEFINITION>"
    }
    Set-Content $Scratch/published.xml '<BIF VERSION="0.3"><NETWORK><NAME>alarm</NAME>', "$variables", "$tables", '</NETWORK></BIF>'
    $network = Import-BnNetwork $Scratch/published.xml
    $published = Get-Content $Folder/alarm_1k_pt
    $line = $worst = 0
    $clock = [Diagnostics.Stopwatch]::StartNew()
    foreach ($case in Get-Content $Folder/alarm_1k_p20) {
        $given = @{}
        [regex]::Matches($case, '(\d+):(\d+)') | ForEach-Object { $node = $network.Nodes[$_.Groups[1].Value]; $given[$node.Name] = $node.Levels[$_.Groups[2].Value] }
        $ours = ($network | Get-BnProbability -Given $given).Where{ -not $given.ContainsKey($_.Variable) }.Probability
        $theirs = -split "$($published[$line..(($line += $network.Nodes.Count) - 1)])"
        if ($ours.Count -ne $theirs.Count) { throw "The case '$case' has $($theirs.Count) posteriors, not $($ours.Count)." }
        for ($i = 0; $i -lt $ours.Count; $i++) { $worst = [Math]::Max([double] $worst, [Math]::Abs($ours[$i] - $theirs[$i])) }
    }
    New-Row 'Published posteriors' alarm $clock.Elapsed.TotalSeconds "largest difference $(Format-Figure $worst)"
}

if ($FastPgm) {
    'alarm', 'hepar2', 'win95pts', 'hailfinder' | ForEach-Object { Compare-Cases $_ }
    $folder = '.', '..' | ForEach-Object { Join-Path (Split-Path $FastPgm) $_ dataset alarm } | Where-Object { Test-Path $_ } | Select-Object -First 1
    if ($folder) { Compare-Published $folder }
}

foreach ($file in Get-ChildItem (Get-SharedPath networks) -Filter *.bif.gz) {
    $network = Import-BnNetwork $file
    $header, $row = ($network | New-BnSample -Count 1 -Seed 1 | Export-BnDataset) -split "`n"
    $given = @{}
    ($header, $row | ConvertFrom-Csv).psobject.Properties | Get-Random -Count 5 -SetSeed 1 | ForEach-Object { $given[$_.Name] = $_.Value }
    $seconds = (Measure-Command { $network | Get-BnProbability -Given $given -ErrorAction SilentlyContinue -ErrorVariable refusal }).TotalSeconds
    New-Row 'First query, all variables' $file.Name.Split('.')[0] $seconds ($refusal ? $refusal[0].FullyQualifiedErrorId.Split(',')[0] : '')
}

$alarm = Import-BnNetwork (Get-SharedPath networks/alarm.bif.gz)
$million = $alarm | New-BnSample -Count 1000000 -Seed 1
New-Row 'A million predictions' alarm (Measure-Command { $alarm | Get-BnPrediction HR $million | Select-Object -First 1 }).TotalSeconds 'to the first object'
