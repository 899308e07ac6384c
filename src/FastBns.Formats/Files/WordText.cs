using System.Globalization;
using System.Text.RegularExpressions;

namespace FastBns.Formats.Files;

/// <summary>
/// Names as single words, for BIF and Tetrad text, whose readers split on spaces and marks even inside quotes.
/// Such a character is written as _xHHHH_, as XML does for element names.
/// </summary>
internal static partial class WordText
{
    public static string Encode(string name) => Unsafe().Replace(name, Escape);

    /// <summary>Escapes only what XML cannot hold in any form.</summary>
    public static string ForXml(string name) => NotXml().Replace(name, Escape);

    public static string Decode(string word) =>
        !word.Contains("_x", StringComparison.Ordinal)
            ? word
            : Escaped()
                .Replace(word, match =>
                    ((char)int.Parse(match.Groups[1].Value, NumberStyles.HexNumber, CultureInfo.InvariantCulture)).ToString()
                );

    private static string Escape(Match match) => $"_x{(int)match.Value[0]:X4}_";

    // BIF readers that work by line take a keyword for one wherever it stands.
    [GeneratedRegex(@"[^\p{L}\p{N}_.\-]|_(?=x[0-9A-F]{4})|^(?=(network|variable|probability|property|table|default|type)$).")]
    private static partial Regex Unsafe();

    [GeneratedRegex("_x([0-9A-F]{4})_")]
    private static partial Regex Escaped();

    [GeneratedRegex(@"[\x00-\x08\x0B\x0C\x0E-\x1F\uFFFE\uFFFF]|[\uD800-\uDBFF](?![\uDC00-\uDFFF])|(?<![\uD800-\uDBFF])[\uDC00-\uDFFF]")]
    private static partial Regex NotXml();
}
