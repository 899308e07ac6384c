using FastBns.Graphs;
using FastBns.Independence;

namespace FastBns.Skeleton;

/// <summary>The neighbours after each finished depth. That is enough to find any pair's separating set again.</summary>
internal sealed class SkeletonHistory(int variableCount)
{
    private readonly List<int[][]> afterDepth = [];
    private readonly List<int[][]> offeredAt = [];
    private readonly Dictionary<Pair, long> ranks = [];

    public int VariableCount => variableCount;

    public int FinishedDepths => afterDepth.Count;

    /// <summary>Each node's neighbours now, ascending. Empty before depth 0 has finished.</summary>
    public int[][] Neighbours => afterDepth.Count > 0 ? afterDepth[^1] : [];

    public long EdgeCount { get; private set; } = (long)variableCount * (variableCount - 1) / 2;

    /// <summary>Pairs whose removal came from a set that could not be tested.</summary>
    public List<Pair> Untested { get; } = [];

    public int[][] FrozenAt(int depth) => afterDepth[depth - 1];

    public int[][] OfferedAt(int depth) => offeredAt[depth];

    /// <summary>The nodes that met the <see cref="WorkBound"/> at some depth.</summary>
    public List<int> BoundedNodes(SearchOptions options)
    {
        List<int[][]> conditionable = afterDepth.ConvertAll(options.Conditionable);
        List<int> bounded = [];
        for (int node = 0; node < variableCount; node++)
        {
            int depth = 1;
            while (depth < FinishedDepths && OfferedAt(depth)[node].Length == conditionable[depth - 1][node].Length)
            {
                depth++;
            }

            if (depth < FinishedDepths)
            {
                bounded.Add(node);
            }
        }

        return bounded;
    }

    /// <summary>The depth at which an absent pair fell.</summary>
    public int DepthOf(Pair pair) => afterDepth.FindIndex(lists => Array.BinarySearch(lists[pair.Low], pair.High) < 0);

    /// <summary>The rank of the pair's canonical separating set, where the search came by it.</summary>
    public long? RankOf(Pair pair) => ranks.TryGetValue(pair, out long rank) ? rank : null;

    public void FinishDepth(Frontier frontier, IReadOnlyCollection<Finding> findings, IReadOnlyCollection<Pair> required)
    {
        bool first = afterDepth.Count == 0;
        foreach (Finding finding in findings)
        {
            if (finding.Verdict == Verdict.Untestable)
            {
                Untested.Add(finding.Pair);
            }

            if (finding.Rank >= 0)
            {
                ranks[finding.Pair] = finding.Rank;
            }
        }

        int[][] lists = ByNode(visit =>
        {
            foreach (Pair pair in first ? required : [])
            {
                visit(pair);
            }

            foreach (Finding finding in findings)
            {
                if (!first || finding.Verdict == Verdict.Dependent)
                {
                    visit(finding.Pair);
                }
            }
        });
        bool[] isListed = new bool[variableCount];
        long ends = 0;
        for (int node = 0; node < variableCount; node++)
        {
            if (first)
            {
                Array.Sort(lists[node]);
            }
            else
            {
                lists[node] = Without(Neighbours[node], lists[node], isListed);
            }

            ends += lists[node].Length;
        }

        offeredAt.Add(frontier.Offered);
        afterDepth.Add(lists);
        EdgeCount = ends / 2;
    }

    private static int[] Without(int[] neighbours, int[] removed, bool[] isRemoved)
    {
        if (removed.Length == 0)
        {
            return neighbours;
        }

        Array.ForEach(removed, node => isRemoved[node] = true);
        int[] kept = Array.FindAll(neighbours, node => !isRemoved[node]);
        Array.ForEach(removed, node => isRemoved[node] = false);
        return kept;
    }

    /// <summary>Goes through the pairs twice, since a list of them could take tens of megabytes.</summary>
    private int[][] ByNode(Action<Action<Pair>> visitPairs)
    {
        int[] counts = new int[variableCount];
        visitPairs(pair =>
        {
            counts[pair.Low]++;
            counts[pair.High]++;
        });
        int[][] lists = Array.ConvertAll(counts, count => new int[count]);
        Array.Clear(counts);
        visitPairs(pair =>
        {
            lists[pair.Low][counts[pair.Low]++] = pair.High;
            lists[pair.High][counts[pair.High]++] = pair.Low;
        });
        return lists;
    }
}
