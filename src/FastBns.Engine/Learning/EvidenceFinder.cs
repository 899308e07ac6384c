using FastBns.Counting;
using FastBns.Data;
using FastBns.Independence;
using FastBns.Orientation;
using FastBns.Scheduling;
using FastBns.Skeleton;

namespace FastBns.Learning;

/// <summary>Explains a graph by running the deciding tests again, so that learning need not store them.</summary>
internal sealed class EvidenceFinder
{
    private readonly Provenance provenance;
    private readonly IIndependenceModel model;
    private readonly NameIndex names;
    private readonly CancellationToken cancellation;

    /// <summary>A graph read from a file has no data, so it is learned again from <paramref name="dataset"/>.</summary>
    public EvidenceFinder(BnGraph graph, BnDataset? dataset, CancellationToken cancellation)
    {
        if (graph.Bootstrap is not null || graph.Settings is null)
        {
            throw new BnException(
                "NoEvidence",
                $"No single run of PC-stable is known to lie behind '{graph.Name}'. Ask about a graph from Invoke-PcStable."
            );
        }

        provenance = dataset is not null
            ? Relearn(graph, dataset, cancellation)
            : graph.Provenance
                ?? throw new BnException(
                    "NoEvidence",
                    $"'{graph.Name}' was read from a file, without its data. Pass the data with -Dataset."
                );
        model = Models.Create(provenance.Dataset!.VariablesByName(), graph.Settings.TestOptions, new CountingOptions());
        (names, this.cancellation) = (new NameIndex(graph.Nodes), cancellation);
    }

    public BnEvidence[] Explain(IReadOnlyList<(string X, string Y)> pairs)
    {
        BnEvidence[] evidence = new BnEvidence[pairs.Count];
        using WorkerCrew crew = new(WorkerCrew.SizeFor(Math.Max(1, pairs.Count)), cancellation);
        Separators?[] separators = new Separators[crew.Size];
        crew.For(pairs.Count, (worker, i) =>
            evidence[i] = Explain(
                names.Resolve(pairs[i].X),
                names.Resolve(pairs[i].Y),
                separators[worker] ??= new(provenance.History, model.CreateTester(), null, crew.Cancellation)
            )
        );
        return evidence;
    }

    private static Provenance Relearn(BnGraph graph, BnDataset dataset, CancellationToken cancellation)
    {
        int? maxDepth = graph.TimedOut ? graph.Statistics?.Depths.Count - 1 : graph.Settings!.MaxDepth;
        BnGraph again = PcStable.Learn(dataset, graph.Settings! with { TimeLimit = null, MaxDepth = maxDepth }, cancellation);
        return new BnComparison(again, graph).Shd == 0
            ? again.Provenance!
            : throw new BnException(
                "DatasetDiffers",
                $"'{dataset.Name}' does not give the graph '{graph.Name}'. Pass the data it was learned from, imported with the same options."
            );
    }

    private BnEvidence Explain(int x, int y, Separators separators)
    {
        Pair pair =
            x != y ? Pair.Of(x, y) : throw new BnException("RepeatedVariable", "X and Y are the same variable. Name two different ones.");
        if (provenance.Knowledge.ForbidsEdge(pair))
        {
            return new BnEvidence(names[x], names[y]) { Reason = "Prior knowledge forbids the edge, so it was never tested." };
        }

        Pdag graph = provenance.Graph;
        bool adjacent = graph.AreAdjacent(x, y);
        (int from, int to) = graph.HasArrow(y, x) ? (y, x) : (x, y);
        ArrowReason rule = graph.ReasonFor(from, to);
        (int[] given, TestResult result) = adjacent ? separators.Weakest(pair, provenance.MaxDepth) : separators.Canonical(pair);
        string test = FormattableString.Invariant(
            $"given {{{string.Join(", ", given.Select(variable => names[variable]))}}} (p = {result.PValue:G3})"
        );
        return new BnEvidence(names[x], names[y])
        {
            Edge = adjacent ? new BnEdge(names[from], names[to], rule == ArrowReason.None ? EdgeKind.Undirected : EdgeKind.Directed) : null,
            Given = Array.AsReadOnly(Array.ConvertAll(given, variable => names[variable])),
            Statistic = result.Statistic,
            DegreesOfFreedom = result.DegreesOfFreedom,
            PValue = result.PValue,
            LacksEvidence = result.Verdict == Verdict.Untestable,
            Rule = rule == ArrowReason.None ? null : rule.ToString(),
            Reason =
                provenance.Knowledge.RequiredEdges.Contains(pair) ? $"Prior knowledge requires the edge. Its weakest test is {test}."
                : adjacent ? $"No set separates them. The weakest test is {test}."
                : result.Verdict == Verdict.Untestable ? $"There were too few rows or no degrees of freedom to test them {test}."
                : $"They are independent {test}.",
        };
    }
}
