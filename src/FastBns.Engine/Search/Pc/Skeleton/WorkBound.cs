using FastBns.Independence;

namespace FastBns.Skeleton;

/// <summary>Bounds the sets of a node: one with too many neighbours for a depth draws its sets from the strongest only.</summary>
internal static class WorkBound
{
    public const int MaxDepth = 10;

    /// <summary>A node so offers at most 1,000 sets of any size from 2, and 3,312 in all.</summary>
    public static int MostOffered(int size) =>
        size switch
        {
            < 2 => int.MaxValue,
            2 => 45,
            3 => 19,
            4 => 13,
            _ => MaxDepth,
        };

    /// <summary>A vote on a collider asks no set that is much larger than the pair needed: those are the thinnest.</summary>
    public static int LargestVote(int depthOfRemoval) => depthOfRemoval + 1;

    /// <summary>The neighbours that each node offers. Strength is that of the pair's own test, and names break ties.</summary>
    public static int[][] Apply(int[][] neighbours, int size, ITester tester)
    {
        int most = MostOffered(size);
        double StrengthOf(int node, int neighbour)
        {
            tester.SelectPair(node, neighbour);
            return TestResult.Comparable(tester.Weigh([]).Information);
        }

        int[] OfferedBy(int[] list, int node) =>
            list.Length <= most ? list : [.. list.OrderByDescending(neighbour => StrengthOf(node, neighbour)).Take(most).Order()];
        return [.. neighbours.Select(OfferedBy)];
    }
}
