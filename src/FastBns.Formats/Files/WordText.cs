using System.Globalization;
using System.Text.RegularExpressions;

namespace FastBns.Formats.Networks;

/// <summary>
/// Names in BIF. Other readers split on spaces and marks even inside quotes, so such a character is written as
/// _xHHHH_, as XML does for element names, and read back.
/// </summary>
internal static partial class BifText
{
    public static string Encode(string name) => Unsafe().Replace(name, match => $"_x{(int)match.Value[0]:X4}_");

    public static string Decode(string word) => !word.Contains("_x", StringComparison.Ordinal) ? word
        : Escape().Replace(word, match => ((char)int.Parse(match.Groups[1].Value, NumberStyles.HexNumber, CultureInfo.InvariantCulture)).ToString());

    /// <summary>The parents' levels in one combination, the last parent varying fastest.</summary>
    public static string[] LevelsOf(int combination, IReadOnlyList<IReadOnlyList<string>> parentLevels)
    {
        string[] labels = new string[parentLevels.Count];
        for (int i = labels.Length - 1; i >= 0; combination /= parentLevels[i--].Count)
        {
            labels[i] = parentLevels[i][combination % parentLevels[i].Count];
        }

        return labels;
    }

    // Readers that work by line take a keyword for one wherever it stands.
    [GeneratedRegex(@"[^\p{L}\p{N}_.\-]|_(?=x[0-9A-F]{4})|^(?=(network|variable|probability|property|table|default|type)$).")]
    private static partial Regex Unsafe();

    [GeneratedRegex("_x([0-9A-F]{4})_")]
    private static partial Regex Escape();
}
