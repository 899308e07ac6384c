using FastBns.Networks;

namespace FastBns.Formats.Networks;

/// <summary>A table that a file gives as one list of numbers, in the order of <see cref="BnNetworkNode.Probabilities"/>.</summary>
internal sealed class ListedTable(string variable, double[] values, int line, NetworkBuilder network)
{
    /// <summary>Whether a distribution that does not sum to 1 is to be scaled, as Hugin does.</summary>
    public bool MayBeWeights { get; init; }

    /// <summary>Whether the parents run the other way, as in aGrUM's XDSL.</summary>
    public bool FirstParentIsFastest { get; init; }

    public void Add(List<string> parents) => network.AddTable(variable, new TableEntry(parents, line, Build));

    private double[] Build(List<string> levels, List<List<string>> parentLevels, int cells)
    {
        if (values.Length != cells)
        {
            throw network.Error($"'{variable}' needs {cells} probabilities here but has {values.Length}. Correct the list.", line);
        }

        for (int start = 0; start < cells; start += levels.Count)
        {
            double sum = new ArraySegment<double>(values, start, levels.Count).Sum();
            if (MayBeWeights && sum > 0 && Math.Abs(sum - 1) > NetworkBuilder.SumTolerance)
            {
                Distributions.Normalize(values.AsSpan(start, levels.Count), levels.Count);
            }

            network.CheckSum(variable, values.AsSpan(start, levels.Count), line);
        }

        return FirstParentIsFastest ? WithLastParentFastest(levels.Count, parentLevels) : values;
    }

    private double[] WithLastParentFastest(int levelCount, List<List<string>> parentLevels)
    {
        // Where each combination starts in the given order. Each further parent varies faster here, and slower there.
        int[] starts = [0];
        foreach (List<string> levels in parentLevels.Where(levels => levels.Count > 1))
        {
            int stride = starts.Length * levelCount;
            starts = [.. starts.SelectMany(start => levels.Select((_, level) => start + (level * stride)))];
        }

        return [.. starts.SelectMany(start => new ArraySegment<double>(values, start, levelCount))];
    }
}
