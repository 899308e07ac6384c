using FastBns.Data;
using FastBns.Fci;
using FastBns.Graphs;
using FastBns.Skeleton;

namespace FastBns.Learning;

/// <summary>Explains a PAG: an edge by its first learner's evidence and its marks, and a pair that FCI parted by what parted it.</summary>
internal sealed class FciEvidenceFinder
{
    private readonly EvidenceRequest request;
    private readonly FciProvenance provenance;
    private readonly NameIndex names;
    private readonly Dictionary<(string, string), BnEdge> edges;

    /// <summary>A graph read from a file has no data, so it is learned again from the data of the request.</summary>
    public FciEvidenceFinder(EvidenceRequest request, FciLearner learner)
    {
        this.request = request;
        BnGraph learned = request.Graph;
        if (request.Dataset is { } dataset)
        {
            learned = learner.OnThreads(Environment.ProcessorCount).Learn(dataset, new RunOptions { Cancellation = request.Cancellation });
            if (!learned.Edges.SequenceEqual(request.Graph.Edges))
            {
                throw Evidence.OtherData(request.Graph, dataset);
            }
        }

        provenance = learned.Provenance as FciProvenance ?? throw Evidence.LacksData(request.Graph);
        names = learned.Names;
        edges = learned.Edges.ToDictionary(edge => edge.Ends);
    }

    public BnEvidence[] Explain() => Array.ConvertAll(Evidence.For(request with { Graph = provenance.First, Dataset = null }), InPag);

    private static string InWords(MarkReason reason) =>
        reason switch
        {
            MarkReason.Required => "prior knowledge requires it",
            MarkReason.Tier => "it is in a later tier",
            MarkReason.Forbidden => "prior knowledge forbids that",
            MarkReason.Collider => "two of its neighbours are independent only while it is not held fixed",
            MarkReason.Zhang1 => "it passes on the dependence of a neighbour that it does not cause",
            MarkReason.Zhang4 => "a longer path shows it",
            _ => "the marks around it leave no other way",
        };

    private BnEvidence InPag(BnEvidence first)
    {
        Pair pair = Pair.Of(names.Resolve(first.X), names.Resolve(first.Y));
        if (edges.TryGetValue((names[pair.Low], names[pair.High]), out BnEdge? edge))
        {
            return OfEdge(first, edge);
        }

        if (provenance.Outcome.Separators.TryGetValue(pair, out Separator? separator))
        {
            return OfSeparator(first, separator);
        }

        return first.Adjacent ? OfSparedEdge(first, pair) : first;
    }

    private BnEvidence OfEdge(BnEvidence first, BnEdge edge)
    {
        int from = names.Resolve(edge.From),
            to = names.Resolve(edge.To);
        MarkReason atFrom = provenance.Pag.ReasonAt(from, to),
            atTo = provenance.Pag.ReasonAt(to, from);
        string NotACause(string node, string other, MarkReason reason) => $"{node} does not cause {other}, as {InWords(reason)}.";
        string ofMarks = edge.Kind switch
        {
            EdgeKind.Directed => $"{edge.From} causes {edge.To}, as {InWords(atFrom)}.",
            EdgeKind.Bidirected =>
                $"Something unmeasured causes both. {NotACause(edge.From, edge.To, atFrom)} {NotACause(edge.To, edge.From, atTo)}",
            EdgeKind.PartlyDirected =>
                $"{NotACause(edge.To, edge.From, atTo)} The data cannot tell whether {edge.From} causes {edge.To} or something unmeasured "
                    + "causes both.",
            _ => "The data cannot tell whether one causes the other or something unmeasured causes both.",
        };
        return new BnEvidence(first.X, first.Y)
        {
            Edge = edge,
            Given = first.Given,
            Statistic = first.Statistic,
            DegreesOfFreedom = first.DegreesOfFreedom,
            PValue = first.PValue,
            ScoreChange = first.ScoreChange,
            Rule = (atFrom != MarkReason.None ? atFrom : atTo) is var rule and not MarkReason.None ? rule.ToString() : null,
            Reason = $"{ofMarks} {first.ReasonOfLink ?? first.Reason}",
            IsRequired = first.IsRequired,
            IsBorneOut = first.IsBorneOut,
            SummaryOfLink = first.SummaryOfLink,
            SummaryOfDirection = ofMarks,
        };
    }

    private BnEvidence OfSeparator(BnEvidence first, Separator separator) =>
        new(first.X, first.Y)
        {
            Given = NamesOf(separator.Given),
            Statistic = separator.Result.Statistic,
            DegreesOfFreedom = separator.Result.DegreesOfFreedom,
            PValue = separator.Result.PValue,
            Reason =
                $"They are independent {Evidence.TextOfTest(NamesOf(separator.Given), separator.Result.PValue)}, "
                + "a set from Possible-D-Sep.",
            SummaryOfLink = PlainWords.OfTest(NamesOf(separator.Given), separator.Result, isLinear: false),
        };

    private BnEvidence OfSparedEdge(BnEvidence first, Pair pair)
    {
        int node = provenance.Outcome.Families[pair.Low].Spared.Contains(pair.High) ? pair.Low : pair.High;
        MixedFamily family = provenance.Outcome.Families[node];
        return new BnEvidence(first.X, first.Y)
        {
            Given = NamesOf(family.Parents),
            ScoreChange = -family.Gain,
            SummaryOfLink =
                $"Something unmeasured explains their relation, and none is left {PlainWords.WhenHeldFixed(NamesOf(family.Parents))}.",
            Reason =
                $"The score search joined them, but something unmeasured that causes both {names[node]} and "
                + $"{string.Join(" or ", family.Spouses.Select(spouse => names[spouse]))} explains that. "
                + $"They are independent given {SetOf(family.Parents)}, "
                + FormattableString.Invariant($"and the score gains {family.Gain:#,0.0}."),
        };
    }

    private IReadOnlyList<string> NamesOf(int[] nodes) => ReadableList.Of(Array.ConvertAll(nodes, node => names[node]));

    private string SetOf(int[] nodes) => $"{{{string.Join(", ", NamesOf(nodes))}}}";
}
