using FastBns.Graphs;
using FastBns.Scheduling;

namespace FastBns.Orientation;

/// <summary>The verdicts on a skeleton's unshielded triples.</summary>
/// <param name="Colliders">The colliders, those with the best evidence first.</param>
/// <param name="Ambiguous">The triples that could not be decided, ascending.</param>
/// <param name="TestCount">The tests that it took.</param>
internal sealed record JudgedTriples(List<Triple> Colliders, List<Triple> Ambiguous, long TestCount)
{
    private const int MostShares = 15;

    public static JudgedTriples Of(int[][] skeleton, PriorKnowledge knowledge, WorkerCrew crew, Func<int, ColliderJudge> createJudge)
    {
        ColliderJudge?[] judges = new ColliderJudge[crew.Size];

        // One node's pairs can be most of the work, so several workers share them.
        int shares = Math.Min((2 * crew.Size) - 1, MostShares);
        crew.For(skeleton.Length * shares, (worker, task) =>
        {
            (int x, int share) = Math.DivRem(task, shares);
            foreach ((int y, List<int> middles) in UnshieldedFrom(skeleton, knowledge, x, share, shares))
            {
                (judges[worker] ??= createJudge(worker)).Judge(new Pair(x, y), [.. middles]);
            }
        });

        List<(double PValue, Triple Triple)> colliders = [];
        List<Triple> ambiguous = [];
        long testCount = 0;
        foreach (ColliderJudge judge in judges.OfType<ColliderJudge>())
        {
            colliders.AddRange(judge.Colliders);
            ambiguous.AddRange(judge.Ambiguous);
            testCount += judge.TestCount;
        }

        colliders.Sort(static (a, b) => a.PValue != b.PValue ? b.PValue.CompareTo(a.PValue) : a.Triple.CompareTo(b.Triple));
        ambiguous.Sort();
        return new JudgedTriples(colliders.ConvertAll(collider => collider.Triple), ambiguous, testCount);
    }

    /// <summary>A share of the later nodes two steps from <paramref name="x"/> and not adjacent, with the nodes between.</summary>
    private static Dictionary<int, List<int>> UnshieldedFrom(int[][] skeleton, PriorKnowledge knowledge, int x, int share, int shares)
    {
        Dictionary<int, List<int>> middlesOf = [];
        foreach (int middle in skeleton[x])
        {
            foreach (int y in skeleton[middle])
            {
                if (y > x && y % shares == share && skeleton[x].AsSpan().BinarySearch(y) < 0 && !IsSettledByTime(knowledge, x, middle, y))
                {
                    (System.Runtime.InteropServices.CollectionsMarshal.GetValueRefOrAddDefault(middlesOf, y, out _) ??= []).Add(middle);
                }
            }
        }

        return middlesOf;
    }

    private static bool IsSettledByTime(PriorKnowledge knowledge, int x, int middle, int y) =>
        knowledge.IsPast(middle) || (knowledge.IsPast(x) && knowledge.IsPast(y));
}
