using FastBns.Data;

namespace FastBns;

/// <summary>One column of a <see cref="BnDataset"/>. Immutable.</summary>
public sealed class BnVariable
{
    internal BnVariable(string name, IReadOnlyList<string> levels, DiscreteColumn codes, double[]? binnedValues = null)
    {
        Name = name;
        Levels = ReadableList.Of([.. levels]);
        Codes = codes;
        Measurements = binnedValues;
        IsBinned = binnedValues is not null;
        MissingCount = codes.MissingCount;
    }

    internal BnVariable(string name, double[] values)
    {
        Name = name;
        Levels = ReadableList.Of<string>([]);
        Values = values;
        Measurements = values;
        MissingCount = values.Count(double.IsNaN);
    }

    private BnVariable(BnVariable origin, IReadOnlyList<string> levels, DiscreteColumn? codes, double[]? values, Spelling[]? spellings)
    {
        Name = origin.Name;
        IsBinned = origin.IsBinned;
        IsGuessedCategory = origin.IsGuessedCategory;
        Style = origin.Style;
        Levels = ReadableList.Of([.. levels]);
        Codes = codes;
        Measurements = values;
        Values = codes is null ? values : null;
        Spellings = spellings;
        MissingCount = codes?.MissingCount ?? (values == origin.Measurements ? origin.MissingCount : values!.Count(double.IsNaN));
    }

    /// <summary>The column's name.</summary>
    public string Name { get; private init; }

    /// <summary>The labels of its categories; empty for a continuous variable.</summary>
    public IReadOnlyList<string> Levels { get; }

    /// <summary>How many rows have no value.</summary>
    public int MissingCount { get; }

    /// <summary>Whether it holds measurements rather than categories.</summary>
    public bool IsContinuous => Codes is null;

    /// <summary>Whether its levels are bins of measurements, which it keeps as well.</summary>
    public bool IsBinned { get; internal init; }

    /// <summary>Whether it holds categories only by a guess at import, which neither the user nor the file confirmed.</summary>
    internal bool IsGuessedCategory { get; init; }

    internal CellStyle Style { get; init; } = CellStyle.Unknown;

    /// <summary>Each measurement's spelling, where some could have decimals or thousands and the column itself did not say which.</summary>
    internal Spelling[]? Spellings { get; }

    internal DiscreteColumn? Codes { get; }

    /// <summary>The measurements, binned or not, with NaN for a gap.</summary>
    internal double[]? Measurements { get; }

    /// <summary>The measurements of a variable that has no bins.</summary>
    internal double[]? Values { get; }

    internal int Length => Codes?.Length ?? Values!.Length;

    /// <summary>Makes a categorical variable. Labels are taken exactly as given; null is a missing value.</summary>
    public static BnVariable FromLabels(string name, IReadOnlyList<string?> labels)
    {
        string[] levels = [.. labels.OfType<string>().Distinct().Order(StringComparer.Ordinal)];
        if (levels.Length is 0 or > DiscreteColumn.MaxLevels)
        {
            throw new BnException("InvalidVariable", $"'{name}' has {levels.Length} levels. Give it 1 to {DiscreteColumn.MaxLevels}.");
        }

        int CodeOf(int row) => labels[row] is { } label ? Array.BinarySearch(levels, label, StringComparer.Ordinal) : levels.Length;
        return new BnVariable(name, levels, DiscreteColumn.Create(labels.Count, levels.Length, CodeOf));
    }

    /// <summary>Makes a continuous variable. NaN is a missing value.</summary>
    public static BnVariable FromNumbers(string name, IReadOnlyList<double> values)
    {
        if (values.Any(double.IsInfinity))
        {
            throw new BnException("InvalidVariable", $"'{name}' has an infinite value. Replace it with a number or NaN.");
        }

        return new BnVariable(name, [.. values]);
    }

    /// <summary>A level as the default views show it: a bin with few digits, and any other label as it is.</summary>
    public static string ShortenLevel(string level) => Interval.Shorten(level);

