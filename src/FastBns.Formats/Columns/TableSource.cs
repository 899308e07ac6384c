using FastBns.Data;

namespace FastBns.Formats.Columns;

/// <summary>What the columns of one table share while it is read: its options, its memory, and the words for a place in it.</summary>
/// <param name="description">How messages name the table.</param>
/// <param name="unit">What its places are counted in: line, row or object.</param>
/// <param name="options">The user's choices.</param>
internal sealed class TableSource(string description, string unit, ColumnOptions options)
{
    public const int MaxFieldBytes = 1 << 20;

    private long bytes;

    public ColumnOptions Options => options;

    public MissingMarkers Markers { get; } = new(options);

    /// <summary>The line, row or object being read.</summary>
    public long Place { get; set; }

    /// <summary>The delimiter of a text file, which hints at how it writes numbers.</summary>
    public char? Delimiter { get; init; }

    /// <summary>Whether all its text was written in one culture, so that one column's numbers tell how to read another's.</summary>
    public bool IsOneText { get; set; }

    /// <summary>Whether the source has a null of its own, so that a string such as NA is no doubt a level.</summary>
    public bool HasNulls { get; init; }

    /// <summary>Whether it has so few rows that a column of times would pass for a category.</summary>
    public bool HasFewRows { get; set; }

    /// <summary>See <see cref="RecordTable.DefaultTimeColumn"/>.</summary>
    public string? DefaultTimeColumn { get; set; }

    /// <summary>What to say of a stray word up to some place, where the first rows look like more headers.</summary>
    public (long LastPlace, string Advice)? ExtraHeaders { get; set; }

    /// <summary>A value that was not UTF-8, as Windows-1252 reads it.</summary>
    public string? Windows1252Example { get; private set; }

    private string WhereOptionsAre => options.Network is null ? "" : " For that, read the file with Import-BnDataset and its -TimeColumn.";

    public BnException Error(string id, string problem, long place = 0) =>
        new(id, $"{description}{(place > 0 ? $", {unit} {place}" : "")}: {problem}");

    public void Warn(string message) => options.Warn($"{description}: {message}");

    /// <summary>For a cure that names an option of the import, which a cmdlet that reads a file for a network does not have.</summary>
    public BnException TimeError(string id, string problem, long place = 0) => Error(id, problem + WhereOptionsAre, place);

    public void WarnOfTime(string message) => Warn(message + WhereOptionsAre);

    public string Describe(long place) => $"{unit} {place}";

    public bool CanAfford(long amount) => bytes + amount <= options.MaxBytes;

    public void Charge(long amount)
    {
        if ((bytes += amount) > options.MaxBytes)
        {
            throw Error(
                "TooLarge",
                $"the table needs more than {MemoryLimit.Describe(options.MaxBytes)}. Choose fewer columns with -Column.",
                Place
            );
        }
    }

    public void CheckLength(int valueBytes)
    {
        if (valueBytes > MaxFieldBytes)
        {
            throw Error(
                "FieldTooLong",
                "a value is longer than 1 MB. Look for an unclosed quote, or leave the column out with -ExcludeColumn.",
                Place
            );
        }
    }

    /// <summary>The text of a cell, without the differences that no one can see.</summary>
    public string Clean(ReadOnlySpan<byte> value)
    {
        CheckLength(value.Length);
        if (value.Contains((byte)0))
        {
            throw Error(
                "BinaryFile",
                "a value holds a zero byte, so this is binary data or a damaged file. Save the table again as CSV.",
                Place
            );
        }

        return Clean(Decode(value));
    }

    public string Decode(ReadOnlySpan<byte> value)
    {
        string text = Files.TextEncodings.Decode(value, out bool assumed);
        Windows1252Example ??= assumed ? text : null;
        return text;
    }

    public static string Clean(string text) => Files.SpreadsheetText.Unguard(Tidy(text));

    public static string Tidy(string text)
    {
        ReadOnlySpan<char> trimmed = text.AsSpan().Trim().Trim("\uFEFF\u200B\u001A").Trim();
        text = trimmed.Length == text.Length ? text : trimmed.ToString();
        text = text.Contains('\r') ? text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n') : text;

        // Normalize refuses the two noncharacters.
        return System.Text.Ascii.IsValid(text) || text.AsSpan().ContainsAny('\uFFFE', '\uFFFF') ? text : text.Normalize();
    }
}
