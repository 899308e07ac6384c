using FastBns.Data;

namespace FastBns.Formats.Columns;

/// <summary>Which cells mean "no value".</summary>
internal sealed class MissingMarkers(ColumnOptions options)
{
    public static readonly string[] Defaults = ["NA", "N/A", "#N/A", "<NA>", "NaN", "NULL", "?"];

    private readonly string[]? chosen = options.MissingValue?.Select(marker => marker.Trim()).ToArray();
    private readonly double[] numbers = options.MissingValue is { } markers
        ? [.. markers.Select(Number.Parse).OfType<Number>().Select(number => number.Value)]
        : [];
    private readonly StringComparer comparer = options.CaseSensitive ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;

    /// <summary>Whether the text is a marker when it has no quotes. "Na" is sodium.</summary>
    public static bool IsDefault(string text) =>
        text.Length is > 0 and <= 4
        && text != "Na"
        && Array.Exists(Defaults, marker => marker.Equals(text, StringComparison.OrdinalIgnoreCase));

    public bool IsMissing(string text, bool quoted) =>
        text.Length == 0
        || (
            chosen is null
                ? !quoted && IsDefault(text)
                : chosen.Contains(text, comparer) || (numbers.Length > 0 && Number.Parse(text) is { } number && IsMissing(number.Value))
        );

    public bool IsMissing(double value) => numbers.Length > 0 && numbers.Contains(value);

    /// <summary>Whether the text would have been a marker but for its quotes.</summary>
    public bool IsQuotedMarker(string text) => chosen is null && IsDefault(text);
}
