namespace FastBns.Data;

/// <summary>Numbers variable names in ordinal order, and finds the one a user means.</summary>
internal sealed class NameIndex
{
    public NameIndex(IEnumerable<string> names)
    {
        Names = [.. names];
        Array.Sort(Names, StringComparer.Ordinal);
    }

    public string[] Names { get; }

    public int Count => Names.Length;

    public string this[int variable] => Names[variable];

    public static NameIndex Of(BnDataset dataset) => new(dataset.Variables.Select(variable => variable.Name));

    /// <summary>The exact name, else the only one that differs in case alone, else -1.</summary>
    public int Find(string name)
    {
        int exact = Array.BinarySearch(Names, name, StringComparer.Ordinal);
        if (exact >= 0)
        {
            return exact;
        }

        bool Matches(string candidate) => candidate.Equals(name, StringComparison.OrdinalIgnoreCase);
        int first = Array.FindIndex(Names, Matches);
        return first == Array.FindLastIndex(Names, Matches) ? first : -1;
    }

    public int Resolve(string name) => Find(name) is >= 0 and int variable ? variable : throw Unknown(name);

    public BnException Unknown(string name) => new("UnknownVariable", $"There is no variable '{name}'. Did you mean '{Nearest(name)}'?");

    public string? Nearest(string name)
    {
        string wanted = name.ToUpperInvariant();
        return Names.MinBy(candidate => EditDistance(candidate.ToUpperInvariant(), wanted));
    }

    private static int EditDistance(string a, string b)
    {
        int[] costs = [.. Enumerable.Range(0, b.Length + 1)];
        foreach (char letter in a)
        {
            int diagonal = costs[0]++;
            for (int j = 1; j <= b.Length; j++)
            {
                int substitution = diagonal + (letter == b[j - 1] ? 0 : 1);
                diagonal = costs[j];
                costs[j] = Math.Min(substitution, Math.Min(costs[j], costs[j - 1]) + 1);
            }
        }

        return costs[^1];
    }
}
