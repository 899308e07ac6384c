# The paper's eight networks, and the peers in turn with ours where their paths are given.
param([string[]] $Network, [int[]] $ThreadCounts, [string] $FastPgm, [string] $RLibrary)

$small = 'alarm', 'insurance', 'hepar2', 'munin1'
$tooSlowForFastPgm = 'munin2', 'munin3', 'diabetes', 'link'

function Invoke-FastPgm([string] $Csv, [int] $Threads) {
    # On several threads it crashes now and then.
    foreach ($try in 1..3) {
        # It reads files relative to its own dataset folder, so the path climbs to the root first.
        $log = & $FastPgm -t $Threads -f2 ('../' * 40 + $Csv.TrimStart('/')) | Out-String
        if (-not $LASTEXITCODE) { break }
        Write-Warning "FastPGM ended with exit code $LASTEXITCODE on try $try of $Csv."
    }
    if ($LASTEXITCODE -or $log -notmatch 'pc-stable: ([\d.e+-]+) s') { throw "FastPGM failed: $log" }
    $total = [double] $Matches[1]
    $pairs = Select-String -LiteralPath "${Csv}_struct" -Pattern '^\d+: (.+)/v\d+ -[->] (.+)/v\d+' | ForEach-Object { , $_.Matches[0].Groups[1, 2].Value }
    @{ Seconds = $total; Skeleton = Get-Skeleton $pairs }
}

function Invoke-Bnlearn([string] $Csv) {
    $script = 'a <- commandArgs(TRUE); library(bnlearn, lib.loc = a[1]); d <- read.csv(a[2], colClasses = "factor", check.names = FALSE); d <- d[sapply(d, nlevels) > 1];' +
    't <- system.time(g <- pc.stable(d, test = "mi-adf", undirected = TRUE)); cat(t[["elapsed"]], paste(g$arcs[, 1], g$arcs[, 2], sep = ","), sep = "\n")'
    $seconds, $arcs = Rscript -e $script $RLibrary $Csv
    if ($LASTEXITCODE) { throw 'bnlearn failed.' }
    @{ Seconds = [double] $seconds; Skeleton = Get-Skeleton ($arcs | ForEach-Object { , ($_ -split ',') }) }
}

function Assert-SameSkeleton($Ours, $Theirs, [string] $What) {
    if ((Get-Skeleton $Ours.Pairs) -cne $Theirs.Skeleton) { throw "The skeletons differ: $What." }
}

foreach ($name in ($Network ? $Network : $small + $tooSlowForFastPgm)) {
    $csv = Join-Path $Scratch "$name.csv"
    Import-BnDataset (Get-SharedPath "data/$name-5000.csv.gz") | Export-BnDataset $csv
    foreach ($threads in $ThreadCounts) {
        $rounds = 1..($name -in $small ? 3 : 1) | ForEach-Object {
            $round = @{ Ours = Measure-Run $csv @{ Threads = $threads } }
            if ($FastPgm -and $name -notin $tooSlowForFastPgm) {
                $round.FastPgm = Invoke-FastPgm $csv $threads
                Assert-SameSkeleton $round.Ours $round.FastPgm "FastPGM on $name"
            }
            if ($name -in $small) { $round.Paper = Measure-Run $csv @{ Threads = $threads; Search = 'Lexicographic'; GroupSize = 1 } }
            if ($RLibrary -and $name -in $small -and $threads -eq 1 -and $_ -eq 1) {
                $round.Bnlearn = Invoke-Bnlearn $csv
                $round.Matched = Measure-Run $csv @{ Threads = 1; MinRowsPerCell = 5; SkeletonOnly = $true }
                Assert-SameSkeleton $round.Matched $round.Bnlearn "bnlearn on $name"
            }
            $round
        }

        function Get-Figure([string] $Who, [string] $What) { $rounds.$Who.$What | Where-Object { $_ } | Tee-Object -Variable values | Out-Null; if ($values) { Get-Median $values } }
        function Get-Ratio($Theirs, $Ours) { if ($Theirs -and $Ours) { Format-Figure ($Theirs / $Ours) } }
        $warm, $peer = (Get-Figure Ours Warm), (Get-Figure FastPgm Seconds)
        [pscustomobject] @{
            Network = $name; Threads = $threads
            Load = Format-Figure (Get-Figure Ours Load); Cold = Format-Figure (Get-Figure Ours Cold); Warm = Format-Figure $warm; PeakMB = Get-Figure Ours PeakMB
            FastPgm = Format-Figure $peer; Ratio = Get-Ratio $peer $warm; ColdRatio = Get-Ratio $peer (Get-Figure Ours Cold)
            Lexicographic = Format-Figure (Get-Figure Paper Warm); LexicographicRatio = Get-Ratio $peer (Get-Figure Paper Warm)
            Bnlearn = Format-Figure (Get-Figure Bnlearn Seconds); BnlearnRatio = Get-Ratio (Get-Figure Bnlearn Seconds) (Get-Figure Matched Warm)
        }
    }
}
