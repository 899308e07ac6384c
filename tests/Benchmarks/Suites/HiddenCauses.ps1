# Invoke-BnFci and the score search on tables that lack some causes, in turn with other FCIs: errors against the true PAG, and seconds.
param([string] $Tetrad, [string] $CausalLearn, [string] $Pcalg)

$WarningPreference = $ProgressPreference = 'SilentlyContinue'
$mostErrors, $mostFalseShare, $mostSeconds, $leastSpeedup, $peerLimit = 176, 0.1, 10, 20, 60
$learners = [ordered] @{
    Score = { param([FastBns.BnDataset] $Data) $Data | Invoke-BnScoreSearch }
    Hybrid = { param([FastBns.BnDataset] $Data) $Data | Invoke-BnFci }
    Classic = { param([FastBns.BnDataset] $Data) $Data | Invoke-BnFci -Method Classic }
}

# Each command goes on with a file, and the seconds for which to repeat its search.
$peers, $callers = [ordered] @{}, (Split-Path $PSScriptRoot)
$java = $env:JAVA_HOME ? (Join-Path $env:JAVA_HOME bin java) : 'java'
if ($Tetrad) { $peers.Tetrad = $java, '-cp', $Tetrad, (Join-Path $callers MeasureFci.java) }
if ($CausalLearn) { $peers['causal-learn'] = $CausalLearn, (Join-Path $callers Measure-Fci.py) }
if ($Pcalg) { $peers.pcalg = 'Rscript', (Join-Path $callers Measure-Fci.R), $Pcalg }

# Both sides repeat a search, so that their runtimes have optimised it, and the fastest run counts.
function Measure-Learner([scriptblock] $Learn, [FastBns.BnDataset] $Data) {
    $clock, $fastest = [Diagnostics.Stopwatch]::StartNew(), [double]::MaxValue
    do {
        $start = $clock.Elapsed
        $graph = & $Learn $Data
        $fastest = [Math]::Min($fastest, ($clock.Elapsed - $start).TotalSeconds)
    } while ($clock.Elapsed.TotalSeconds -lt 3)
    @{ Graph = $graph; Seconds = $fastest }
}

# Nothing, if no run ends within the limit.
function Measure-Peer([string] $Name, [string] $Path) {
    $program, $arguments = $peers[$Name] + $Path + '15'
    $start = [Diagnostics.ProcessStartInfo]::new($program, [string[]] $arguments)
    $start.RedirectStandardOutput = $true
    $process = [Diagnostics.Process]::Start($start)
    try {
        $output = $process.StandardOutput.ReadToEndAsync()
        if ($process.WaitForExit($peerLimit * 1000) -and $process.ExitCode) { throw "$Name failed on '$Path'." }
    }
    finally {
        $process.Kill($true)
    }
    $output.Result -split '\r?\n' -like '{*}' | ConvertFrom-Json | Sort-Object Seconds | Select-Object -First 1
}

function Format-Result([string] $Name, [string] $Method, [FastBns.BnGraph] $Graph, [Nullable[double]] $Seconds, [string] $Note) {
    $score = $Graph ? ($Graph | Compare-BnGraph (Get-SharedPath "data/hidden/$Name.true-dag.csv") -AsPag) : $null
    [pscustomobject] @{
        Data = $Name; Method = $Method
        Errors = $score ? $score.Missing.Count + $score.Extra.Count + $score.WrongMarks : $null
        FalseArrows = $score ? $score.FalseArrows.Count : $null
        Arrows = $score ? @($Graph.Edges).Where{ $_.Kind -eq 'Directed' }.Count : $null
        Seconds = Format-Figure $Seconds; Note = $Note
    }
}

# A peer that runs out of time is left out of the larger tables.
function Measure-Peers([string] $Name, [FastBns.BnDataset] $Data, [double] $ClassicSeconds) {
    $plain = Join-Path $Scratch "$Name.csv"
    $Data | Export-BnDataset $plain
    foreach ($peer in @($peers.Keys)) {
        $run = Measure-Peer $peer $plain
        if (-not $run) {
            $peers.Remove($peer)
            Format-Result $Name $peer -Note "over $peerLimit s"
            continue
        }

        $graph, $speedup = $null, ($run.Seconds / $ClassicSeconds)
        $note = "$(Format-Figure $speedup) times Classic's"
        try { $graph = New-BnGraph $run.Edges -Node $Data.Variables.Name } catch { $note += "; no PAG: $_" }
        Format-Result $Name $peer $graph $run.Seconds $note
        $timings.Add([pscustomobject] @{ Peer = $peer; Seconds = $run.Seconds; Classic = $ClassicSeconds })
    }
}

function Measure-Table([string] $Name, [switch] $WithPeers) {
    $data, $runs = (Import-BnDataset (Get-SharedPath "data/hidden/$Name.csv.gz")), @{}
    foreach ($method in $learners.Keys) {
        $run = $runs[$method] = Measure-Learner $learners[$method] $data
        Format-Result $Name $method $run.Graph $run.Seconds
        if ($method -ne 'Score' -and $run.Seconds -ge $mostSeconds) { $misses.Add("$method takes $mostSeconds s or more on $Name.") }
    }
    if ($WithPeers) { Measure-Peers $Name $data $runs.Classic.Seconds }
}

$misses = [Collections.Generic.List[string]]::new()
$timings = [Collections.Generic.List[object]]::new()
$warmUp = Import-BnDataset (Get-SharedPath data/hidden/linear20.csv.gz)
$learners.Values | ForEach-Object { $null = Measure-Learner $_ $warmUp }
'linear20', 'linear50', 'linear100' | ForEach-Object { Measure-Table $_ -WithPeers } | Tee-Object -Variable linear
foreach ($rows in $linear | Where-Object { $null -ne $_.Errors } | Group-Object Method | Where-Object Count -EQ 3) {
    $errors, $wrong, $arrows, $seconds = ($rows.Group | Measure-Object Errors, FalseArrows, Arrows, Seconds -Sum).Sum
    [pscustomobject] @{
        Data = 'these three'; Method = $rows.Name; Errors = [int] $errors; FalseArrows = [int] $wrong; Arrows = [int] $arrows
        Seconds = Format-Figure $seconds; Note = ''
    }
    if ($rows.Name -ne 'Hybrid') { continue }
    if ($errors -gt $mostErrors) { $misses.Add("Hybrid makes $errors errors on the linear tables, over $mostErrors.") }
    if ($wrong -gt $mostFalseShare * $arrows) {
        $misses.Add("$wrong of Hybrid's $arrows arrows on the linear tables are false, over $(100 * $mostFalseShare)%.")
    }
}

foreach ($runs in $timings | Group-Object Peer) {
    $ofPeer, $ofClassic = ($runs.Group | Measure-Object Seconds, Classic -Sum).Sum
    if ($ofPeer -lt $leastSpeedup * $ofClassic) {
        $misses.Add("In sum, Classic is $(Format-Figure ($ofPeer / $ofClassic)) times as fast as $($runs.Name), not $leastSpeedup.")
    }
}

'alarm', 'insurance', 'hepar2', 'win95pts' | ForEach-Object { Measure-Table $_ }
if ($misses) { throw "Targets are missed. $misses" }
