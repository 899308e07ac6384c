# Turns docs/cmdlets into the files that Get-Help reads. The pages give the words, and the cmdlets give the syntax.
$ErrorActionPreference = 'Stop'
. (Join-Path $PSScriptRoot Common.ps1)
Import-Module (Join-Path $ProjectRoot FastBns.psd1)
Add-Type -Path (Join-Path $PSHOME Markdig.Signed.dll)

[string] $pages = Join-Path $ProjectRoot docs cmdlets
[string] $folder = (New-Item -ItemType Directory -Force (Join-Path $ProjectRoot en-US)).FullName
[hashtable] $namespaces = @{
    maml    = 'http://schemas.microsoft.com/maml/2004/10'
    command = 'http://schemas.microsoft.com/maml/dev/command/2004/10'
    dev     = 'http://schemas.microsoft.com/maml/dev/2004/10'
}

function New-Element([string] $Name, [object[]] $Content, [Collections.IDictionary] $Attributes = @{}) {
    [string] $prefix, [string] $local = $Name -split ':'
    [Xml.Linq.XElement] $element = [Xml.Linq.XElement]::new([Xml.Linq.XName]::Get($local, $namespaces[$prefix]))
    $Attributes.GetEnumerator() | ForEach-Object { $element.SetAttributeValue($_.Key, $_.Value) }
    $Content | ForEach-Object { $_ } | Where-Object { $null -ne $_ } | ForEach-Object { $element.Add($_.psobject.BaseObject) }
    $element
}

# The page's paragraphs and code, keyed by 'Section' or 'Section/Subheading'.
function Read-Page([string] $Path) {
    [string] $text = [IO.File]::ReadAllText($Path)
    [Collections.Specialized.OrderedDictionary] $parts = [ordered] @{}
    [string] $section = $key = 'Synopsis'
    foreach ($block in [Markdig.Markdown]::Parse($text, $false)) {
        [string] $plain = [Markdig.Markdown]::ToPlainText($text.Substring($block.Span.Start, $block.Span.Length)).Trim()
        if ($block -is [Markdig.Syntax.HeadingBlock]) {
            if ($block.Level -eq 2) { $section = $key = $plain } elseif ($block.Level -eq 3) { $key = "$section/$plain" }
            $parts[$key] = @{ Text = @(); Code = '' }
        }
        elseif ($block -is [Markdig.Syntax.FencedCodeBlock]) { $parts[$key].Code = $block.Lines.ToString() }
        elseif ($block -is [Markdig.Syntax.ListBlock]) { $parts[$key].Text += $plain -replace '(?m)^', '- ' }
        elseif ($plain) { $parts[$key].Text += $plain -replace '\s*\n', ' ' }
    }
    $parts
}

function New-Paragraphs([string] $Name, [string[]] $Text) {
    New-Element $Name @($Text | ForEach-Object { New-Element maml:para $_ })
}

function New-Parameter([Management.Automation.CommandParameterInfo] $Parameter, [Collections.IDictionary] $Page) {
    [type] $type = [Nullable]::GetUnderlyingType($Parameter.ParameterType) ?? $Parameter.ParameterType
    [string[]] $binding = @(if ($Parameter.ValueFromPipeline) { 'ByValue' }; if ($Parameter.ValueFromPipelineByPropertyName) { 'ByPropertyName' })
    New-Element command:parameter @(
        New-Element maml:name $Parameter.Name
        New-Paragraphs maml:description $Page["Parameters/-$($Parameter.Name)"].Text
        if ($type.IsEnum) { New-Element command:parameterValueGroup @($type.GetEnumNames() | ForEach-Object { New-Element command:parameterValue $_ }) }
        if ($type -ne [switch]) { New-Element command:parameterValue $type.Name @{ required = 'true' } }
        New-Element dev:type (New-Element maml:name $type.Name)
    ) ([ordered] @{
            required      = $Parameter.IsMandatory
            globbing      = [bool] ($Parameter.Attributes -match 'SupportsWildcards')
            pipelineInput = $binding ? "True ($($binding -join ', '))" : 'False'
            position      = $Parameter.Position -ge 0 ? $Parameter.Position : 'named'
            aliases       = $Parameter.Aliases ? $Parameter.Aliases -join ', ' : 'none'
        })
}

function New-Command([Management.Automation.CmdletInfo] $Command) {
    [Collections.IDictionary] $page = Read-Page (Join-Path $pages "$($Command.Name).md")
    [scriptblock] $isOwn = { $_.Name -notin [Management.Automation.Cmdlet]::CommonParameters }
    New-Element command:command @(
        New-Element command:details @(
            New-Element command:name $Command.Name
            New-Element command:verb $Command.Verb
            New-Element command:noun $Command.Noun
            New-Paragraphs maml:description $page.Synopsis.Text
        )
        New-Paragraphs maml:description $page.Description.Text
        New-Element command:syntax @($Command.ParameterSets | ForEach-Object {
                New-Element command:syntaxItem @(New-Element maml:name $Command.Name; $_.Parameters | Where-Object $isOwn | ForEach-Object { New-Parameter $_ $page })
            })
        New-Element command:parameters @($Command.ParameterSets.Parameters | Where-Object $isOwn | Sort-Object Name -Unique | ForEach-Object { New-Parameter $_ $page })
        New-Element command:returnValues @($Command.OutputType | ForEach-Object { New-Element command:returnValue (New-Element dev:type (New-Element maml:name $_.Name)) })
        New-Element command:examples @($page.Keys -like 'Examples/*' | ForEach-Object {
                New-Element command:example @(
                    New-Element maml:title "--- $($_ -replace '^Examples/') ---"
                    New-Element dev:code $page[$_].Code
                    New-Paragraphs dev:remarks (@('') + $page[$_].Text)
                )
            })
    )
}

[Xml.Linq.XElement] $help = [Xml.Linq.XElement]::Parse(
    "<helpItems schema='maml' xmlns='http://msh' $($namespaces.Keys | Sort-Object | ForEach-Object { "xmlns:$_='$($namespaces[$_])'" }) />")
Get-Command -Module FastBns | ForEach-Object { $help.Add((New-Command $_).psobject.BaseObject) }
$help.Save((Join-Path $folder FastBns.PowerShell.dll-Help.xml))

[Collections.IDictionary] $about = Read-Page (Join-Path $pages about_FastBns.md)
Set-Content -LiteralPath (Join-Path $folder about_FastBns.help.txt) -Value @(
    "TOPIC`n    about_FastBns`n"
    foreach ($heading in $about.Keys) {
        $heading -eq 'Synopsis' ? 'SHORT DESCRIPTION' : $heading.ToUpperInvariant()
        $about[$heading].Text | ForEach-Object { ($_ -replace '(.{1,76})(?: +|\n|$)', "    `$1`n") }
        if ($about[$heading].Code) { ($about[$heading].Code -replace '(?m)^', '        ') + "`n" }
    }
)
