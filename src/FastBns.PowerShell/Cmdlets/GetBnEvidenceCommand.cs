using System.Management.Automation;
using FastBns.Data;
using FastBns.Learning;
using FastBns.PowerShell.Parameters;

namespace FastBns.PowerShell.Cmdlets;

[Cmdlet(VerbsCommon.Get, "BnEvidence")]
[OutputType(typeof(BnEvidence))]
public sealed class GetBnEvidenceCommand : GraphCmdlet
{
    [Parameter(Position = 0)]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(VariableNameCompleter))]
    public string? X { get; set; }

    [Parameter(Position = 1)]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(VariableNameCompleter))]
    public string? Y { get; set; }

    [Parameter]
    [ValidateNotNull]
    public BnDataset? Dataset { get; set; }

    private protected override void Process()
    {
        EvidenceRequest request = new(Graph, Dataset, Pairs()) { Cancellation = Cancellation };
        BnEvidence[] all = Run(() => Evidence.For(request), "Finding evidence", () => (Graph.Name, -1));
        string? view = !Evidence.IsOfRun(Graph) ? "Drawn" : Graph.Score is null ? null : "Score";
        Array.ForEach(all, evidence => WriteObject(view is null ? evidence : WithView(evidence, view)));
    }

    private (string, string)[] Pairs()
    {
        NameIndex names = Graph.Names;
        string? only = (X ?? Y) is { } name ? names[names.Resolve(name)] : null;
        return X is not null && Y is not null ? [(X, Y)]
            : only is not null ? [.. Graph.Nodes.Where(node => node != only).Select(node => (only, node))]
            : [.. Graph.Edges.DistinctBy(edge => edge.Ends).Select(edge => (edge.From, edge.To))];
    }
}
