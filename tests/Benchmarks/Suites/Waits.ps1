# The slow paths of real tables, in turn with another build: the first run of a new process, on two threads unless stated.
param([string] $Baseline)

if (-not $Baseline) { throw 'This suite needs -Baseline, the folder of another build.' }
$WarningPreference = 'SilentlyContinue'
$earlier = Join-Path $Baseline FastBns.psd1

function Compare-Run([string] $Work, [string] $Path, [hashtable] $Settings) {
    $then, $now = $earlier, $Manifest | ForEach-Object { Measure-Run $Path $Settings -ColdOnly -Module $_ }
    [pscustomobject] @{
        Work = $Work; Then = Format-Figure $then.Cold; Now = Format-Figure $now.Cold; TimesFaster = Format-Figure ($then.Cold / $now.Cold)
        ThenMB = $then.PeakMB; NowMB = $now.PeakMB; SameGraph = $then.Edges -ceq $now.Edges
    }
}

function Get-Table([string] $Stem) { Get-SharedPath "data/$Stem.gz" }

$robust, $score = @{ Robust = $true; Threads = 2 }, @{ Learner = 'Invoke-BnScoreSearch'; Threads = 2 }
Compare-Run 'PC -Robust, long-gaps' (Get-Table slow/long-gaps.csv) $robust
foreach ($share in 0, 0.05) {
    Compare-Run "PC -Robust, mixed 40 x 20,000, gaps $share" (New-LinearFile 40 2 20000 -GapShare $share -CategoryShare 0.3 -Standardize).Path $robust
    Compare-Run "PC -Robust, 100 x 5,000, gaps $share" (New-LinearFile 100 2 5000 -GapShare $share -Standardize).Path $robust
}
Compare-Run 'PC -Robust, wide-gaps' (Get-Table slow/wide-gaps.csv) $robust
Compare-Run 'PC -Robust, survey' (Get-Table slow/survey.csv) $robust
Compare-Run 'PC -Robust, diabetes' (Get-Table diabetes-5000.csv) $robust
Compare-Run 'PC, a hub at 75%' (New-HubFile 0.75) @{ Threads = 2 }
Compare-Run 'PC, a hub at 75%, gaps 0.02' (New-GappyFile (New-HubFile 0.75) 0.02) @{ Threads = 2 }
Compare-Run 'PC, munin1, gaps 0.05' (New-GappyFile (Get-Table munin1-5000.csv) 0.05) @{ Threads = 2 }

$myocardial = Join-Path $Scratch myocardial.csv
Import-BnDataset (Get-Table real/myocardial.tsv) -MissingValue '*' | Export-BnDataset $myocardial
Compare-Run 'Score, mixed300-gaps' (Get-Table slow/mixed300-gaps.csv) $score
Compare-Run 'Score, myocardial' $myocardial $score
Compare-Run 'Score, building' (Get-Table real/building.tsv) $score
$score.Threads = 1
'dense50', 'dense200' | ForEach-Object { Compare-Run "Score, $_, one thread" (Get-Table curved/$_.csv) $score }
Compare-Run 'Score, 80 x 1,000 with four parents, one thread' (New-LinearFile 80 4 1000).Path $score
