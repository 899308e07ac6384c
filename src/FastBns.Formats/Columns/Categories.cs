using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using FastBns.Data;

namespace FastBns.Formats.Columns;

/// <summary>A column's spellings gathered into levels: equal numbers are one level, and so are labels that differ only in case.</summary>
internal sealed class Categories
{
    /// <summary>The level of an empty cell, where that is an answer.</summary>
    public const string Blank = "(blank)";

    private readonly int[] levelOfCell;
    private DiscreteColumn spelled;

    /// <param name="reader">The column.</param>
    /// <param name="thousands">The ambiguous spelling that groups thousands; null makes each spelling of a number a level.</param>
    /// <param name="caseSensitive">Whether case makes a level.</param>
    /// <param name="blankIsLevel">Whether an empty cell is an answer.</param>
    public Categories(ColumnReader reader, Spelling? thousands, bool caseSensitive, bool blankIsLevel = false)
    {
        spelled = reader.TakeCodes();
        Dictionary<string, Level> byKey = new(caseSensitive ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase);
        Dictionary<string, Level> typedLabels = [];
        Level?[] levelOf = new Level[reader.Cells.Count];
        for (int code = 0; code < levelOf.Length; code++)
        {
            Cell cell = reader.Cells[code];
            if (cell.Text.Length == 0)
            {
                BlankRows += spelled.CodeCounts[code];
                cell = blankIsLevel ? new Cell(Blank, false, false, null, cell.Place) : cell;
            }

            if (cell.IsMissing || spelled.CodeCounts[code] == 0)
            {
                continue;
            }

            double? value = cell.Number?.Resolve(thousands ?? Spelling.Plain);
            string key =
                cell.IsLabel ? cell.Text
                : value is null || thousands is null ? FullWidth.ToAscii(cell.Text)
                : FormattableString.Invariant($"\0{value}{cell.Number!.Value.Unit}");
            Dictionary<string, Level> levels = cell.IsLabel ? typedLabels : byKey;
            Level level = levelOf[code] = levels.TryGetValue(key, out Level? known) ? known : levels[key] = new Level(cell, value);
            level.Add(cell, spelled.CodeCounts[code]);
            PresentRows += spelled.CodeCounts[code];
        }

        Levels = [.. byKey.Values, .. typedLabels.Values];
        Array.Sort(Levels, static (a, b) =>
            (a.Value ?? double.MaxValue).CompareTo(b.Value ?? double.MaxValue) is int order and not 0
                ? order
                : string.CompareOrdinal(a.Label, b.Label)
        );
        for (int number = 0; number < Levels.Length; number++)
        {
            Levels[number].Number = number;
        }

        levelOfCell = Array.ConvertAll(levelOf, level => level?.Number ?? Levels.Length);
    }

    /// <summary>Numbers first and ascending, then labels in ordinal order.</summary>
    public Level[] Levels { get; }

    public int RowCount => spelled.Length;

    public int PresentRows { get; }

    public int BlankRows { get; }

    /// <summary>Whether the levels are typed strings that would all pass for numbers or gaps.</summary>
    public bool AreNumbersAsText =>
        Array.TrueForAll(Levels, level =>
            level.First.IsLabel && (Number.Parse(level.Label) is not null || MissingMarkers.IsDefault(level.Label))
        );

    /// <summary>The number of a row's level, which is the one after the last for a gap.</summary>
    public int LevelOf(int row) => levelOfCell[spelled[row]];

    /// <summary>The same levels in some of the rows. The counts stay those of all.</summary>
    public Categories SelectRows(int[] rows)
    {
        Categories part = (Categories)MemberwiseClone();
        part.spelled = spelled.Select(rows);
        return part;
    }

    public BnVariable ToVariable(string name, bool isGuessed)
    {
        string[] labels = Array.ConvertAll(Levels, level => level.Label);
        return new BnVariable(
            name,
            labels,
            spelled.Narrow is { } codes
                ? Recode(codes)
                : DiscreteColumn.Create(spelled.Length, labels.Length, row => levelOfCell[spelled[row]])
        )
        {
            IsGuessedCategory = isGuessed,
        };
    }

    /// <summary>The value of each row. A level that is no number is NaN.</summary>
    public double[] ToNumbers()
    {
        double[] valueOfCell = Array.ConvertAll(levelOfCell, level =>
                level < Levels.Length ? Levels[level].Value ?? double.NaN : double.NaN
            ),
            values = new double[spelled.Length];
        for (int row = 0; row < values.Length; row++)
        {
            values[row] = valueOfCell[spelled[row]];
        }

        return values;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private DiscreteColumn Recode(byte[] codes)
    {
        Span<byte> rest = codes;
        if (levelOfCell.Length <= Vector128<byte>.Count)
        {
            Span<byte> levels = stackalloc byte[Vector128<byte>.Count];
            for (int cell = 0; cell < levelOfCell.Length; cell++)
            {
                levels[cell] = (byte)levelOfCell[cell];
            }

            for (Vector128<byte> table = Vector128.Create<byte>(levels); rest.Length >= levels.Length; rest = rest[levels.Length..])
            {
                Vector128.ShuffleNative(table, Vector128.Create<byte>(rest)).CopyTo(rest);
            }
        }

        foreach (ref byte code in rest)
        {
            code = (byte)levelOfCell[code];
        }

        return new DiscreteColumn(codes, Levels.Length);
    }

    internal sealed class Level(Cell first, double? value)
    {
        private readonly Dictionary<string, int> rowsOfText = [];

        public Cell First => first;

        public double? Value => value;

        /// <summary>The commonest spelling, and of those the shortest.</summary>
        public string Label { get; private set; } = first.Text;

        public IReadOnlyCollection<string> Texts => rowsOfText.Keys;

        public int Number { get; set; }

        public void Add(Cell cell, int rows)
        {
            int total = rowsOfText[cell.Text] = rowsOfText.GetValueOrDefault(cell.Text) + rows,
                best = rowsOfText[Label];
            int order =
                total != best ? best - total
                : cell.Text.Length != Label.Length ? cell.Text.Length - Label.Length
                : string.CompareOrdinal(cell.Text, Label);
            Label = order < 0 ? cell.Text : Label;
        }
    }
}
