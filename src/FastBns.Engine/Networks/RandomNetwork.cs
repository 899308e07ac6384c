using System.Globalization;
using FastBns.Data;

namespace FastBns.Networks;

/// <summary>Seeded random networks. Only arithmetic that is the same on every platform is used.</summary>
internal static class RandomNetwork
{
    public static BnNetwork Create(int nodeCount, int edgeCount, int maxLevels, long seed)
    {
        long pairs = (long)nodeCount * (nodeCount - 1) / 2;
        if (edgeCount > pairs)
        {
            throw new BnException(
                "TooManyEdges",
                $"{Wording.Count(nodeCount, "node")} can have at most {Wording.Count(pairs, "edge")}. Lower -EdgeCount."
            );
        }

        SeededRandom random = new(seed);
        int[] levels = [.. Enumerable.Range(0, nodeCount).Select(_ => 2 + random.Next(maxLevels - 1))];
        SortedSet<int>[] parents = ChooseParents(levels, edgeCount, random);
        string digits = new('0', nodeCount.ToString(CultureInfo.InvariantCulture).Length);
        string NameOf(int node) => "X" + (node + 1).ToString(digits, CultureInfo.InvariantCulture);
        return new BnNetwork(
            "random",
            Enumerable
                .Range(0, nodeCount)
                .Select(node => new BnNetworkNode(
                    NameOf(node),
                    Enumerable.Range(1, levels[node]).Select(level => $"s{level}"),
                    parents[node].Select(NameOf),
                    DrawTable(parents[node].Aggregate(1, (combinations, parent) => combinations * levels[parent]), levels[node], random)
                ))
        );
    }

    /// <summary>Uniformly chosen pairs, directed along a random order of the nodes.</summary>
    private static SortedSet<int>[] ChooseParents(int[] levels, int edgeCount, SeededRandom random)
    {
        int[] place = [.. Enumerable.Range(0, levels.Length)];
        random.Shuffle<int>(place);
        SortedSet<int>[] parents = Array.ConvertAll(levels, _ => new SortedSet<int>());
        long[] cells = Array.ConvertAll(levels, count => (long)count);
        long total = cells.Sum();
        for (int added = 0; added < edgeCount;)
        {
            int a = random.Next(levels.Length),
                b = random.Next(levels.Length);
            (int parent, int child) = place[a] < place[b] ? (a, b) : (b, a);
            if (a != b && parents[child].Add(parent))
            {
                added++;
                total += cells[child] * (levels[parent] - 1);
                if ((cells[child] *= levels[parent]) > BnNetwork.MaxTableCells || total > BnNetwork.MaxCells)
                {
                    throw new BnException(
                        "TableTooLarge",
                        "So many parents would make the probability tables too large. Lower -EdgeCount or -MaxLevels."
                    );
                }
            }
        }

        return parents;
    }

    /// <summary>Cubes of uniform numbers give peaked distributions, so that parents matter; the floor keeps every level possible.</summary>
    private static double[] DrawTable(int combinations, int levels, SeededRandom random)
    {
        double[] table = new double[combinations * levels];
        foreach (ref double cell in table.AsSpan())
        {
            double uniform = random.NextDouble();
            cell = 0.02 + (uniform * uniform * uniform);
        }

        Distributions.Normalize(table, levels);
        return table;
    }
}
