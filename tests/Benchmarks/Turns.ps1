# Warm runs of several processes that take short turns, so that a machine whose speed drifts treats them alike.

function Start-Side([string] $Path, [hashtable] $Side) {
    [string[]] $arguments = $PwshOptions + @(
        '-File', (Join-Path $PSScriptRoot Measure-Turn.ps1)
        '-Module', ($Side.Module ?? $Manifest), '-Path', $Path, '-Settings', (ConvertTo-Argument $Side.Settings)
    )
    $start = [Diagnostics.ProcessStartInfo]::new($PwshCommand[0], $arguments)
    $start.RedirectStandardInput = $start.RedirectStandardOutput = $true
    [Diagnostics.Process]::Start($start)
}

function Read-Answer([Diagnostics.Process] $Process) { $Process.StandardOutput.ReadLine() ?? $(throw 'A measuring process has failed.') }

function Invoke-Turns([hashtable] $Processes, [double] $SecondsEach) {
    $clock = [Diagnostics.Stopwatch]::StartNew()
    do {
        [hashtable] $turn = @{}
        foreach ($name in $Processes.Keys) {
            $Processes[$name].StandardInput.WriteLine()
            $turn[$name] = [double] (Read-Answer $Processes[$name])
        }
        $turn
    } while ($clock.Elapsed.TotalSeconds -lt $SecondsEach * $Processes.Count)
}

# For each turn, the seconds of every side. A side has Settings, and may name its Module.
function Measure-InTurns([string] $Path, [hashtable] $Sides, [switch] $SameGraph) {
    # One process can be luckier than the next in where its code and data lie.
    foreach ($round in 1..3) {
        [hashtable] $processes = @{}
        try {
            $Sides.Keys | ForEach-Object { $processes[$_] = Start-Side $Path $Sides[$_] }
            [string[]] $graphs = $processes.Values | ForEach-Object { Read-Answer $_ }
            if ($SameGraph -and ($graphs -cne $graphs[0])) { throw "The graphs of '$Path' differ." }

            # The runtime is still optimising during the first turns.
            $null = Invoke-Turns $processes -SecondsEach 3
            Invoke-Turns $processes -SecondsEach 4
        }
        finally {
            $processes.Values | ForEach-Object { $_.Kill(); $_.Dispose() }
        }
    }
}
