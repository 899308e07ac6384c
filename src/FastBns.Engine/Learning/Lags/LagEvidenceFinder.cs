using FastBns.Data;
using FastBns.Graphs;

namespace FastBns.Learning;

/// <summary>
/// Explains a graph with lags on a table that has the past in columns of its own. Its learner explains what passed the screen, which is
/// run again. Any other pair is tested given the parents of the later one.
/// </summary>
internal sealed class LagEvidenceFinder
{
    private readonly EvidenceRequest request;
    private readonly BnGraph graph;
    private readonly BnDataset dataset;

    public LagEvidenceFinder(EvidenceRequest request)
    {
        this.request = request;
        graph = request.Graph;
        dataset = request.Dataset ?? graph.Dataset ?? throw Evidence.LacksData(graph);
        if (graph.UnobservedNodes.Count > 0 || graph.IsPag || graph.Edges.Any(edge => edge.Type.AllowsHiddenCause))
        {
            throw new BnException(
                "NoEvidence",
                $"'{graph.Name}' has both lags and hidden causes, so no test explains its edges. "
                    + "Remove the hidden causes with Edit-BnGraph."
            );
        }

        if (graph.Nodes.Except(dataset.Variables.Select(variable => variable.Name)).Any())
        {
            throw Evidence.OtherData(graph, dataset);
        }
    }

    /// <summary>The longest lag that the graph has, or that its learner looked at.</summary>
    public static int ReachOf(BnGraph graph) => Math.Max(graph.Lag, graph.Learner?.Lag ?? 0);

    /// <summary>What two plain names stand for: the edges between them or, if there are none, every lag in both directions.</summary>
    public static IEnumerable<(string X, string Y)> PairsOf(BnGraph graph, string x, string y)
    {
        if (graph.Names.Find(x) < 0 || graph.Names.Find(y) < 0)
        {
            return [(x, y)];
        }

        string one = graph.Names[graph.Names.Find(x)],
            other = graph.Names[graph.Names.Find(y)];
        BnEdge[] between = [.. graph.Edges.Where(edge => (edge.From == one && edge.To == other) || (edge.From == other && edge.To == one))];
        if (between.Length > 0)
        {
            return between.Select(edge => (edge.Source, edge.To));
        }

        IEnumerable<(string, string)> Lags(string cause, string effect) =>
            Enumerable.Range(1, ReachOf(graph)).Select(lag => (new LaggedName(cause, lag).ToString(), effect));
        return one == other ? Lags(one, one) : [(one, other), .. Lags(one, other), .. Lags(other, one)];
    }

    public BnEvidence[] Explain()
    {
        (LaggedName Cause, string Effect)[] pairs = [.. request.Pairs.Select(pair => InOrder(Read(pair.X), Read(pair.Y)))];
        Dictionary<(LaggedName, string), BnEvidence> found = Evidence.IsOfRun(graph) ? ByLearner(pairs) : [];
        (LaggedName Cause, string Effect)[] rest = [.. pairs.Distinct().Where(pair => !found.ContainsKey(pair))];
        foreach (((LaggedName Cause, string Effect) pair, BnEvidence evidence) in rest.Zip(rest.Length == 0 ? [] : ByTests(rest)))
        {
            evidence.Reason = WhyLeftOut(pair.Cause, pair.Effect) + evidence.Reason;
            evidence.SummaryOfLink = WhyLeftOut(pair.Cause, pair.Effect) + evidence.SummaryOfLink;
            found[pair] = evidence;
        }

        Dictionary<(string, string), BnEdge> edges =
            new EdgeStrengths(dataset, graph.View).AddTo(graph.Edges).ToDictionary(edge => edge.Ends);
        BnEvidence Folded(BnEvidence evidence, LaggedName cause) =>
            evidence.StartingAt(cause, evidence.Edge is { } edge ? edges[edge.Ends] : null);
        return Array.ConvertAll(pairs, pair => Folded(found[pair], pair.Cause));
    }

