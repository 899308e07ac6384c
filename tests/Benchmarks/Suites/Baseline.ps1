# This build in turn with another, such as the last release: the ratio of their times on the same files, with equal graphs.
param([string] $Baseline)

if (-not $Baseline) { throw 'This suite needs -Baseline, the folder of another build.' }
$builds = [ordered] @{ Then = Join-Path $Baseline FastBns.psd1; Now = $Manifest }
function Get-Sample([string] $Name) { Get-SharedPath "data/$Name-5000.csv.gz" }

function New-Row([string] $Work, [object[]] $Rounds, [string] $Note) {
    $then, $now = (Get-Median $Rounds.Then), (Get-Median $Rounds.Now)
    [pscustomobject] @{ Work = $Work; Then = Format-Figure $then; Now = Format-Figure $now; TimesFaster = Format-Figure ($then / $now); Note = $Note }
}

function Compare-Builds([string] $Work, [string[]] $Path, [hashtable] $Settings, [string] $Figure = 'Cold', [int] $Count = 1) {
    $rounds = foreach ($round in 1..$Count) {
        $runs = @{}
        foreach ($build in $builds.GetEnumerator()) {
            $runs[$build.Key] = @($Path | ForEach-Object { Measure-Run $_ $Settings -ColdOnly:($Figure -ne 'Warm') -Module $build.Value })
        }
        if ("$($runs.Then.Edges)" -cne "$($runs.Now.Edges)") { throw "The graphs differ: $Work." }
        @{ Then = ($runs.Then.$Figure | Measure-Object -Sum).Sum; Now = ($runs.Now.$Figure | Measure-Object -Sum).Sum }
    }
    New-Row $Work $rounds "$($runs.Then[-1].PeakMB) MB, then $($runs.Now[-1].PeakMB)"
}

$alarm = Join-Path $ProjectRoot samples alarm.csv
Compare-Builds 'The first run, alarm' $alarm @{} -Count 7
New-Row 'The README pipeline, over an empty shell' @(
    foreach ($round in 1..9) {
        $empty, $times = (Measure-Command { Invoke-Pwsh -Command 'exit' }).TotalSeconds, @{}
        foreach ($build in $builds.GetEnumerator()) {
            $script = 'Import-Module $args[0]; Import-BnDataset $args[1] | Invoke-PcStable -WarningAction Ignore | Export-BnGraph -Format Dot'
            $times[$build.Key] = (Measure-Command { Invoke-Pwsh -CommandWithArgs $script $build.Value $alarm }).TotalSeconds - $empty
        }
        $times
    }
)
Compare-Builds "The paper's eight networks" ('alarm', 'insurance', 'hepar2', 'munin1', 'munin2', 'munin3', 'diabetes', 'link').ForEach{ Get-Sample $_ } @{ Threads = 2 }
'munin1', 'munin2', 'diabetes' | ForEach-Object { Compare-Builds "ChiSquared, $_" (Get-Sample $_) @{ Threads = 2; Test = 'ChiSquared' } ($_ -eq 'diabetes' ? 'Cold' : 'Warm') }
'alarm', 'insurance', 'hepar2' | ForEach-Object { Compare-Builds "Majority, $_" (Get-Sample $_) @{ Threads = 1; Collider = 'Majority' } Warm }
Compare-Builds "Fisher's z, 1,000 variables" (New-GaussianFile 1000 1000) @{ Threads = 1 } Warm
