# This build in turn with another, such as the last release: the ratio of their times on the same files, with equal graphs.
param([string] $Baseline)

if (-not $Baseline) { throw 'This suite needs -Baseline, the folder of another build.' }
$builds = [ordered] @{ Then = Join-Path $Baseline FastBns.psd1; Now = $Manifest }
function Get-Sample([string] $Name) { Get-SharedPath "data/$Name-5000.csv.gz" }

function New-Row([string] $Work, [object[]] $Rounds) {
    [pscustomobject] @{
        Work = $Work; Rounds = $Rounds.Count; Then = Format-Figure (Get-Median $Rounds.Then); Now = Format-Figure (Get-Median $Rounds.Now)
        TimesFaster = Format-Figure (Get-Median $Rounds.ForEach{ $_.Then / $_.Now }); ThenMB = $Rounds[-1].ThenMB; NowMB = $Rounds[-1].NowMB
    }
}

function Compare-Builds([string] $Work, [string[]] $Path, [hashtable] $Settings, [string] $Figure = 'Cold', [int] $Count = 3) {
    $rounds = foreach ($round in 1..$Count) {
        $runs = @{ Then = @(); Now = @() }
        foreach ($file in $Path) {
            foreach ($build in $builds.GetEnumerator()) {
                $runs[$build.Key] += Measure-Run $file $Settings -ColdOnly -Module $build.Value
            }
        }
        if ("$($runs.Then.Edges)" -cne "$($runs.Now.Edges)") { throw "The graphs differ: $Work." }
        @{
            Then = ($runs.Then.$Figure | Measure-Object -Sum).Sum; Now = ($runs.Now.$Figure | Measure-Object -Sum).Sum
            ThenMB = ($runs.Then.PeakMB | Measure-Object -Maximum).Maximum; NowMB = ($runs.Now.PeakMB | Measure-Object -Maximum).Maximum
        }
    }
    New-Row $Work $rounds
}

function Compare-Warm([string] $Work, [string] $Path, [hashtable] $Settings) {
    New-Row $Work (Measure-InTurns $Path @{ Then = @{ Module = $builds.Then; Settings = $Settings }; Now = @{ Settings = $Settings } } -SameGraph)
}

# PowerShell starts from a profile of its last run, so each script is timed after a run of its own.
# The paths are written into it, as in the README: an expression such as $args[0] would add the start of the shell's binders.
function Measure-Script([string] $Script, [string[]] $Paths) {
    $command = $Script -f @($Paths | ForEach-Object { "'$([Management.Automation.Language.CodeGeneration]::EscapeSingleQuotedStringContent($_))'" })
    $null = Invoke-Pwsh -Command $command
    (Measure-Command { Invoke-Pwsh -Command $command }).TotalSeconds
}

function Compare-Scripts([string] $Work, [string] $Script, [string] $Path) {
    New-Row $Work @(
        foreach ($round in 1..15) {
            $empty = Measure-Script 'exit' @()
            @{ Then = (Measure-Script $Script $builds.Then, $Path) - $empty; Now = (Measure-Script $Script $builds.Now, $Path) - $empty }
        }
    )
}

$alarm = Join-Path $ProjectRoot samples alarm.csv
Compare-Builds 'The first run, alarm' $alarm @{} -Count 15
Compare-Scripts 'The README pipeline, over an empty shell' 'Import-Module {0}; Import-BnDataset {1} | Invoke-PcStable -WarningAction Ignore | Export-BnGraph -Format Dot' $alarm
Compare-Scripts 'The same without learning' 'Import-Module {0}; $null = Import-BnDataset {1}' $alarm
$null = New-ModuleManifest ($emptyModule = Join-Path $Scratch Empty.psd1)
Compare-Scripts 'An empty module and a line of output, on both sides' 'Import-Module {1}; "text"' $emptyModule
Compare-Builds "The paper's eight networks" ('alarm', 'insurance', 'hepar2', 'munin1', 'munin2', 'munin3', 'diabetes', 'link').ForEach{ Get-Sample $_ } @{ Threads = 2 } -Count 5
'munin2', 'munin3' | ForEach-Object { Compare-Warm $_ (Get-Sample $_) @{ Threads = 2 } }
Compare-Builds 'A hub with 20 neighbours' (New-HubFile) @{ Threads = 2 }
'munin1', 'munin2' | ForEach-Object { Compare-Warm "ChiSquared, $_" (Get-Sample $_) @{ Threads = 2; Test = 'ChiSquared' } }
Compare-Builds 'ChiSquared, diabetes' (Get-Sample diabetes) @{ Threads = 2; Test = 'ChiSquared' }
'alarm', 'insurance', 'hepar2' | ForEach-Object { Compare-Warm "Majority, $_" (Get-Sample $_) @{ Threads = 1; Collider = 'Majority' } }
Compare-Warm "Fisher's z, 1,000 variables" (New-GaussianFile 1000 1000) @{ Threads = 1 }
Compare-Builds '10,000 variables' (New-WideFile) @{ Threads = 2 }
Compare-Builds 'Reading 1,000,000 rows x 100' (New-WordsFile 1000000) @{ MaxDepth = 0; SkeletonOnly = $true } Load -Count 5
