using System.Management.Automation;
using FastBns.Data;
using FastBns.Formats.Graphs;

namespace FastBns.PowerShell.Cmdlets;

[Cmdlet(VerbsData.Compare, "BnGraph")]
[OutputType(typeof(BnComparison))]
public sealed class CompareBnGraphCommand : BnCmdlet
{
    private BnGraph? referenceGraph;

    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [Alias("InputObject")]
    public BnGraph Graph { get; set; } = null!;

    [Parameter(Mandatory = true, Position = 0)]
    public PSObject Reference { get; set; } = new();

    [Parameter]
    public SwitchParameter AsCpdag { get; set; }

    [Parameter]
    public SwitchParameter AsPag { get; set; }

    protected override void ProcessRecord() => Try(Graph, () =>
        {
            if (AsCpdag && AsPag)
            {
                throw new BnException("InvalidSetting", "-AsCpdag allows for no hidden causes, and -AsPag does. Give one of them.");
            }

            BnGraph reference = referenceGraph ??= Comparable(ReadReference());
            BnComparison comparison = AsPag ? CompareAsPag(reference) : new BnComparison(Comparable(Graph), reference);
            if (Graph.IsPag && !AsPag && !reference.IsPag)
            {
                WriteWarning($"'{Graph.Name}' is a PAG and the reference is not, so every circle counts as wrong. Add -AsPag.");
            }

            WriteObject(AsPag || Graph.IsPag ? WithView(comparison, "Pag") : comparison);
        });

    private BnComparison CompareAsPag(BnGraph reference)
    {
        string[] lacking = [.. reference.Nodes.Except(Graph.Nodes).Except(reference.UnobservedNodes)];
        if (Graph.MayLackIsolatedNodes && !reference.IsPag && lacking.Length > 0)
        {
            WriteWarning(
                $"'{Graph.Name}' is an edge list, so {Wording.Names(lacking, 5)} may only lack edges, but count as hidden. "
                    + "Name any that were measured in New-BnGraph -Node."
            );
        }

        return Run(() => BnComparison.AsPag(Graph, reference, Cancellation));
    }

    // A learner's graph is a CPDAG already, even if every edge of it is an arrow.
    private BnGraph Comparable(BnGraph graph) => AsCpdag && (graph.Statistics is null || graph.IsPag) ? graph.ToCpdag() : graph;

    private BnGraph ReadReference() =>
        Reference.BaseObject switch
        {
            BnGraph graph => graph,
            BnNetwork network => AsPag ? GraphReader.DagOf(network) : network.ToCpdag(),
            FileInfo file => Read(file.FullName),
            string or PathInfo => Read(Paths.Resolve(SessionState, Reference.ToString())),
            _ => throw new BnException(
                "InvalidSetting",
                $"-Reference is a {Reference.BaseObject.GetType().Name}. Pass one graph, one network, or the path of either."
            ),
        };

    private BnGraph Read(string file) => Run(() => GraphReader.ReadReference(file, PostWarning, ReadLimits, asDag: AsPag));
}
