BeforeAll {
    . $PSScriptRoot/Support.ps1
    $alarm = Import-BnDataset $AlarmPath
    $PSDefaultParameterValues = @{ 'Invoke-BnBootstrap:WarningAction' = 'Ignore' }
}

Describe 'Invoke-BnBootstrap' {
    It 'gives the same confidences on any threads, and keeps the edges at the threshold' {
        $graph = $alarm | Invoke-BnBootstrap -Count 12 -Seed 3 -Threads 1 -Threshold 0.75
        $alarm | Invoke-BnBootstrap -Count 12 -Seed 3 -Threads 8 -Threshold 0.75 | Export-BnGraph -Format Csv | Should -BeExactly ($graph | Export-BnGraph -Format Csv)
        $graph.Edges.Count | Should -Be $graph.Bootstrap.Edges.Where{ $_.Confidence -ge 0.75 }.Count
        $graph.Edges.Count | Should -BeLessThan $graph.Bootstrap.Edges.Count
        ([regex]::Matches(($graph | Export-BnGraph -Format Svg), 'stroke-width="([\d.]+)"').Value | Select-Object -Unique).Count | Should -BeGreaterThan 1
    }

    It 'resumes after its process is killed, to the same result' {
        $checkpoint = Join-Path $TestDrive run.checkpoint
        $script = 'Import-Module $args[0]; Invoke-BnBootstrap $args[1] -Count 1000000 -Threads 1 -CheckpointPath $args[2]'
        $process = [Diagnostics.Process]::Start($PwshCommand[0], [string[]] @($PwshCommand | Select-Object -Skip 1; '-CommandWithArgs', $script, $Manifest, $AlarmPath, $checkpoint))
        try { Wait-Until { (Get-Content $checkpoint -Raw -ErrorAction Ignore | ConvertFrom-Json).doneBelow -gt 1 } }
        finally { $process.Kill(); $process.WaitForExit() }

        $count = (Get-Content $checkpoint -Raw | ConvertFrom-Json).doneBelow + 15
        $resumed, $verbose = ($alarm | Invoke-BnBootstrap -Count $count -CheckpointPath $checkpoint -Verbose 4>&1).Where({ $_ -is [FastBns.BnGraph] }, 'Split')
        "$(@($verbose) -like 'Resuming*')" | Should -Be "Resuming with $($count - 15) of $count replicates done."
        $resumed | Export-BnGraph -Format Csv | Should -BeExactly ($alarm | Invoke-BnBootstrap -Count $count | Export-BnGraph -Format Csv)
        Get-ErrorId { $alarm | Invoke-BnBootstrap -Count $count -Alpha 0.01 -CheckpointPath $checkpoint } | Should -Be CheckpointMismatch
    }

    It 'leaves a file that is no checkpoint alone' {
        Set-Content TestDrive:/notes.txt 'my notes'
        Get-ErrorId { $alarm | Invoke-BnBootstrap -CheckpointPath TestDrive:/notes.txt } | Should -Be InvalidCheckpoint
        Get-Content TestDrive:/notes.txt | Should -Be 'my notes'
    }

    It 'shows progress and stops on Ctrl+C' {
        $run = Start-Shell { param($Data) $Data | Invoke-BnBootstrap -Count 1000000 } (, $alarm)
        Wait-Until { $run.Shell.Streams.Progress.Count }
        $run.Shell.Stop()
        $run.Shell.Streams.Progress[0].StatusDescription | Should -Match '^\d+ of 1000000 replicates'
        $run.Shell.InvocationStateInfo.State | Should -Be Stopped
    }
}