    /// <summary>
    /// A number as the default views show it, with four digits or all those before the point. Anything else is left as it is.
    /// </summary>
    public static string? ShortenNumber(object? value) => value is double number ? Wording.Rounded(number) : value?.ToString();

    /// <inheritdoc/>
    public override string ToString() => Name;

    internal bool IsMissing(int row) => Codes is null ? double.IsNaN(Measurements![row]) : Codes[row] == Codes.LevelCount;

    /// <summary>The row's measurement or else its code.</summary>
    internal double ValueOf(int row) => Measurements?[row] ?? Codes![row];

    /// <summary>The row's measurement or else its label; null for a gap.</summary>
    internal string? TextOf(int row) =>
        IsMissing(row) ? null : Measurements?[row].ToString(System.Globalization.CultureInfo.InvariantCulture) ?? Levels[Codes![row]];

    /// <summary>From its least to its greatest measurement; null if it has none.</summary>
    internal Interval? FindRange()
    {
        double low = double.PositiveInfinity,
            high = double.NegativeInfinity;
        foreach (double value in Measurements ?? [])
        {
            low = value < low ? value : low;
            high = value > high ? value : high;
        }

        return low <= high ? new Interval(low, high) : null;
    }

    /// <summary>The same cells, read as <paramref name="style"/> says.</summary>
    internal BnVariable With(CellStyle style, Spelling[]? spellings) => new(this, Levels, Codes, Measurements, spellings) { Style = style };

    /// <summary>A column of the same name and origin with other cells.</summary>
    internal BnVariable With(IReadOnlyList<string> levels, DiscreteColumn? codes, double[]? measurements) =>
        new(this, levels, codes, measurements, null);

    internal BnVariable Named(string name) => name == Name ? this : new(this, Levels, Codes, Measurements, Spellings) { Name = name };

    /// <summary>The variables on the rows in which none of them has a gap.</summary>
    internal static BnVariable[] CompleteRowsOf(BnVariable[] variables)
    {
        int[] rows = [.. Enumerable.Range(0, variables[0].Length)];
        foreach (BnVariable variable in variables.Where(variable => variable.MissingCount > 0))
        {
            rows = Array.FindAll(rows, row => !variable.IsMissing(row));
        }

        return Array.ConvertAll(variables, variable => variable.SelectRows(rows));
    }

    /// <summary>The measurements of a binned variable, or else the variable.</summary>
    internal BnVariable WithoutBins() => Codes is not null && Measurements is not null ? new BnVariable(Name, Measurements) : this;

    internal BnVariable SelectRows(int[] rows) =>
        new(
            this,
            Levels,
            Codes?.Select(rows),
            Measurements is null ? null : DiscreteColumn.Gather(Measurements, rows),
            Spellings is null ? null : DiscreteColumn.Gather(Spellings, rows)
        );

    /// <summary>The same, where a row of -1 gives a gap.</summary>
    internal BnVariable SelectRowsOrGaps(int[] rows) =>
        new(
            this,
            Levels,
            Codes is not { } codes
                ? null
                : DiscreteColumn.Create(rows.Length, codes.LevelCount, i => rows[i] < 0 ? codes.LevelCount : codes[rows[i]]),
            Measurements is not { } values ? null : Array.ConvertAll(rows, row => row < 0 ? double.NaN : values[row]),
            Spellings is not { } spellings ? null : Array.ConvertAll(rows, row => row < 0 ? default : spellings[row])
        );

    /// <summary>Drops levels that no row has, as reading the same rows from a file would.</summary>
    internal BnVariable WithoutUnusedLevels()
    {
        if (Codes is not { } codes || !codes.CodeCounts.Contains(0) || codes.MissingCount == Length)
        {
            return this;
        }

        List<string> used = [];
        int[] newCode = new int[codes.LevelCount + 1];
        for (int level = 0; level < codes.LevelCount; level++)
        {
            newCode[level] = used.Count;
            if (codes.CodeCounts[level] > 0)
            {
                used.Add(Levels[level]);
            }
        }

        newCode[^1] = used.Count;
        return new BnVariable(this, used, DiscreteColumn.Create(Length, used.Count, row => newCode[codes[row]]), Measurements, Spellings);
    }
}
