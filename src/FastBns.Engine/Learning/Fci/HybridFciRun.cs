using System.Diagnostics;
using FastBns.Data;
using FastBns.Fci;
using FastBns.Graphs;
using FastBns.Scoring;

namespace FastBns.Learning;

/// <summary>The score search, then the hidden causes that it prefers. The constructor refuses bad settings before any work.</summary>
internal sealed class HybridFciRun(BnDataset dataset, FciLearner learner, RunOptions options) : FciRun(learner, options)
{
    private readonly ScoreRun scoreRun = new(dataset, ((ScoreLearner)learner.First).Settings, options);
    private volatile bool hasDag;

    public override (string Status, double Share) Progress =>
        hasDag ? ("Looking for hidden causes", -1)
        : scoreRun.Progress is { } share ? ("Searching the orders", share)
        : ("Scoring every pair", -1);

    public override BnGraph Learn()
    {
        long start = Stopwatch.GetTimestamp();
        (BnGraph first, int[][] dag, FilledScore score) = scoreRun.LearnWithScore();
        hasDag = true;
        PriorKnowledge knowledge = first.Provenance!.Knowledge;
        Objective objective = score.CreateObjective(Options.Cancellation);
        ConfounderSearch search = new(dag, knowledge, objective);
        search.Run();

        Presence? presence = Presence.Of(first.Dataset!.VariablesByName());
        bool IsUntested(Pair pair) => knowledge.ForbidsEdge(pair) || presence?.CountComplete(pair.Low, pair.High, []) == 0;
        Independences found = AncestralGraph.IndependencesOf(search.Families, IsUntested, search.Doubtful);
        PagOrienter orienter = Orient(found, first);
        BnStatistics ofDag = first.Statistics!,
            statistics = new(Stopwatch.GetElapsedTime(start), ofDag.RowCount, ofDag.TestCount, objective.Count, []);
        return GraphOf(orienter, first, new FciOutcome(statistics) { Families = search.Families });
    }
}
