namespace FastBns.Skeleton;

/// <summary>The graph as a depth begins. It stays frozen through the depth, which is what makes PC stable.</summary>
/// <param name="Depth">The size of the conditioning sets.</param>
/// <param name="Frozen">Each node's neighbours, ascending. Empty at depth 0.</param>
/// <param name="Offered">The neighbours from which each node draws its sets, ascending: all, unless it has met the <see cref="WorkBound"/>.</param>
internal sealed record Frontier(int Depth, int[][] Frozen, int[][] Offered)
{
    public static int MaxDegree(int[][] neighbours)
    {
        int most = 0;
        foreach (int[] list in neighbours)
        {
            most = Math.Max(most, list.Length);
        }

        return most;
    }
}
