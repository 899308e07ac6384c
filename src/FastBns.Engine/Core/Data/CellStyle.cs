namespace FastBns.Data;

/// <summary>What settled a column's decimal mark, from the weakest ground to the strongest.</summary>
internal enum MarkSource
{
    /// <summary>Nothing did, so 1.234 and 1,234 were given decimals.</summary>
    Guess,

    /// <summary>The numbers in the table's other columns, or commas between its columns.</summary>
    Table,

    /// <summary>The user, or a number in the column that can be read in only one way.</summary>
    Column,

    /// <summary>The source held numbers, not text, so it says nothing of how its owner writes them.</summary>
    Typed,
}

/// <summary>How the cells of a column were read. A network keeps it, so as to read new data in the same way.</summary>
internal sealed record CellStyle
{
    public static CellStyle Unknown { get; } = new();

    /// <summary>Null if no number showed or needed one.</summary>
    public char? DecimalMark { get; init; }

    public MarkSource MarkSource { get; init; }

    /// <summary>The currency and percent signs that came with its numbers.</summary>
    public string Units { get; init; } = "";

    /// <summary>The marks for a gap that the user listed.</summary>
    public IReadOnlyList<string>? MissingValues { get; init; }
}
