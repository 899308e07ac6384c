using System.Diagnostics;
using FastBns.Data;
using FastBns.Fci;
using FastBns.Graphs;
using FastBns.Independence;
using FastBns.Scoring;

namespace FastBns.Learning;

/// <summary>The score search, then the hidden causes that it prefers. The constructor refuses bad settings before any work.</summary>
internal sealed class HybridFciRun(BnDataset dataset, FciLearner learner, RunOptions options) : FciRun(learner, options)
{
    // A straight line has the most power against a faint link. Where a curve misleads it, a mark is lost and none is invented.
    private static readonly TestOptions WitnessTest = new(IndependenceTest.Mixed, DegreesOfFreedom: DegreesOfFreedom.Expected);

    private readonly ScoreRun scoreRun = new(dataset, ((ScoreLearner)learner.FirstFor(NameIndex.Of(dataset))).Settings, options);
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
        ConfounderSearch search = new(dag, KnowledgeOver(first.Names), objective);
        search.Run();

        BnVariable[] variables = first.Dataset!.VariablesByName();
        ITester tester = Models.Create(variables, WitnessTest, Options.Counting).CreateTester();
        search.Doubtful.UnionWith(new WitnessCheck(search.Families, tester, Options.Cancellation).Failures());

        Presence? presence = Presence.Of(variables);
        bool IsFull(int node) => dag[node].Length >= first.ScoreSettings!.MaxParents;
        bool IsUntested(Pair pair) =>
            knowledge.ForbidsEdge(pair) || IsFull(pair.Low) || IsFull(pair.High) || presence?.CountComplete(pair.Low, pair.High, []) == 0;
        Independences found = AncestralGraph.IndependencesOf(search.Families, IsUntested, search.Doubtful);
        PagOrienter orienter = Orient(found, first);
        BnStatistics ofDag = first.Statistics!,
            statistics = new(Stopwatch.GetElapsedTime(start), ofDag.RowCount, ofDag.TestCount, objective.Count, []);
        return GraphOf(orienter, first, new FciOutcome(statistics) { Families = search.Families });
    }
}
