# One line for each parameter in each set of each cmdlet, and one for its output.
Get-Command -Module FastBns | Sort-Object Name | ForEach-Object {
    $command = $_
    "$command -> $($command.OutputType.Name -join ', '); default set $($command.DefaultParameterSet)".TrimEnd()
    $command.Parameters.Values | Where-Object Name -NotIn ([Management.Automation.Cmdlet]::CommonParameters) | Sort-Object Name | ForEach-Object {
        $parameter = $_
        $abbreviations, $aliases = @($parameter.Aliases | Sort-Object).Where({ $parameter.Name -like "$_*" }, 'Split')
        $abbreviations | ForEach-Object { "$command -$_ is short for -$($parameter.Name)" }
        $parameter.ParameterSets.GetEnumerator() | Sort-Object Key | ForEach-Object {
            @(
                "$command -$($parameter.Name) [$($parameter.ParameterType)]"
                if ($_.Key -ne '__AllParameterSets') { "set=$($_.Key)" }
                if ($_.Value.IsMandatory) { 'mandatory' }
                if ($_.Value.Position -ge 0) { "position=$($_.Value.Position)" }
                if ($_.Value.ValueFromPipeline) { 'by-value' }
                if ($_.Value.ValueFromPipelineByPropertyName) { 'by-name' }
                $aliases | ForEach-Object { "alias=$_" }
            ) -join ' '
        }
    }
}
