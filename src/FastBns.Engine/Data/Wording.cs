using System.Globalization;

namespace FastBns.Data;

/// <summary>Pieces of messages, the same in every culture.</summary>
internal static class Wording
{
    public static string Number(double value) => value.ToString(value < 1e15 ? "#,0.###" : "0.0e0", CultureInfo.InvariantCulture);

    public static string Count(long count, string noun) => $"{Number(count)} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>The first few items, and how many more there are.</summary>
    public static string List(IEnumerable<string> items, int limit = 12)
    {
        string[] all = [.. items];
        return string.Join(", ", all.Take(limit)) + (all.Length > limit ? $" and {all.Length - limit} more" : "");
    }

    public static string Names(IEnumerable<string> names, int limit = 12) => List(names.Select(Quote), limit);

    public static string Quote(string text) => $"'{(text.Length > 60 ? text[..60] + "..." : text).ReplaceLineEndings(" ")}'";
}
