using System.Management.Automation;

namespace FastBns.PowerShell;

/// <summary>A cmdlet that works on each graph it is given.</summary>
public abstract class GraphCmdlet : BnCmdlet
{
    private protected GraphCmdlet() { }

    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [Alias("InputObject")]
    public BnGraph Graph { get; set; } = null!;

    protected override void ProcessRecord() => Try(Graph, Process);

    private protected abstract void Process();
}
