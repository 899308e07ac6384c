using System.Management.Automation;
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
        if ((X ?? Y) is not { } name)
        {
            return [.. Graph.Edges.DistinctBy(edge => edge.Ends).Select(edge => (edge.Source, edge.To))];
        }

        string? other = X is null ? null : Y;
        if (LagEvidenceFinder.ReachOf(Graph) > 0)
        {
            IEnumerable<string> others = other is null ? Graph.Nodes : [other];
            return [.. others.SelectMany(node => LagEvidenceFinder.PairsOf(Graph, name, node))];
        }

        string only = Graph.Names[Graph.Names.Resolve(name)];
        return other is not null ? [(name, other)] : [.. Graph.Nodes.Where(node => node != only).Select(node => (only, node))];
    }
}
