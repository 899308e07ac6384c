# The opening of a measuring process: decodes its $Settings into $learn and $arguments.

$ErrorActionPreference = 'Stop'
$WarningPreference = $ProgressPreference = 'SilentlyContinue'
[hashtable] $arguments = [Text.Encoding]::UTF8.GetString([Convert]::FromBase64String($Settings)) | ConvertFrom-Json -AsHashtable
[string] $learn = $arguments.Learner ?? 'Invoke-PcStable'
$arguments.Remove('Learner')
