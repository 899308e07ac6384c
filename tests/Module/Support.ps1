. (Join-Path $PSScriptRoot .. .. build Common.ps1)
$Manifest = Join-Path $ProjectRoot FastBns.psd1
$Samples = Join-Path $ProjectRoot samples
$AlarmPath = Join-Path $Samples alarm.csv
Import-Module $Manifest

# The stable ids of the errors that a command writes.
function Get-ErrorId([scriptblock] $Command) {
    & $Command 2>&1 | Where-Object { $_ -is [Management.Automation.ErrorRecord] } | ForEach-Object { ($_.FullyQualifiedErrorId -split ',')[0] }
}

function Get-EdgeText($Graph) { $Graph.Edges -join ', ' }

# Copies of one coin, each flipped now and then. They stay dependent under any set, so the search would run for years.
function New-EndlessDataset {
    $levels = 0..39 | ForEach-Object { "variable C$_ { type discrete [ 2 ] { a, b }; } probability ( C$_ | Hub ) { (a) 0.56, 0.44; (b) 0.44, 0.56; }" }
    Set-Content TestDrive:/endless.bif "variable Hub { type discrete [ 2 ] { a, b }; } probability ( Hub ) { table 0.5, 0.5; } $levels"
    Import-BnNetwork TestDrive:/endless.bif | New-BnSample -Count 60000 -Seed 1
}

# Starts a script in a runspace of its own, as a second shell would run it.
function Start-Shell([scriptblock] $Script, [object[]] $Arguments) {
    $shell = [powershell]::Create()
    $null = $shell.AddCommand('Import-Module').AddArgument($Manifest).Invoke()
    $shell.Commands.Clear()
    $null = $shell.AddScript($Script).AddParameters([Collections.IList] $Arguments)
    @{ Shell = $shell; Handle = $shell.BeginInvoke() }
}

function Wait-Until([scriptblock] $Condition) {
    $giveUp = [datetime]::UtcNow.AddMinutes(2)
    while (-not (& $Condition)) {
        if ([datetime]::UtcNow -gt $giveUp) { throw "Gave up waiting for: $Condition" }
        Start-Sleep -Milliseconds 30
    }
}
