using FastBns.Graphs;

namespace FastBns.Scoring.Gaps;

/// <summary>The DAG that gaps are drawn from between two searches.</summary>
internal static class FillingGraph
{
    private const int RowsPerCell = 20,
        MostParents = 6;

    /// <summary>
    /// Adds the sparse links, and joins nodes that have a neighbour in common, as far as the rows can fill their tables. Values drawn
    /// from the learned DAG itself would vouch for the directions of its arrows.
    /// </summary>
    public static int[][] Around(int[] order, int[][] parents, SparseLink[] links, BnVariable[] variables)
    {
        Pdag skeleton = Pdag.SkeletonOf(parents);
        List<int>[] linked = Array.ConvertAll(parents, _ => new List<int>());
        foreach (SparseLink link in links)
        {
            linked[link.From].Add(link.To);
            linked[link.To].Add(link.From);
        }

        HashSet<int> earlier = [];
        int[][] wider = new int[parents.Length][];
        foreach (int node in order)
        {
            List<int> family = [.. parents[node]];
            IEnumerable<int> near = linked[node].Concat(skeleton.NeighboursOf(node).SelectMany(skeleton.NeighboursOf));
            foreach (int other in near.Where(earlier.Contains).Except(parents[node]))
            {
                double cells = family
                    .Append(other)
                    .Append(node)
                    .Aggregate(1.0, (product, each) => product * Math.Max(1, variables[each].Levels.Count));
                bool isOnlyLink = family.Count == 0 && linked[node].Contains(other);
                if (isOnlyLink || (family.Count < MostParents && cells * RowsPerCell <= variables[node].Length))
                {
                    family.Add(other);
                }
            }

            wider[node] = [.. family];
            earlier.Add(node);
        }

        return wider;
    }
}