    /// <summary>Edges repeat at every step, so only the difference of two lags matters.</summary>
    private static (LaggedName Cause, string Effect) InOrder(LaggedName x, LaggedName y) =>
        x.Lag >= y.Lag ? (x with { Lag = x.Lag - y.Lag }, y.Column) : InOrder(y, x);

    private LaggedName Read(string name)
    {
        LaggedName read = graph.Names.Find(name) < 0 && LaggedName.Parse(name) is { } past ? past : new LaggedName(name, 0);
        return read with { Column = graph.Names[graph.Names.Resolve(read.Column)] };
    }

    private Dictionary<(LaggedName, string), BnEvidence> ByLearner((LaggedName Cause, string Effect)[] pairs)
    {
        LaggedRun run = new(dataset, graph.Learner!, new RunOptions { Cancellation = request.Cancellation });
        HashSet<(string, string)> links = [.. run.Screened.FromPast.Concat(run.Screened.InRow ?? []).Select(link => (link.From, link.To))];
        bool Passed(LaggedName cause, string effect) =>
            links.Contains((cause.ToString(), effect))
            || (cause.Lag == 0 && (run.Screened.InRow is null || links.Contains((effect, cause.Column))));
        if (graph.Edges.Any(edge => !Passed(new LaggedName(edge.From, edge.Lag), edge.To)))
        {
            throw Evidence.OtherData(graph, dataset);
        }

        BnGraph unrolled = new(graph.Name, run.Table.Variables.Select(variable => variable.Name), UnrolledEdges())
        {
            Learner = run.TableLearner,
            Score = graph.Score,
            Statistics = graph.Statistics,
            TimedOut = graph.TimedOut,
        };
        (LaggedName Cause, string Effect)[] own = [.. pairs.Distinct().Where(pair => Passed(pair.Cause, pair.Effect))];
        return own.Zip(run.TableLearner.Explain(RequestFor(unrolled, run.Table, own))).ToDictionary();
    }

    private BnEvidence[] ByTests((LaggedName Cause, string Effect)[] pairs)
    {
        string[] nodes = [.. graph.Nodes.Union(graph.Edges.Select(edge => edge.Source)).Union(pairs.Select(pair => pair.Cause.ToString()))];
        LagWindow window = new(graph.Learner?.Prepare(dataset) ?? dataset, Math.Max(ReachOf(graph), pairs.Max(pair => pair.Cause.Lag)));
        BnDataset table = window.TableOf(nodes);

        // A screen that took only straight lines is explained by a test that does the same.
        IndependenceTest? test =
            !Evidence.IsOfRun(graph) || graph.View == MeasurementView.Curves ? null
            : table.IsContinuous ? IndependenceTest.FisherZ
            : table.HasBins && graph.View == MeasurementView.StraightLines ? IndependenceTest.Mixed
            : IndependenceTest.GSquared;
        return new DrawnEvidenceFinder(RequestFor(new BnGraph(graph.Name, nodes, UnrolledEdges()), table, pairs), test).Explain();
    }

    private IEnumerable<BnEdge> UnrolledEdges() => graph.Edges.Select(edge => edge.Unrolled().With(null));

    private EvidenceRequest RequestFor(BnGraph unrolled, BnDataset table, (LaggedName Cause, string Effect)[] pairs) =>
        request with { Graph = unrolled, Dataset = table, Pairs = Array.ConvertAll(pairs, pair => (pair.Cause.ToString(), pair.Effect)) };

    private string WhyLeftOut(LaggedName cause, string effect)
    {
        if (!Evidence.IsOfRun(graph))
        {
            return "";
        }

        LagKnowledge knowledge = new(graph.Learner!.Knowledge, graph.Names, graph.Learner.Lag);
        return cause.Lag > graph.Learner.Lag ? "The learner did not look so far back. "
            : !knowledge.Allows(graph.Names.Resolve(cause.Column), cause.Lag, graph.Names.Resolve(effect))
                ? "Prior knowledge forbids the edge. "
            : "The screen of lags, which allows for how many it tries, left the pair out. ";
    }
}
