# Accuracy and cost of each collider rule: 5,000 rows, three seeds, depth at most 4.
$WarningPreference = 'SilentlyContinue'
foreach ($network in Import-BnNetwork (Join-Path (Get-SharedPath networks) *.bif.gz)) {
    $row = [ordered] @{ Network = $network.Name }
    $samples = 1..3 | ForEach-Object { $network | New-BnSample -Seed $_ }
    foreach ($rule in 'Sepset', 'Majority', 'Conservative', 'MaxP') {
        $graphs = $samples | Invoke-PcStable -MaxDepth 4 -Collider $rule
        $scores = $graphs | Compare-BnGraph $network
        $row.Skeleton = [Math]::Round(($scores | ForEach-Object { $_.Missing.Count + $_.Extra.Count } | Measure-Object -Average).Average, 1)
        $row[$rule] = [Math]::Round(($scores | Measure-Object Shd -Average).Average, 1)
        $row["${rule}Seconds"] = Format-Figure (Get-Median $graphs.Statistics.Elapsed.TotalSeconds)
    }
    [pscustomobject] $row
}
