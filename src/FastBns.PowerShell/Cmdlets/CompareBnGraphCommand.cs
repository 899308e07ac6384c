using System.Management.Automation;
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

    protected override void ProcessRecord() => Try(Graph, () =>
        {
            referenceGraph ??= Comparable(ReadReference());
            WriteObject(new BnComparison(Comparable(Graph), referenceGraph));
        });

    // A learner's graph is a CPDAG already, even if every edge of it is an arrow.
    private BnGraph Comparable(BnGraph graph) => AsCpdag && graph.Statistics is null ? graph.ToCpdag() : graph;

    private BnGraph ReadReference() =>
        Reference.BaseObject switch
        {
            BnGraph graph => graph,
            BnNetwork network => network.ToCpdag(),
            FileInfo file => Read(file.FullName),
            string or PathInfo => Read(Paths.Resolve(SessionState, Reference.ToString())),
            _ => throw new BnException(
                "InvalidSetting",
                $"-Reference is a {Reference.BaseObject.GetType().Name}. Pass one graph, one network, or the path of either."
            ),
        };

    private BnGraph Read(string file) => Run(() => GraphReader.ReadReference(file, PostWarning, ReadLimits));
}
