using System.Globalization;

namespace FastBns.Data;

/// <summary>Pieces of messages, the same in every culture.</summary>
internal static class Wording
{
    public static string Number(double value) => value.ToString(value < 1e15 ? "#,0.###" : "0.0e0", CultureInfo.InvariantCulture);

    /// <summary>With four digits, or all those before the point.</summary>
    public static string Rounded(double value) =>
        value.ToString(Math.Abs(value) is >= 1000 and < 1e15 ? "0" : "G4", CultureInfo.InvariantCulture);

    public static string Count(long count, string noun) => $"{Number(count)} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>The first few items, and how many more there are.</summary>
    public static string List(IEnumerable<string> items, int limit = 12)
    {
        string[] all = [.. items];
        return string.Join(", ", all.Take(limit)) + (all.Length > limit ? $" and {all.Length - limit} more" : "");
    }

    /// <summary>Every item, as a sentence lists them: A, B and C.</summary>
    public static string And(IReadOnlyList<string> items) =>
        items.Count < 2 ? string.Concat(items) : $"{string.Join(", ", items.SkipLast(1))} and {items[^1]}";

    public static string Names(IEnumerable<string> names, int limit = 12) => List(names.Select(Quote), limit);

    public static string Edges(IEnumerable<object> edges, int limit = 8) =>
        List(edges.Select(edge => $"{edge}".ReplaceLineEndings(" ")), limit);

    /// <summary>The way round a cycle and back to its first node, without the middle of a long one.</summary>
    public static string Cycle(IReadOnlyList<string> nodes)
    {
        string[] shown = nodes.Count <= 10 ? [.. nodes] : [.. nodes.Take(8), "...", nodes[^1]];
        return string.Join(" -> ", [.. shown, nodes[0]]).ReplaceLineEndings(" ");
    }

    /// <summary>Rows that are numbered from zero, as users count them.</summary>
    public static string Rows(IReadOnlyList<int> rows) =>
        $"{(rows.Count == 1 ? "row" : "rows")} {List(rows.Select(row => FormattableString.Invariant($"{row + 1}")), 5)}";

    /// <summary>Rounded, but never to none or to all.</summary>
    public static string Percent(double share) =>
        share is > 0 and < 0.005 ? "under 1%"
        : share is >= 0.995 and < 1 - 1e-9 ? "over 99%"
        : FormattableString.Invariant($"{100 * share:0}%");

    /// <summary>Text of at most that length, which never ends within a surrogate pair.</summary>
    public static string Cut(string text, int length) =>
        text.Length <= length ? text : text[..(length - (char.IsHighSurrogate(text[length - 2]) ? 2 : 1))] + "\u2026";

    public static string Quote(string text) => $"'{(text.Length > 60 ? text[..60] + "..." : text).ReplaceLineEndings(" ")}'";
}
