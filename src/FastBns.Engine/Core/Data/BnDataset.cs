using System.Globalization;
using FastBns.Data;

namespace FastBns;

/// <summary>A table, stored by column: all continuous, or categories and binned measurements. Immutable, so threads can share it.</summary>
public sealed class BnDataset
{
    internal const int MaxVariables = 100_000;
    internal const int MaxRows = 50_000_000;

    /// <summary>Makes a dataset from variables of one kind and length, with distinct names.</summary>
    public BnDataset(string name, IEnumerable<BnVariable> variables)
    {
        BnVariable[] all = [.. variables];
        if (all.Length is 0 or > MaxVariables || all[0].Length is 0 or > MaxRows)
        {
            throw new BnException("InvalidDataset", $"A dataset needs 1 to {MaxVariables} variables and 1 to {MaxRows} rows.");
        }

        HashSet<string> names = [];
        foreach (BnVariable variable in all)
        {
            if (variable.Length != all[0].Length || variable.IsContinuous != all[0].IsContinuous || !names.Add(variable.Name))
            {
                throw new BnException(
                    "InvalidDataset",
                    $"'{variable.Name}' needs a name of its own, and the length and kind of '{all[0].Name}'."
                );
            }
        }

        Name = name;
        Variables = ReadableList.Of(all);
    }

    /// <summary>The name of the file or network it came from.</summary>
    public string Name { get; }

    /// <summary>The number of rows.</summary>
    public int RowCount => Variables[0].Length;

    /// <summary>The columns, in the source's order.</summary>
    public IReadOnlyList<BnVariable> Variables { get; }

    /// <summary>Whether the variables are measurements rather than categories.</summary>
    public bool IsContinuous => Variables[0].IsContinuous;

    /// <summary>The column that ordered its rows in time, which is not among the variables; null if there was none.</summary>
    public string? TimeColumn => Timeline?.Frame is { HasTimes: true } frame ? frame.TimeColumn : null;

    /// <summary>The column that said which series each row belongs to; null if there was none.</summary>
    public string? SeriesColumn => Timeline?.Frame.SeriesColumn;

    /// <summary>Whether the user asked for its bins, which are then what is saved.</summary>
    internal bool HasChosenBins { get; init; }

    /// <summary>Null unless it was imported with a column of times or of series.</summary>
    internal Timeline? Timeline { get; init; }

    /// <summary>A column of times that its import left out, so that the rows are in the order of their source.</summary>
    internal string? UnusedTimeColumn { get; init; }

    /// <summary>For each row, whether it is not the next step after the row before, so that no lag may reach it. Null if all are.</summary>
    internal bool[]? Breaks { get; init; }

    /// <summary>Whether the user said that its rows are in time, so that they are drawn and held out in blocks.</summary>
    internal bool IsSeries => Timeline is { Frame.IsImplied: false };

    internal bool HasBins => Variables.Any(variable => variable.IsBinned);

    /// <inheritdoc/>
    public override string ToString() =>
        string.Create(CultureInfo.InvariantCulture, $"{Name}: {RowCount} rows, {Variables.Count} variables");

    /// <summary>The row's number as users count it: from 1, and in the source's order if the rows were sorted by time.</summary>
    internal int NumberOf(int row) => (Timeline?.SourceRows[row] ?? row) + 1;

    /// <summary>The same rows with other columns.</summary>
    internal BnDataset With(IEnumerable<BnVariable> variables) =>
        new(Name, variables) { HasChosenBins = HasChosenBins, Timeline = Timeline, Breaks = Breaks, UnusedTimeColumn = UnusedTimeColumn };

    /// <summary>There is a break in time wherever a row is left out.</summary>
    internal BnDataset SelectRows(int[] rows)
    {
        bool[] breaks = new bool[rows.Length];
        for (int i = 1; i < rows.Length; i++)
        {
            breaks[i] = rows[i] != rows[i - 1] + 1 || Breaks?[rows[i]] == true;
        }

        return new(Name, Variables.Select(variable => variable.SelectRows(rows)))
        {
            Timeline = Timeline?.Select(rows),
            Breaks = breaks,
            UnusedTimeColumn = UnusedTimeColumn,
        };
    }

    /// <summary>
    /// With the frame's trends, cycles and differences in place of its own. <see cref="Timeline.BaselineOf"/> says what they are.
    /// </summary>
    /// <exception cref="BnException">The frame has some, and this has no times of the same kind.</exception>
    internal BnDataset InTermsOf(TimeFrame? frame) => BaselineExchange.Apply(this, frame);

    internal BnDataset FirstRows(int count) => count == RowCount ? this : PartOf(Name, [.. Enumerable.Range(0, count)]);

    /// <summary>Two datasets, each with its rows in their old order, and the first with the given share of them.</summary>
    internal BnDataset[] Split(double fraction, long seed)
    {
        int[] rows = [.. Enumerable.Range(0, RowCount)];
        new SeededRandom(seed).Shuffle<int>(rows);
        int count = ShareOf(RowCount, fraction);
        return PartsOf(rows[..count], rows[count..]);
    }

    /// <summary>Two datasets: the earlier rows of each series, which are the given share of it, and the later ones.</summary>
    internal BnDataset[] SplitInOrder(double fraction)
    {
        List<int> earlier = [],
            later = [];
        foreach (Range series in Timeline?.FindSeries() ?? [Range.All])
        {
            (int start, int length) = series.GetOffsetAndLength(RowCount);
            int count = ShareOf(length, fraction);
            earlier.AddRange(Enumerable.Range(start, count));
            later.AddRange(Enumerable.Range(start + count, length - count));
        }

        return PartsOf([.. earlier], [.. later]);
    }

    /// <summary>The variables as the engine numbers them. Going by name is what makes results independent of column order.</summary>
    internal BnVariable[] VariablesByName()
    {
        BnVariable[] sorted = [.. Variables];
        Array.Sort(sorted, static (a, b) => string.CompareOrdinal(a.Name, b.Name));
        return sorted;
    }

    private static int ShareOf(int rows, double fraction) =>
        Math.Clamp((int)Math.Round(fraction * rows, MidpointRounding.AwayFromZero), 1, Math.Max(1, rows - 1));

    private BnDataset[] PartsOf(int[] first, int[] second)
    {
        if (second.Length == 0)
        {
            string each = RowCount > 1 ? " in each series" : "";
            throw new BnException("InvalidDataset", $"'{Name}' has one row{each}, so it cannot be split. Pass data with at least two.");
        }

        Array.Sort(first);
        Array.Sort(second);
        return [PartOf($"{Name}-train", first), PartOf($"{Name}-test", second)];
    }

    private BnDataset PartOf(string name, int[] rows)
    {
        BnDataset part = SelectRows(rows);
        return new BnDataset(name, part.Variables.Select(variable => variable.WithoutUnusedLevels()))
        {
            HasChosenBins = HasChosenBins,
            Timeline = part.Timeline,
            Breaks = part.Breaks,
            UnusedTimeColumn = UnusedTimeColumn,
        };
    }
}
