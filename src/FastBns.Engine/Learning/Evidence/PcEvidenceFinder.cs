using FastBns.Counting;
using FastBns.Data;
using FastBns.Graphs;
using FastBns.Independence;
using FastBns.Scheduling;
using FastBns.Skeleton;

namespace FastBns.Learning;

/// <summary>Explains a graph by running the deciding tests again, so that learning need not store them.</summary>
internal sealed class PcEvidenceFinder
{
    private readonly PcProvenance provenance;
    private readonly IIndependenceModel model;
    private readonly BnVariable[] variables;
    private readonly MeasurementView view;
    private readonly SearchOptions options;
    private readonly NameIndex names;
    private readonly Dictionary<(string, string), BnEdge> edges;
    private readonly EvidenceRequest request;

    /// <summary>A graph read from a file has no data, so it is learned again from the data of the request.</summary>
    public PcEvidenceFinder(EvidenceRequest request, PcSettings settings)
    {
        this.request = request;
        BnGraph learned = request.Dataset is null ? request.Graph : Relearn(request.Graph, request.Dataset, settings, request.Cancellation);
        provenance = learned.Provenance as PcProvenance ?? throw Evidence.LacksData(request.Graph);
        edges = learned.Edges.ToDictionary(edge => edge.Ends);
        variables = learned.Dataset!.VariablesByName();
        view = settings.TestOptions.View;
        model = Models.Create(variables, settings.TestOptions, new CountingOptions());
        options = settings.SearchOptionsWith(provenance.Knowledge, learned.Dataset) with { Search = SearchStrategy.Lexicographic };
        names = learned.Names;
    }

    public BnEvidence[] Explain()
    {
        IReadOnlyList<(string X, string Y)> pairs = request.Pairs;
        BnEvidence[] evidence = new BnEvidence[pairs.Count];
        using WorkerCrew crew = new(WorkerCrew.SizeFor(Math.Max(1, pairs.Count)), request.Cancellation);
        Walker walker = Models.WalkerOf(model, new WalkContext(options, crew));
        Separators?[] separators = new Separators[crew.Size];
        crew.For(pairs.Count, (worker, i) =>
            evidence[i] = Explain(
                names.Resolve(pairs[i].X),
                names.Resolve(pairs[i].Y),
                separators[worker] ??= new(provenance.History, walker, worker, crew.Cancellation)
            )
        );
        return evidence;
    }

    private static BnGraph Relearn(BnGraph graph, BnDataset dataset, PcSettings settings, CancellationToken cancellation)
    {
        int? maxDepth = graph.TimedOut ? graph.Statistics?.Depths.Count - 1 : settings.MaxDepth;
        BnGraph again = PcStable.Learn(dataset, settings with { TimeLimit = null, MaxDepth = maxDepth }, cancellation);
        if (new BnComparison(again, graph).Shd > 0)
        {
            throw Evidence.OtherData(graph, dataset);
        }

        return again;
    }

    private BnEvidence Explain(int x, int y, Separators separators)
    {
        Pair pair = Evidence.PairOf(x, y);
        if (provenance.Knowledge.ForbidsEdge(pair))
        {
            return new BnEvidence(names[x], names[y])
            {
                Reason = "Prior knowledge forbids the edge, so it was never tested.",
                SummaryOfLink = PlainWords.Forbidden,
            };
        }

        Pdag graph = provenance.Graph;
        bool adjacent = graph.AreAdjacent(x, y);
        (int from, int to) = graph.HasArrow(y, x) ? (y, x) : (x, y);
        ArrowReason rule = graph.ReasonFor(from, to);
        int maxSize = AffordableSize(pair);
        (int[] given, TestResult result) = adjacent ? separators.Weakest(pair, maxSize) : separators.Canonical(pair);
        bool lacksEvidence = result.Verdict == Verdict.Untestable && !(options.IsRobust && given.Length > 0);
        given = options.Past is { } past ? PastConditionedModel.WholeSetOf(past.Of, x, y, given) : given;
        string weakest = maxSize < provenance.MaxDepth ? $"weakest test on up to {Wording.Count(maxSize, "variable")}" : "weakest test";
        string? limit = StraightLines.LimitFor(variables[x], variables[y], view);
        string[] givenNames = Array.ConvertAll(given, variable => names[variable]);
        string test = Evidence.TextOfTest(givenNames, result.PValue),
            finding = PlainWords.OfTest(givenNames, result, StraightLines.AreAssumed(variables[x], variables[y], view));
        bool isRequired = provenance.Knowledge.RequiredEdges.Contains(pair);
        return new BnEvidence(names[x], names[y])
        {
            Edge = edges.GetValueOrDefault((names[pair.Low], names[pair.High])),
            Given = ReadableList.Of(givenNames),
            Statistic = result.Statistic,
            DegreesOfFreedom = result.DegreesOfFreedom,
            PValue = result.PValue,
            LacksEvidence = lacksEvidence,
            Rule = rule == ArrowReason.None ? null : rule.ToString(),
            IsRequired = isRequired,
            IsBorneOut = result.Verdict == Verdict.Dependent,
            SummaryOfLink =
                isRequired ? $"{PlainWords.Required} {finding}"
                : adjacent && result.Verdict == Verdict.Dependent ? PlainWords.OfWeakestTest(givenNames, result.PValue)
                : adjacent ? $"No test that could be trusted explained the link away. {finding}"
                : result.Verdict == Verdict.Untestable && !lacksEvidence
                    ? $"They have nothing left to say about each other {PlainWords.WhenHeldFixed(givenNames)}."
                : finding,
            Reason =
                isRequired ? $"Prior knowledge requires the edge. Its {weakest} is {test}."
                : adjacent ? $"No set separates them. The {weakest} is {test}."
                : lacksEvidence ? $"There were too few rows or no degrees of freedom to test them {test}."
                : result.Verdict == Verdict.Untestable ? $"Nothing is left to test {test}: that set says at least as much about both."
                : limit is not null ? $"No relation was found {test}. {limit}"
                : $"They are independent {test}.",
        };
    }

    private int AffordableSize(Pair pair)
    {
        int degree = Math.Max(provenance.Graph.NeighboursOf(pair.Low).Length, provenance.Graph.NeighboursOf(pair.High).Length);
        double sets = 0;
        for (int size = 1; size < degree && size <= provenance.MaxDepth; size++)
        {
            sets += Combinations.Estimate(degree - 1, size);
            if (sets > request.MaxSets)
            {
                return size - 1;
            }
        }

        return provenance.MaxDepth;
    }
}
