namespace FastBns.Formats.Columns;

/// <summary>The CSV and TSV of Windows' Performance Monitor, as typeperf, relog and logman write them.</summary>
internal static class CounterLog
{
    /// <summary>What its first column goes by, since the header there changes with the zone and the season.</summary>
    public const string TimeName = "Time";

    public static bool IsHeader(IReadOnlyList<string> header) => header is [string first, _, ..] && StartsHeader(first);

    /// <summary>The mark after the first name, if the text is such a log. Its trailing lines would mislead a count of fields.</summary>
    public static char? DelimiterOf(string firstLine)
    {
        string line = firstLine.TrimStart('"');
        int end = line.IndexOf('"');
        return StartsHeader(line) && end >= 0 && line.AsSpan(end + 1) is [(',' or '\t' or ';') and char mark, ..] ? mark : null;
    }

    /// <summary>
    /// Whether the last name is the log's description, under which the rows have nothing. A counter's path has backslashes.
    /// </summary>
    public static bool EndsInDescription(IReadOnlyList<string> header) =>
        IsHeader(header) && header.Count > 2 && header[^2].StartsWith('\\') && !header[^1].StartsWith('\\');

    /// <summary>Whether a record is one of typeperf's closing remarks, in any language. Its rows start with a quote.</summary>
    public static bool IsRemark(ReadOnlySpan<byte> record, int fields) =>
        fields <= 2 && record is [byte first, ..] && (char.IsAsciiLetter((char)first) || first > 127);

    public static bool StartsHeader(string text) =>
        text.StartsWith("(PDH-CSV ", StringComparison.Ordinal) || text.StartsWith("(PDH-TSV ", StringComparison.Ordinal);
}
