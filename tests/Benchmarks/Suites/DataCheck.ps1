# The check of the data beside each learner: the best of many warm turns on one thread, in milliseconds.
param()

$WarningPreference = $ProgressPreference = 'SilentlyContinue'

# No parameter runs the check alone, so it is reached by reflection.
$check = [FastBns.BnDataset].Assembly.GetType('FastBns.Checks.DataCheck').GetMethod('WarningFor')
function Get-Internal([object] $Object, [string] $Name) { $Object.GetType().GetProperty($Name, [Reflection.BindingFlags] 'Instance, Public, NonPublic').GetValue($Object) }

function Measure-Best([scriptblock] $Work) {
    $best, $all = [double]::MaxValue, [Diagnostics.Stopwatch]::StartNew()
    while ($all.Elapsed.TotalSeconds -lt 2) {
        $turn = [Diagnostics.Stopwatch]::StartNew()
        $null = & $Work
        $best = [Math]::Min($best, $turn.Elapsed.TotalMilliseconds)
    }
    Format-Figure $best
}

foreach ($name in 'alarm-5000', 'hepar2-5000', 'munin1-5000', 'mixed/mixed30', 'mixed/gauss200', 'curved/skewed30') {
    $path = Get-SharedPath "data/$name.csv.gz"
    $dataset = Import-BnDataset $path
    $graph = Get-Internal (Get-Internal ($dataset | Invoke-PcStable) Provenance) Graph
    [pscustomobject] @{
        Data        = $name
        # A new dataset over the same columns has not been looked at.
        Check       = Measure-Best { $check.Invoke($null, @([FastBns.BnDataset]::new('', $dataset.Variables), $graph, $true)) }
        Again       = Measure-Best { $check.Invoke($null, @($dataset.psobject.BaseObject, $graph, $true)) }
        PcStable    = Measure-Best { $dataset | Invoke-PcStable -Threads 1 }
        FirstRun    = Format-Figure (1000 * (Measure-Run $path @{ Threads = 1 } -ColdOnly).Cold)
        ScoreSearch = Measure-Best { $dataset | Invoke-BnScoreSearch -Threads 1 }
    }
}
