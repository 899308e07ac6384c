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

    /// <summary>Splitting an empty list of names gives one empty name.</summary>
    private protected static string[] NamesIn(string?[]? names) => [.. names?.OfType<string>().Where(name => name.Length > 0) ?? []];

    private protected abstract void Process();
}
