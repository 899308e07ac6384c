using FastBns.Data;

namespace FastBns.Formats.Networks;

/// <summary>A probability block as written, which becomes a table once every variable's levels are known.</summary>
internal sealed class BifTable(string variable, List<string> parents, int line, NetworkBuilder network)
{
    private const int BytesPerEntry = 200;

    private readonly List<Entry> entries = [];

    public void Add(Entry entry)
    {
        network.File.Charge(BytesPerEntry, entry.Line);
        entries.Add(entry);
    }

    public double[] Build(List<string> levels, List<List<string>> parentLevels, int cells)
    {
        double[] table = new double[cells];
        bool[] given = new bool[table.Length / levels.Count];
        Dictionary<string, int>[] levelNumbers = [.. parents.Select(network.LevelNumbersOf)];

        // The first default fills all that is left, so another has nothing to do.
        foreach (Entry entry in entries.Where(entry => !entry.IsDefault).Concat(entries.Where(entry => entry.IsDefault).Take(1)))
        {
            network.File.Limits.Cancellation.ThrowIfCancellationRequested();
            bool whole = entry is { ParentLevels: null, IsDefault: false };
            if (entry.Values.Count != (whole ? table.Length : levels.Count))
            {
                throw network.Error(
                    $"'{variable}' needs {(whole ? table.Length : levels.Count)} probabilities here but has {entry.Values.Count}. Correct the list.",
                    entry.Line
                );
            }

            IEnumerable<int> combinations = entry.ParentLevels is null
                ? Enumerable.Range(0, given.Length)
                : [CombinationOf(entry, parentLevels, levelNumbers)];
            foreach (int combination in combinations.Where(combination => !(entry.IsDefault && given[combination])))
            {
                // In a whole table the variable's own level varies slowest.
                Span<double> distribution = table.AsSpan(combination * levels.Count, levels.Count);
                for (int level = 0; level < levels.Count; level++)
                {
                    distribution[level] = entry.Values[whole ? (level * given.Length) + combination : level];
                }

                if (given[combination])
                {
                    throw network.Error($"'{variable}' is given twice for the same parent levels. Remove one.", entry.Line);
                }

                network.CheckSum(variable, distribution, entry.Line, levelVariesSlowest: whole);
                given[combination] = true;
            }
        }

        int absent = Array.IndexOf(given, false);
        return absent < 0
            ? table
            : throw network.Error(
                $"'{variable}' has no probabilities for ({string.Join(", ", LevelsOf(absent, parentLevels))}). Add that row or a 'default'.",
                line
            );
    }

    /// <summary>The parents' levels in one combination, the last parent varying fastest.</summary>
    public static string[] LevelsOf(int combination, IReadOnlyList<IReadOnlyList<string>> parentLevels)
    {
        string[] labels = new string[parentLevels.Count];
        for (int i = labels.Length - 1; i >= 0; combination /= parentLevels[i--].Count)
        {
            labels[i] = parentLevels[i][combination % parentLevels[i].Count];
        }

        return labels;
    }

    private int CombinationOf(Entry entry, List<List<string>> parentLevels, Dictionary<string, int>[] levelNumbers)
    {
        if (entry.ParentLevels!.Count != parents.Count)
        {
            throw network.Error(
                $"'{variable}' has {Wording.Count(parents.Count, "parent")}, but the row names {Wording.Count(entry.ParentLevels.Count, "level")}. Name one for each.",
                entry.Line
            );
        }

        int combination = 0;
        foreach ((int i, string label) in entry.ParentLevels.Index())
        {
            if (!levelNumbers[i].TryGetValue(label, out int level))
            {
                string levels = Wording.Names(parentLevels[i]);
                throw network.Error($"'{label}' is not a level of '{parents[i]}'. Use one of {levels}.", entry.Line);
            }

            combination = (combination * parentLevels[i].Count) + level;
        }

        return combination;
    }

    /// <summary>A row for given parent levels, a default row, or, when neither, the whole table.</summary>
    internal sealed record Entry(List<string>? ParentLevels, bool IsDefault, List<double> Values, int Line);
}
