using FastBns.Data;

namespace FastBns.Formats.Networks;

/// <summary>A probability block as written, which becomes a table once every variable's levels are known.</summary>
internal sealed class BifTable(string variable, List<string> parents, int line, BifTokens tokens)
{
    // Published networks round their probabilities to a few digits.
    private const double SumTolerance = 0.02;

    public string Variable => variable;

    public List<string> Parents => parents;

    public int Line => line;

    public List<Entry> Entries { get; } = [];

    public double[] Build(List<string> levels, List<List<string>> parentLevels, long maxCells)
    {
        if (parents.Append(variable).Distinct().Count() <= parents.Count)
        {
            throw tokens.Error($"the block of '{variable}' names a variable twice. Name each once.", line);
        }

        double size = parentLevels.Aggregate((double)levels.Count, (cells, list) => cells * list.Count);
        double[] table =
            size <= maxCells
                ? new double[(int)size]
                : throw tokens.Error(
                    $"the table of '{variable}' has {Wording.Number(size)} cells, more than the limit. Give it fewer parents.",
                    line
                );
        bool[] given = new bool[table.Length / levels.Count];
        foreach (Entry entry in Entries.OrderBy(entry => entry.IsDefault))
        {
            bool whole = entry is { ParentLevels: null, IsDefault: false };
            if (entry.Values.Count != (whole ? table.Length : levels.Count))
            {
                throw tokens.Error(
                    $"'{variable}' needs {(whole ? table.Length : levels.Count)} probabilities here but has {entry.Values.Count}. Correct the list.",
                    entry.Line
                );
            }

            IEnumerable<int> combinations = entry.ParentLevels is null
                ? Enumerable.Range(0, given.Length)
                : [CombinationOf(entry, parentLevels)];
            foreach (int combination in combinations.Where(combination => !(entry.IsDefault && given[combination])))
            {
                // In a whole table the variable's own level varies slowest.
                Span<double> distribution = table.AsSpan(combination * levels.Count, levels.Count);
                double sum = 0;
                for (int level = 0; level < levels.Count; level++)
                {
                    sum += distribution[level] = entry.Values[whole ? (level * given.Length) + combination : level];
                }

                given[combination] =
                    given[combination]
                        ? throw tokens.Error($"'{variable}' is given twice for the same parent levels. Remove one.", entry.Line)
                    : Math.Abs(sum - 1) > SumTolerance
                        ? throw tokens.Error(
                            $"the probabilities of '{variable}' sum to {Wording.Number(sum)}, not 1. Correct them{(whole ? "; in a table the variable's own level varies slowest" : "")}.",
                            entry.Line
                        )
                    : true;
            }
        }

        int absent = Array.IndexOf(given, false);
        return absent < 0
            ? table
            : throw tokens.Error(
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

    private int CombinationOf(Entry entry, List<List<string>> parentLevels)
    {
        if (entry.ParentLevels!.Count != parents.Count)
        {
            throw tokens.Error(
                $"'{variable}' has {Wording.Count(parents.Count, "parent")}, but the row names {Wording.Count(entry.ParentLevels.Count, "level")}. Name one for each.",
                entry.Line
            );
        }

        int combination = 0;
        foreach ((int i, string label) in entry.ParentLevels.Index())
        {
            int level = parentLevels[i].IndexOf(label);
            combination =
                level >= 0
                    ? (combination * parentLevels[i].Count) + level
                    : throw tokens.Error(
                        $"'{label}' is not a level of '{parents[i]}'. Use one of {Wording.Names(parentLevels[i])}.",
                        entry.Line
                    );
        }

        return combination;
    }

    /// <summary>A row for given parent levels, a default row, or, when neither, the whole table.</summary>
    internal sealed record Entry(List<string>? ParentLevels, bool IsDefault, List<double> Values, int Line);
}
