using System.Globalization;
using System.Text.RegularExpressions;

namespace FastBns.Networks;

/// <summary>
/// Finds the level of a node that a label or a number means. Bins are known by their labels, so any file format keeps them.
/// </summary>
internal sealed partial class LevelIndex
{
    private readonly Dictionary<string, int> exact = [];
    private readonly Dictionary<string, int> anyCase = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<double, int> byNumber = [];
    private readonly (double Low, double High)[] bins;

    public LevelIndex(IReadOnlyList<string> levels)
    {
        foreach ((int level, string label) in levels.Index())
        {
            exact[label] = level;
            anyCase[label] = anyCase.ContainsKey(label) ? -1 : level;
            if (NumberOf(label) is { } number)
            {
                byNumber[number] = byNumber.ContainsKey(number) ? -1 : level;
            }
        }

        bins = [.. levels.Select(RangeOf)];
        IsBinned = bins.All(bin => bin.Low <= bin.High) && bins.Zip(bins.Skip(1)).All(pair => pair.First.High < pair.Second.Low);
    }

    public bool IsBinned { get; }

    public static double? NumberOf(string label) =>
        double.TryParse(label, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number)
            ? number + 0.0
            : null;

    public (double Low, double High) BinOf(int level) => bins[level];

    /// <summary>The exact label, else the only one that differs in case alone, else by its number, else -1.</summary>
    public int Find(string label) =>
        exact.TryGetValue(label, out int level) || (anyCase.TryGetValue(label, out level) && level >= 0) ? level
        : NumberOf(label) is { } number ? Find(number)
        : -1;

    /// <summary>A number between bins goes to the upper one, and one beyond them all to the nearest.</summary>
    public int Find(double number)
    {
        if (!IsBinned)
        {
            return byNumber.GetValueOrDefault(number + 0.0, -1);
        }

        int bin = 0;
        while (bin < bins.Length - 1 && number > bins[bin].High)
        {
            bin++;
        }

        return bin;
    }

    private static (double Low, double High) RangeOf(string label)
    {
        GroupCollection ends = BinLabel().Match(label).Groups;
        return (NumberOf(ends[1].Value) ?? double.NaN, NumberOf(ends[2].Value) ?? double.NaN);
    }

    [GeneratedRegex(@"\A\[([^,]+), ([^,]+)\]\z")]
    private static partial Regex BinLabel();
}
