# A Pester regression check to copy. After a change that you meant, renew the baseline with:
#     Invoke-PcStable alarm.csv | Export-BnGraph alarm.baseline.json
BeforeAll {
    if (-not (Get-Module FastBns)) { Import-Module (Join-Path $PSScriptRoot .. FastBns.psd1) }
    $graph = Invoke-PcStable (Join-Path $PSScriptRoot alarm.csv)
}

Describe 'The learned graph' {
    It 'equals the baseline' {
        $difference = $graph | Compare-BnGraph (Join-Path $PSScriptRoot alarm.baseline.json)
        $difference.Shd | Should -Be 0 -Because "missing: $($difference.Missing); extra: $($difference.Extra); misdirected: $($difference.Misdirected)"
    }

    It 'has strong evidence for an edge that matters' {
        # Check that the edge is there first: a property that does not apply is $null, which Pester takes as less than any number.
        $evidence = $graph | Get-BnEvidence -X HR -Y CO
        $evidence.Adjacent | Should -BeTrue -Because $evidence.Reason
        $evidence.Strength | Should -BeGreaterThan 0.3
    }

    It 'recovers a known network from its sample' {
        $network = Import-BnNetwork (Join-Path $PSScriptRoot sprinkler.bif)
        ($network | New-BnSample -Count 5000 -Seed 1 | Invoke-PcStable -Alpha 0.001 | Compare-BnGraph $network).F1 | Should -Be 1
    }
}
