namespace FastBns.Formats.Networks;

/// <summary>
/// A noisy-max node of GeNIe. Each parent and a leak each give the node a level, and the strongest of those, which is listed first, wins.
/// </summary>
/// <param name="variable">The node's name.</param>
/// <param name="strengths">For each parent in turn, the numbers of its levels from the strongest down. None means the listed order.</param>
/// <param name="parameters">A distribution for each of those levels in that order, and one for the leak.</param>
/// <param name="line">Where the file gives them.</param>
/// <param name="network">For errors.</param>
internal sealed class NoisyMax(string variable, List<string> strengths, double[] parameters, int line, NetworkBuilder network)
{
    public double[] Build(List<string> levels, List<List<string>> parentLevels, int cells)
    {
        int causes = parentLevels.Sum(own => own.Count);
        if (parameters.Length != (causes + 1L) * levels.Count || (strengths.Count > 0 && strengths.Count != causes))
        {
            throw network.Error(
                $"'{variable}' needs {causes} strengths and {(causes + 1L) * levels.Count} parameters, "
                    + $"but has {strengths.Count} and {parameters.Length}. Correct the lists.",
                line
            );
        }

        // The chance that the node is at a level or weaker is the product of the same chance for each cause.
        double[] table = AtMostOf(causes, levels.Count);
        int first = 0;
        foreach (List<string> own in parentLevels)
        {
            network.File.Limits.Cancellation.ThrowIfCancellationRequested();
            table = Multiply(table, Array.ConvertAll(RanksOf(first, own.Count), rank => AtMostOf(first + rank, levels.Count)));
            first += own.Count;
        }

        for (int cell = 0; cell < cells; cell++)
        {
            bool isWeakest = (cell + 1) % levels.Count == 0;
            table[cell] = isWeakest ? table[cell] : Math.Max(0, table[cell] - table[cell + 1]);
        }

        return table;
    }

    /// <summary>The table with one more parent, which varies fastest.</summary>
    private static double[] Multiply(double[] table, double[][] factors)
    {
        int levelCount = factors[0].Length,
            next = 0;
        double[] product = new double[table.Length * factors.Length];
        for (int start = 0; start < table.Length; start += levelCount)
        {
            foreach (double[] factor in factors)
            {
                for (int level = 0; level < levelCount; level++)
                {
                    product[next++] = table[start + level] * factor[level];
                }
            }
        }

        return product;
    }

    /// <summary>For each level of the node, the chance that one cause gives that level or a weaker one.</summary>
    private double[] AtMostOf(int cause, int levelCount)
    {
        double[] chances = parameters[(cause * levelCount)..((cause + 1) * levelCount)];
        network.CheckSum(variable, chances, line);
        for (int level = levelCount - 2; level >= 0; level--)
        {
            chances[level] += chances[level + 1];
        }

        return Array.ConvertAll(chances, chance => chance / chances[0]);
    }

    /// <summary>Each level's place among the strengths of its parent, which begin at <paramref name="first"/>.</summary>
    private int[] RanksOf(int first, int count)
    {
        if (strengths.Count == 0)
        {
            return [.. Enumerable.Range(0, count)];
        }

        int[] ranks = new int[count];
        Array.Fill(ranks, -1);
        for (int rank = 0; rank < count; rank++)
        {
            if (!int.TryParse(strengths[first + rank], out int level) || level < 0 || level >= count || ranks[level] >= 0)
            {
                throw network.Error($"the strengths of '{variable}' must number each parent's states once, from 0. Correct them.", line);
            }

            ranks[level] = rank;
        }

        return ranks;
    }
}
