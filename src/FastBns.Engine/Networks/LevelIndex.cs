using FastBns.Data;

namespace FastBns.Networks;

/// <summary>Finds the level of a node that a label or a number means. Bins are known by their labels, which any file keeps.</summary>
internal sealed class LevelIndex
{
    // Stands for a key that several levels share.
    private const int None = -1;

    private readonly Dictionary<string, int> exact = [];
    private readonly Dictionary<string, int> alike = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<double, int> byNumber = [];
    private readonly Number?[] numbers;

    /// <param name="levels">The labels.</param>
    /// <param name="decimalMark">The one that the labels use, if it is known.</param>
    /// <param name="values">See <see cref="BnNetworkNode.StateValues"/>.</param>
    public LevelIndex(IReadOnlyList<string> levels, char? decimalMark = null, double[]? values = null)
    {
        Bins = values?.Length == levels.Count + 1 ? Bins.OfLimits(values) : Bins.OfLabels(levels);
        numbers = [.. levels.Select((label, level) => values?.Length == levels.Count ? new Number(values[level], 0) : NumberIn(label))];
        foreach ((int level, string label) in levels.Index())
        {
            exact[label] = level;
            AddUnlessShared(alike, FullWidth.ToAscii(Bins is null ? label : Interval.Shorten(label)), level);
            if (numbers[level] is { } number)
            {
                numbers[level] = number with { Value = number.Under(decimalMark) };
                AddUnlessShared(byNumber, number.Under(decimalMark), level);
            }
        }

        // A file does not say whether its level 1.500 has decimals, so it answers to 1500 as well.
        foreach ((int level, Number? number) in numbers.Index())
        {
            if (decimalMark is null && number is { IsAmbiguous: true } ambiguous)
            {
                byNumber.TryAdd(ambiguous.Resolve(ambiguous.Spelling), level);
            }
        }
    }

    /// <summary>Null unless the levels are intervals.</summary>
    public Bins? Bins { get; }

    /// <summary>Whether the levels are intervals, or every one is a number.</summary>
    public bool HasNumbers => Bins is not null || Array.TrueForAll(numbers, number => number is not null);

    /// <summary>A number as people or programs write it.</summary>
    public static Number? NumberIn(string label) =>
        Number.Parse(label) ?? (Number.ParsePlain(label) is { } plain ? new Number(plain, Spelling.Plain) : null);

    /// <summary>Null for a level that is no number.</summary>
    public double? NumberOf(int level) => numbers[level]?.Value;

    /// <summary>The exact label, else the only one that differs in case, width or rounding alone, else -1.</summary>
    public int FindLabel(string label) =>
        exact.TryGetValue(label, out int level) ? level : alike.GetValueOrDefault(FullWidth.ToAscii(label), None);

    /// <summary>By its label, else as the same interval, else by its number, else -1.</summary>
    public int Find(string label, char? decimalMark = null)
    {
        if (FindLabel(label) is >= 0 and int level)
        {
            return level;
        }

        if (NumberIn(label) is not { } number)
        {
            return Bins is not null && Interval.Parse(label) is { } interval ? Bins.Find(interval) : None;
        }

        // $5 is not the level €5, though 5 is.
        int found = Find(number.Under(decimalMark));
        bool hasOtherUnit = found >= 0 && number.Unit != '\0' && numbers[found] is { Unit: not '\0' } own && own.Unit != number.Unit;
        return hasOtherUnit ? None : found;
    }

    public int Find(double number) => Bins?.Find(number) ?? byNumber.GetValueOrDefault(number + 0.0, None);

    private static void AddUnlessShared<TKey>(Dictionary<TKey, int> levels, TKey key, int level)
        where TKey : notnull => levels[key] = levels.ContainsKey(key) ? None : level;
}
