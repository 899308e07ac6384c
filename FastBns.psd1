@{
    RootModule           = 'FastBns.psm1'
    ModuleVersion        = '1.0.0'
    GUID                 = '7ac974c4-f877-4e04-8a4c-adc36afa70db'
    Author               = 'The FastBns contributors'
    Copyright            = '(c) 2026 The FastBns contributors. MIT licence.'
    Description          = 'Learns the structure of a Bayesian network from tabular data by PC-stable: exact, reproducible and fast.'
    PowerShellVersion    = '7.6'
    CompatiblePSEditions = @('Core')
    FormatsToProcess     = @('FastBns.Format.ps1xml')
    FunctionsToExport    = @()
    AliasesToExport      = @()
    VariablesToExport    = @()
    CmdletsToExport      = @(
        'Compare-BnGraph'
        'Complete-BnDataset'
        'ConvertTo-BnDataset'
        'ConvertTo-BnNetwork'
        'Export-BnDataset'
        'Export-BnGraph'
        'Export-BnNetwork'
        'Get-BnEvidence'
        'Get-BnPrediction'
        'Get-BnProbability'
        'Import-BnDataset'
        'Import-BnGraph'
        'Import-BnNetwork'
        'Invoke-BnBootstrap'
        'Invoke-BnScoreSearch'
        'Invoke-PcStable'
        'Measure-BnNetwork'
        'Measure-BnParallelism'
        'Measure-BnSpeedupModel'
        'New-BnNetwork'
        'New-BnSample'
        'Split-BnDataset'
        'Test-BnIndependence'
    )
    PrivateData          = @{
        PSData = @{
            Tags       = @('BayesianNetwork', 'CausalDiscovery', 'PC-stable', 'Statistics', 'PSEdition_Core', 'Linux', 'MacOS', 'Windows')
            LicenseUri = 'https://opensource.org/license/mit'
        }
    }
}
