using System.Globalization;
using System.Text.RegularExpressions;

namespace FastBns.Data;

/// <summary>The numbers that a level such as [18, 65) stands for.</summary>
internal readonly partial record struct Interval(double Low, double High, bool IncludesLow = true, bool IncludesHigh = true)
{
    private const string Limit = @"[-+]?(inf(inity)?|∞|([0-9]+\.?[0-9]*|\.[0-9]+)(e[-+]?[0-9]+)?)";
    private const int LongestLabel = 200;

    public bool IsFinite => double.IsFinite(Low) && double.IsFinite(High);

    public double Width => High - Low;

    public double Middle => (Low / 2) + (High / 2);

    /// <summary>Reads [1, 2] and (1, 2] as pandas and R write them, Weka's '(1-2]', aGrUM's [1;2[ and bnlearn's _1_2].</summary>
    public static Interval? Parse(string label)
    {
        // Weka's label where it found nowhere to cut.
        if (label is "'All'" or @"'\'All\''")
        {
            return new Interval(double.NegativeInfinity, double.PositiveInfinity, false, false);
        }

        if (label.Length > LongestLabel || label is not ['[' or '(' or ']' or '_' or '\'', ..] || label is ['_', .., '_'])
        {
            return null;
        }

        GroupCollection parts = Label().Match(label).Groups;
        if (ParseLimit(parts["low"].Value) is not { } low || ParseLimit(parts["high"].Value) is not { } high)
        {
            return null;
        }

        Interval interval = new(
            low,
            high,
            parts["open"].Value == "[" && double.IsFinite(low),
            parts["close"].Value == "]" && double.IsFinite(high)
        );
        return low < high || interval.Contains(low) ? interval : null;
    }

    /// <summary>A number, or infinity as any tool spells it.</summary>
    public static double? ParseLimit(string text) =>
        text.TrimStart('+', '-').ToUpperInvariant() is "INF" or "INFINITY" or "∞"
            ? text.StartsWith('-') ? double.NegativeInfinity : double.PositiveInfinity
            : Number.ParsePlain(text);

    public static string TextOf(double limit) =>
        double.IsFinite(limit) ? limit.ToString(CultureInfo.InvariantCulture)
        : limit < 0 ? "-inf"
        : "inf";

    /// <summary>A label of our own bins with few digits: four, or as many as show two digits of the bin's width.</summary>
    public static string Shorten(string label)
    {
        if (Parse(label) is not { } bin || bin.ToString() != label)
        {
            return label;
        }

        static int MagnitudeOf(double number) => (int)Math.Floor(Math.Log10(Math.Abs(number)));
        string Short(double limit)
        {
            if (limit == 0 || !double.IsFinite(limit))
            {
                return TextOf(limit);
            }

            int digits = Math.Max(4, MagnitudeOf(limit) is < 15 and int magnitude ? magnitude + 1 : 0);
            if (double.IsFinite(bin.Width))
            {
                digits = Math.Max(digits, bin.Width > 0 ? MagnitudeOf(limit) - MagnitudeOf(bin.Width) + 2 : 6);
            }

            string rounded = limit.ToString($"G{Math.Min(digits, 17)}", CultureInfo.InvariantCulture);
            return TextOf(double.Parse(rounded, CultureInfo.InvariantCulture));
        }

        return bin.Enclose(Short(bin.Low), Short(bin.High));
    }

    /// <summary>The numbers that round to a whole number within it. It has no width if there is none.</summary>
    public Interval AroundWholeNumbers()
    {
        double first = IncludesLow ? Math.Ceiling(Low) : Math.Floor(Low) + 1,
            last = IncludesHigh ? Math.Floor(High) : Math.Ceiling(High) - 1;
        return new Interval(first - 0.5, Math.Max(first - 1, last) + 0.5, double.IsFinite(Low), false);
    }

    public bool Contains(double number) => !IsAbove(number) && !IsBelow(number);

    /// <summary>Whether all of it is above the number.</summary>
    public bool IsAbove(double number) => IncludesLow ? Low > number : Low >= number;

    public bool IsBelow(double number) => IncludesHigh ? High < number : High <= number;

    public override string ToString() => Enclose(TextOf(Low), TextOf(High));

    [GeneratedRegex(
        $@"\A['\\]*(?<open>[\[(\]_])\s*(?<low>{Limit})\s*[-,;_]\s*(?<high>{Limit})\s*(?<close>[\])\[_])['\\]*\z",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Label();

    private string Enclose(string low, string high) => $"{(IncludesLow ? '[' : '(')}{low}, {high}{(IncludesHigh ? ']' : ')')}";
}
