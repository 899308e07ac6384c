using FastBns.Data;
using FastBns.OrderSearch;
using FastBns.Scheduling;
using FastBns.Scoring;

namespace FastBns.Tests;

public class InterruptedSearchTests
{
    private const int Nodes = 24;

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_search_that_is_stopped_later_never_gives_a_worse_graph(int seed)
    {
        var best = 0L;
        var stops = 0;
        for (var calls = 0; StoppedAfter(calls, seed) is { } score; calls += 7, stops++)
        {
            Assert.True(score >= best - (100 * Points.Tie), $"After {calls} calls the score fell by {Points.ToNats(best - score)}.");
            best = Math.Max(best, score);
        }

        Assert.InRange(stops, 50, 5000);
    }

    /// <summary>Null if the search ended by itself.</summary>
    private static long? StoppedAfter(int calls, int seed)
    {
        using var stop = new CancellationTokenSource();
        using var crew = new WorkerCrew(1, stop.Token);
        var scorer = new RuggedScorer(seed);
        var knowledge = new ScoreSettings().KnowledgeOf(new NameIndex(Enumerable.Range(0, Nodes).Select(node => $"V{node}")));
        var search = new IteratedSearch(() => new Objective(scorer, null, 0, stop.Token), knowledge, new(Nodes, 3, seed, 1 << 24), crew);
        search.Begin([.. Enumerable.Range(0, Nodes)]);
        scorer.Called = () =>
        {
            if (calls-- == 0)
            {
                stop.Cancel();
            }
        };
        if (Record.Exception(() => search.Run(0)) is not OperationCanceledException)
        {
            return null;
        }

        return search.Best().Parents.Select((parents, node) => scorer.Score(node, parents)).Sum();
    }

    /// <summary>Every family has a score of its own, so a new candidate can lead a greedy choice astray.</summary>
    private sealed class RuggedScorer(int seed) : IFamilyScorer
    {
        public Action Called { get; set; } = () => { };

        public long Score(int node, ReadOnlySpan<int> parents)
        {
            var draw = new SeededRandom(seed, parents.ToArray().Sum(parent => 1L << parent) + ((long)node << 32)).NextDouble();
            return Points.Of(Math.Pow(10, parents.Length) * Math.Pow(draw, 1 + (3 * parents.Length)));
        }

        public void ScoreEach(int node, ReadOnlySpan<int> parents, ReadOnlySpan<int> candidates, Span<long> scores, long floor)
        {
            Called();
            for (var i = 0; i < candidates.Length; i++)
            {
                scores[i] = Score(node, [.. parents, candidates[i]]);
            }
        }

        public bool IsTooThin(int node, ReadOnlySpan<int> parents) => false;
    }
}
