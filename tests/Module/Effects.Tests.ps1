BeforeDiscovery {
    . $PSScriptRoot/../../build/Common.ps1
    $lacksShared = -not (Test-Path (Join-Path $SharedFolder data real nhefs.dot))
}

BeforeAll {
    . $PSScriptRoot/Support.ps1
    $Cases = Join-Path $ProjectRoot tests Support Cases
    $plant = Import-BnDataset $Samples/plant.csv
    $dag = New-BnGraph 'Ambient->Temperature', 'Load->Temperature', 'Temperature->Yield', 'Shift->Yield'
}

Describe 'The estimate of Get-BnEffect' {
    It 'is near the published gain in weight from quitting smoking' -Skip:$lacksShared {
        $real = Join-Path $SharedFolder data real
        $effect = Import-BnGraph $real/nhefs.dot | Get-BnEffect qsmk wt82_71 -Dataset $real/nhefs.csv.gz -WarningAction Ignore
        [Math]::Abs($effect.Estimate - 3.44) | Should -BeLessThan 0.3
        $effect.RowCount | Should -Be 1566
        $effect.AdjustedFor | Should -HaveCount 9
    }

    It 'holds the truth in <File>, where a table loses arrows' -ForEach @(
        @{ File = 'do-dropped'; First = 'Z*'; Truth = -1.5 }, @{ File = 'pruned'; First = 'A', 'B', 'C', 'D', 'E'; Truth = 1 }
    ) {
        $effect = Invoke-BnScoreSearch $Cases/$File.csv -Tier $First, 'T', 'Y' | Get-BnEffect T Y -WarningAction Ignore
        $effect.Lower | Should -BeLessThan $Truth
        $effect.Upper | Should -BeGreaterThan $Truth
        $effect.Upper - $effect.Lower | Should -BeLessThan 0.8
    }

    It 'bears eight confounders whose combinations mostly have no rows' {
        $effects = Import-BnGraph $Cases/confounders.dot | Get-BnEffect T Y $Cases/confounders.csv
        $effects.Level | Should -Be 0, 1
        [Math]::Abs($effects[1].Estimate - 0.31) | Should -BeLessThan 0.02
    }

    It 'is the same from a graph and from -Adjust, and quiet on a clean table' {
        $fromGraph = $dag | Get-BnEffect Shift Yield $plant -WarningVariable warned
        $warned | Should -BeNullOrEmpty
        ($plant | Get-BnEffect Shift Yield -Adjust Temp*).Estimate | Should -Be $fromGraph.Estimate
        ($plant | Get-BnEffect Shift Yield -Graph $dag -From night).Estimate | Should -Be (-$fromGraph.Estimate)
        $fromGraph | Out-String | Should -Match '(?s)Shift on Yield, adjusted for Temperature.*day +night .* 800'
    }

    It 'has a row for each dose and each group' {
        $effects = $plant | Get-BnEffect Load Temperature -Adjust Ambient -From 40 -To 60, 80 -By Shift
        $effects.ForEach{ "$($_.Group) $($_.To)" } | Should -Be 'day 60', 'day 80', 'night 60', 'night 80'
        $effects[0].RowCount + $effects[2].RowCount | Should -Be 800
    }
}

Describe 'Get-BnEffect where the graph cannot tell' {
    It 'gives each answer that an undirected edge leaves' {
        $effects = New-BnGraph 'Load--Temperature' | Get-BnEffect Load Temperature $plant 3> $null
        $effects.Where{ $null -ne $_.Estimate }.Assumes | Should -Be 'Load -> Temperature'
        $effects.Where{ $null -eq $_.Estimate }.Assumes | Should -Be 'Temperature -> Load'
    }

    It 'measures nothing without a path' {
        $effect = $dag | Get-BnEffect Yield Load $plant -WarningVariable warned 3> $null
        $effect.Estimate | Should -BeNullOrEmpty
        $effect.Note | Should -BeLike '*no path*'
        $warned | Should -HaveCount 1
    }

    It 'names the path of a hidden cause' {
        { New-BnGraph 'Load <- Demand -> Yield', 'Load->Yield' | Get-BnEffect Load Yield $plant -ErrorAction Stop } |
            Should -Throw '*Load <- Demand -> Yield*' -ErrorId 'NoAdjustmentSet,*'
    }

    It 'refuses <Id>' -ForEach @(
        @{ Id = 'InvalidSetting'; Options = @{} }
        @{ Id = 'RepeatedVariable'; Options = @{ Adjust = 'Yield' } }
        @{ Id = 'UnknownVariable'; Options = @{ Adjust = 'Lod' } }
        @{ Id = 'UnknownLevel'; Options = @{ Adjust = @(); To = 'dusk' } }
    ) {
        Get-ErrorId { $plant | Get-BnEffect Shift Yield @Options } | Should -Be $Id
    }
}
