using System.Management.Automation;
using FastBns.PowerShell.Parameters;

namespace FastBns.PowerShell;

/// <summary>A cmdlet that reads one object from each of its files.</summary>
public abstract class ImportCmdlet : BnCmdlet
{
    private protected ImportCmdlet() { }

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ValueFromPipelineByPropertyName = true, ParameterSetName = "Path")]
    [SupportsWildcards]
    [NotAPath]
    [ValidateNotNullOrEmpty]
    public string[] Path { get; set; } = [];

    [Parameter(Mandatory = true, ValueFromPipelineByPropertyName = true, ParameterSetName = "LiteralPath")]
    [Alias("PSPath", "LP")]
    [ValidateNotNullOrEmpty]
    public string[] LiteralPath { get; set; } = [];

    protected override void ProcessRecord() => ForEachFile(Path, LiteralPath, file => WriteResult(Run(() => Import(file))));

    private protected abstract object Import(string file);
}
