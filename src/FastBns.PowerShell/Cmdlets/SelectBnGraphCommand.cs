using System.Management.Automation;
using FastBns.PowerShell.Parameters;
using FastBns.Questions;

namespace FastBns.PowerShell.Cmdlets;

[Cmdlet(VerbsCommon.Select, "BnGraph")]
[OutputType(typeof(BnGraph))]
public sealed class SelectBnGraphCommand : GraphCmdlet
{
    [Parameter(Mandatory = true, Position = 0)]
    [SupportsWildcards]
    [ArgumentCompleter(typeof(VariableNameCompleter))]
    public string[] Node { get; set; } = [];

    [Parameter(Position = 1)]
    [ValidateNotNullOrEmpty]
    public NodeRelation[] Relation { get; set; } = [NodeRelation.Neighbours];

    private protected override void Process() => WriteResult(GraphSelection.Of(Graph, Node.SelectMany(Expand), Relation, WriteWarning));

    /// <summary>A pattern that matches nothing is left to be refused as a name.</summary>
    private string[] Expand(string pattern) =>
        Graph.Names.Find(pattern) < 0 && Graph.Nodes.Where(node => Wildcards.Matches(pattern, node)).ToArray() is [_, ..] matches
            ? matches
            : [pattern];
}
