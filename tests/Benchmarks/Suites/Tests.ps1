# What the other tests cost, warm on one thread: Expected df and Majority beside the default, and Mixed and Fisher's z beside bnlearn's.
param([string] $RLibrary)

function Invoke-Bnlearn([string] $Path, [string] $Test) {
    $script = 'a <- commandArgs(TRUE); library(bnlearn, lib.loc = a[1]); d <- read.csv(a[2], stringsAsFactors = TRUE);' +
    'cat(system.time(pc.stable(d, test = a[3], undirected = TRUE))[["elapsed"]])'
    $seconds = Rscript -e $script $RLibrary $Path $Test
    $LASTEXITCODE ? $(throw 'bnlearn failed.') : [double] $seconds
}

function New-Row([string] $Data, [string] $Option, [double] $Seconds, [string] $Beside, [double] $Other, [double] $Ratio = $Other / $Seconds) {
    [pscustomobject] @{ Data = $Data; Option = $Option; Seconds = Format-Figure $Seconds; Beside = $Beside; Its = Format-Figure $Other; ItsOverOurs = Format-Figure $Ratio }
}

foreach ($name in 'alarm', 'insurance', 'hepar2', 'munin1') {
    $path = Get-SharedPath "data/$name-5000.csv.gz"
    $turns = Measure-InTurns $path @{
        'Expected df' = @{ Settings = @{ Threads = 1; DegreesOfFreedom = 'Expected' } }
        Default       = @{ Settings = @{ Threads = 1 } }
        Majority      = @{ Settings = @{ Threads = 1; Collider = 'Majority' } }
    }
    foreach ($option in 'Expected df', 'Majority') {
        New-Row $name $option (Get-Median $turns.$option) 'the default' (Get-Median $turns.Default) (Get-Median $turns.ForEach{ $_.Default / $_.$option })
    }
}

foreach ($name in ($RLibrary ? ('mixed30', 'mixed50', 'mixed100', 'strong30', 'strong60', 'gauss200') : @())) {
    $path = Get-SharedPath "data/mixed/$name.csv.gz"
    $ours, $theirs = $name -like 'gauss*' ? ('FisherZ', 'zf') : ('Mixed', 'mi-cg')
    New-Row $name $ours (Measure-Run $path @{ Threads = 1; Test = $ours; SkeletonOnly = $true }).Warm "bnlearn $theirs" (Invoke-Bnlearn $path $theirs)
}
