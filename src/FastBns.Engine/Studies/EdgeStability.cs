using FastBns.Graphs;
using FastBns.Learning;

namespace FastBns.Studies;

/// <summary>How often a graph's learner finds each of its edges again in resamples of the rows.</summary>
internal sealed class EdgeStability(BnBootstrapSummary summary)
{
    private readonly Dictionary<(string, string), BnEdge> voted =
        summary.Edges.DistinctBy(edge => edge.Ends).ToDictionary(edge => edge.Ends);

    public BnBootstrapSummary Summary => summary;

    /// <summary>Null if there is no learner to run again, or if that is not wanted or would not end.</summary>
    public static EdgeStability? Of(StudyRequest request, BnDataset dataset, Action<string> warn)
    {
        BnGraph graph = request.Graph;
        if (graph.Bootstrap is { } own)
        {
            return new EdgeStability(own);
        }

        if (graph.Learner is null || graph.TimedOut || request.Resamples == 0)
        {
            return null;
        }

        Learner learner = graph.Learner.OnThreads(request.Threads);
        Bootstrap bootstrap = new(learner.Prepare(dataset), learner, new Resampling(request.Seed, Resampling.RobustSubsample));
        BootstrapTally tally = new();
        void Add(BootstrapTally part)
        {
            tally.Add(part);
            request.Progress("Learning from resamples", (double)tally.DoneCount / request.Resamples);
        }

        bootstrap.Run(tally.Undone(request.Resamples), Add, new RunOptions { Cancellation = request.Cancellation });
        BnGraph consensus = bootstrap.Consensus(tally, threshold: 0.5, TimeSpan.Zero);
        foreach (string warning in consensus.Warnings.Where(warning => !graph.Warnings.Any(warning.EndsWith)))
        {
            warn(warning);
        }

        return new EdgeStability(consensus.Bootstrap!);
    }

    /// <summary>The edge with its confidences. Most resamples may have directed it the other way.</summary>
    public BnEdge Rate(BnEdge edge)
    {
        BnEdge? votes = voted.GetValueOrDefault(edge.Ends);
        bool isTurned = votes is not null && votes.Source != edge.Source;
        string SymbolOf(string symbol) =>
            isTurned && EdgeType.MarksOf(symbol) is (EdgeMark left, EdgeMark right) ? EdgeType.SymbolOf(right, left) : symbol;
        double? forwards = isTurned ? 1 - votes!.DirectionConfidence : votes?.DirectionConfidence;
        return BnEdge
            .Of(edge.From, edge.To, edge.Kind, votes?.Confidence ?? 0, forwards)
            .By(edge.DirectedBy)
            .WithLag(edge.Lag)
            .WithShares(votes?.Shares?.ToDictionary(kind => SymbolOf(kind.Key), kind => kind.Value))
            .With(edge.Measure is { } measure ? new Lazy<EdgeMeasure>(measure) : null)
            .In(edge.IsOfPag);
    }
}
