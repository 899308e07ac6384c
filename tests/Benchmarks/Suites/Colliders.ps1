# Accuracy and cost of each collider rule: 5,000 rows, three seeds, depth at most 4.
param([string[]] $Network)

$WarningPreference = 'SilentlyContinue'
foreach ($truth in ($Network ? $Network : '*') | ForEach-Object { Import-BnNetwork (Get-SharedPath "networks/$_.bif.gz") }) {
    $row = [ordered] @{ Network = $truth.Name }
    # The hubs of pigs have so many subsets of four that the voting rules are too slow at depth 4.
    $depth = $truth.Name -eq 'pigs' ? 2 : 4
    $samples = 1..3 | ForEach-Object { $truth | New-BnSample -Seed $_ }
    foreach ($rule in 'Sepset', 'Majority', 'Conservative', 'MaxP') {
        $graphs = $samples | Invoke-PcStable -MaxDepth $depth -Collider $rule
        $scores = $graphs | Compare-BnGraph $truth
        $row.Skeleton = [Math]::Round(($scores | ForEach-Object { $_.Missing.Count + $_.Extra.Count } | Measure-Object -Average).Average, 1)
        $row[$rule] = [Math]::Round(($scores | Measure-Object Shd -Average).Average, 1)
        $row["${rule}Seconds"] = Format-Figure (Get-Median $graphs.Statistics.Elapsed.TotalSeconds)
    }
    [pscustomobject] $row
}
