# Seconds and memory of the learners on 200 series of 10,000 steps, each in a new process on two threads. More lags must take little more memory.
$WarningPreference = $ProgressPreference = 'SilentlyContinue'

$path = New-SeriesFile 200 5 10000
foreach ($lag in 5, 20) {
    foreach ($settings in @{ Learner = 'Invoke-BnScoreSearch' }, @{ Learner = 'Invoke-BnScoreSearch'; Robust = $true }, @{ Learner = 'Invoke-PcStable' }) {
        $run = Measure-Run $path ($settings + @{ Lag = $lag; Threads = 2 }) -ColdOnly
        [pscustomobject] @{
            Learner = $settings.Learner + ($settings.Robust ? ' -Robust' : ''); Lag = $lag; Seconds = Format-Figure $run.Cold
            LoadedMB = $run.LoadPeakMB; PeakMB = $run.PeakMB; Edges = $run.Pairs.Count
        }
    }
}
