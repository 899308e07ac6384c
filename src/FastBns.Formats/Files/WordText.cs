using System.Globalization;
using System.Text.RegularExpressions;

namespace FastBns.Formats.Files;

/// <summary>
/// Names for formats whose readers cannot take every character, even inside quotes. Such a character is written as _xHHHH_,
/// as XML does for element names.
/// </summary>
internal static partial class WordText
{
    // Stands before an identifier that may not start as it would.
    private const string Lead = "v_x_";

    /// <summary>For Tetrad, which splits on spaces and marks.</summary>
    public static string Encode(string name) => Unsafe().Replace(name, Escape);

    /// <summary>ASCII letters, digits and underscores, the only names that bnlearn, pgmpy, Hugin and GeNIe all take.</summary>
    public static string ForName(string name) => NotInName().Replace(name, Escape);

    /// <summary>The same, starting with a letter.</summary>
    public static string ForIdentifier(string name) =>
        ForName(name) is var word && word is [var first, ..] && char.IsAsciiLetter(first) ? word : Lead + word;

    /// <summary>The same, and no word that a reader takes for a part of the NET language.</summary>
    public static string ForNetName(string name)
    {
        string word = ForIdentifier(name);
        return NetKeyword().IsMatch(word) ? word[..^1] + Escape(word[^1]) : word;
    }

    /// <summary>Text in quotes may have full stops and hyphens too.</summary>
    public static string ForNetText(string text) => NotInLevel().Replace(text, Escape);

    /// <summary>The same without quotes, where pyAgrum wants a whole number, or a word that no number could begin.</summary>
    public static string ForBifLevel(string level) => NotInBifLevel().Replace(ForNetText(level), Escape);

    public static string ForBifName(string name) => NotInBifName().Replace(ForName(name), Escape);

    /// <summary>Anything but the marks of the string itself, and the spaces that a reader would trim.</summary>
    public static string ForModelString(string name) => NotInModelString().Replace(name, Escape);

    /// <summary>The text of an XML element, whose spaces readers trim and join, such that <see cref="Decode"/> gives it back.</summary>
    public static string ForElement(string text) => ForXml(NotInElement().Replace(text, Escape));

    public static string DecodeIdentifier(string word) =>
        Decode(word.StartsWith(Lead, StringComparison.Ordinal) ? word[Lead.Length..] : word);

    /// <summary>Escapes only what XML cannot hold in any form.</summary>
    public static string ForXml(string name) => NotXml().Replace(name, Escape);

    public static string Decode(string word) =>
        !word.Contains("_x", StringComparison.Ordinal)
            ? word
            : Escaped()
                .Replace(word, match =>
                    ((char)int.Parse(match.Groups[1].Value, NumberStyles.HexNumber, CultureInfo.InvariantCulture)).ToString()
                );

    /// <summary>Undoes <see cref="ForXml"/>, and leaves any other text that looks like an escape.</summary>
    public static string DecodeControls(string text) =>
        Escaped().Replace(text, match => NotXml().IsMatch(Decode(match.Value)) ? Decode(match.Value) : match.Value);

    private static string Escape(Match match) => Escape(match.Value[0]);

    private static string Escape(char letter) => $"_x{(int)letter:X4}_";

    [GeneratedRegex(@"[^\p{L}\p{N}_.\-]|_(?=x[0-9A-F]{4})|^(?=(network|variable|probability|property|table|default|type)$).")]
    private static partial Regex Unsafe();

    // pgmpy finds these keywords within a word too, and takes an e after "table" or "default" for a number.
    [GeneratedRegex(
        @"[^A-Za-z0-9_]|_(?=x[0-9A-F]{4})|(?<=^v)_(?=x_)|(?=network|variable|probability|property|(table|default)[0-9eE]|^(table|default|type)$)."
    )]
    private static partial Regex NotInName();

    [GeneratedRegex(@"[^A-Za-z0-9_.\-]|_(?=x[0-9A-F]{4})|(?=network|variable|probability|property|^(table|default|type)$).")]
    private static partial Regex NotInLevel();

    // bnlearn looks for "node" and a name anywhere in a line.
    [GeneratedRegex(@"(^(net|potential|data|experience|class|discrete|continuous|decision|utility|function|instance|temporal)|node)\z")]
    private static partial Regex NetKeyword();

    [GeneratedRegex(@"^(?=discrete\z).|^\.|^-(?![0-9]+\z)|(?<=^[0-9]+)[-.eE]")]
    private static partial Regex NotInBifLevel();

    [GeneratedRegex(@"^(?=discrete\z|[0-9]+([eE]|\z)).")]
    private static partial Regex NotInBifName();

    [GeneratedRegex(@"^\s|\s\z|[\t\n\r]|(?<=\s) |_(?=x[0-9A-F]{4})")]
    private static partial Regex NotInElement();

    [GeneratedRegex(@"[\[\]|:\r\n]|^\s|\s\z|_(?=x[0-9A-F]{4})")]
    private static partial Regex NotInModelString();

    [GeneratedRegex("_x([0-9A-F]{4})_")]
    private static partial Regex Escaped();

    [GeneratedRegex(@"[\x00-\x08\x0B\x0C\x0E-\x1F\uFFFE\uFFFF]|[\uD800-\uDBFF](?![\uDC00-\uDFFF])|(?<![\uD800-\uDBFF])[\uDC00-\uDFFF]")]
    private static partial Regex NotXml();
}
