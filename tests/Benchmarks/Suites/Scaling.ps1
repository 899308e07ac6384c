# Two threads against two independent one-thread runs, 32 threads against two, and the cold start. Rounds are interleaved.
$WarningPreference = 'SilentlyContinue'
foreach ($name in 'munin3', 'link', 'diabetes') {
    $dataset = Import-BnDataset (Get-SharedPath "data/$name-5000.csv.gz")
    function Measure-Learning([int] $Threads) { ($dataset | Invoke-PcStable -Threads $Threads).Statistics.Elapsed.TotalSeconds }
    $null = Measure-Learning 2
    $rounds = 1..3 | ForEach-Object {
        $pair = 1, 2 | ForEach-Object -Parallel { Import-Module $using:Manifest; ($using:dataset | Invoke-PcStable -Threads 1 -WarningAction Ignore).Statistics.Elapsed.TotalSeconds }
        @{ Pair = ($pair | Measure-Object -Average).Average; Two = Measure-Learning 2; Many = Measure-Learning 32 }
    }
    [pscustomobject] @{ Measure = "${name}: two threads, as a share of two one-thread runs' throughput"; Value = Format-Figure ((Get-Median $rounds.Pair) / 2 / (Get-Median $rounds.Two)) }
    [pscustomobject] @{ Measure = "${name}: time of 32 threads over two"; Value = Format-Figure ((Get-Median $rounds.Many) / (Get-Median $rounds.Two)) }
}

$pipeline = 'Import-Module $args[0]; Import-BnDataset $args[1] | Invoke-PcStable -Threads 32 -GroupSize 6 | Export-BnGraph -Format Dot'
$rounds = 1..21 | ForEach-Object {
    @{
        Empty = (Measure-Command { Invoke-Pwsh -Command 1 }).TotalSeconds
        Full  = (Measure-Command { Invoke-Pwsh -CommandWithArgs $pipeline $Manifest (Join-Path $ProjectRoot samples alarm.csv) }).TotalSeconds
    }
}
[pscustomobject] @{ Measure = 'seconds to start an empty pwsh'; Value = Format-Figure (Get-Median $rounds.Empty) }
[pscustomobject] @{ Measure = 'further seconds for the cold pipeline on alarm'; Value = Format-Figure (Get-Median ($rounds | ForEach-Object { $_.Full - $_.Empty })) }
