# Learns the ALARM network from its sample and prints it as Graphviz text.
$ErrorActionPreference = 'Stop'
Import-Module (Join-Path $PSScriptRoot .. FastBns.psd1)

Import-BnDataset -LiteralPath (Join-Path $PSScriptRoot alarm.csv) | Invoke-PcStable -Threads 32 -GroupSize 6 | Export-BnGraph -Format Dot
