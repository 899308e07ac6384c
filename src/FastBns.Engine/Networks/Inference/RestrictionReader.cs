using FastBns.Data;
using FastBns.Networks;

namespace FastBns.Inference;

/// <summary>Reads the lists and ranges that a query gives for one variable.</summary>
internal sealed class RestrictionReader(BnNetworkNode node, NewNumbers numbers, bool areNumbers)
{
    private const string RangeExamples = "40..60, '[40, 60)' or '>60'";

    /// <summary>Reads [1, 2), 1..2, &gt;1, &lt;=2 and the like. Null for any other text.</summary>
    public static Interval? ParseRange(string text)
    {
        text = text.Trim();
        if (text.Split("..") is [string first, string last] && LimitOf(first) is { } from && LimitOf(last) is { } to)
        {
            return new Interval(Math.Min(from, to), Math.Max(from, to));
        }

        if (text is not ['<' or '>', _, ..])
        {
            return Interval.Parse(text);
        }

        bool isClosed = text[1] == '=';
        if (LimitOf(text[(isClosed ? 2 : 1)..]) is not { } limit)
        {
            return null;
        }

        return text[0] == '<'
            ? new Interval(double.NegativeInfinity, limit, false, isClosed)
            : new Interval(limit, double.PositiveInfinity, isClosed, false);
    }

    public static BnException UnknownLevel(BnNetworkNode node, string label)
    {
        if (node.IsContinuous)
        {
            return new BnException(
                "UnknownLevel",
                $"'{node.Name}' is a measurement, and {Wording.Quote(label)} is no number. "
                    + $"Use a number, or a range such as {RangeExamples}."
            );
        }

        string number =
            node.LevelIndex.Bins is not { } bins ? ""
            : bins.AreObserved ? "a number or "
            : "a number that a level holds, or ";
        string levels = Wording.Names(node.Levels.Select(Interval.Shorten), 40);
        return new BnException("UnknownLevel", $"'{node.Name}' has no level {Wording.Quote(label)}. Use {number}one of {levels}.");
    }

    public Restriction Read(IReadOnlyList<string> items)
    {
        if (SpanOf(items) is { } span)
        {
            items = [span.ToString()];
        }

        string text = Wording.List(items.Select(Interval.Shorten), 5);
        if (node.Measurement is { } measurement)
        {
            Interval[] stated = [.. items.Select(RangeOfMeasurement)],
                unrounded = Join(stated.Select(measurement.Unrounded));
            if (Array.TrueForAll(unrounded, range => range.IsBelow(measurement.Least) || range.IsAbove(measurement.Ceiling)))
            {
                throw new BnException("ZeroProbability", $"In the network, '{node.Name}' is never in {text}. Check that against its data.");
            }

            Array.ForEach(stated, range => numbers.Check(range, node));
            return new Restriction(text, null, unrounded);
        }

        int[] levels = [.. items.Select(item => numbers.LevelOf(node, item, areNumbers))];
        Interval[] ranges = Join(items.Where((_, i) => levels[i] < 0).Select(RangeOverLevels));
        double[] weights =
        [
            .. node.Levels.Select((_, level) => levels.Contains(level) ? 1 : Math.Min(1, ranges.Sum(range => ShareOf(level, range)))),
        ];
        if (weights.Max() == 0)
        {
            string known = Wording.Names(node.Levels.Select(Interval.Shorten), 40);
            throw new BnException("UnknownLevel", $"'{node.Name}' has no level in {text}. Its levels are {known}.");
        }

        return new Restriction(text, weights, levels.Max() < 0 ? ranges : []);
    }

    private static double? LimitOf(string text) => Interval.ParseLimit(text.Trim());

    /// <summary>Ranges that overlap become one, so that nothing counts twice.</summary>
    private static Interval[] Join(IEnumerable<Interval> ranges)
    {
        List<Interval> joined = [];
        foreach (Interval range in ranges.OrderBy(range => (range.Low, !range.IncludesLow)))
        {
            if (joined is not [.., Interval last] || (last.IsBelow(range.Low) && (last.High < range.Low || !range.IncludesLow)))
            {
                joined.Add(range);
            }
            else if (range.High > last.High || (range.High == last.High && range.IncludesHigh))
            {
                joined[^1] = last with { High = range.High, IncludesHigh = range.IncludesHigh };
            }
        }

        return [.. joined];
    }

    /// <summary>
    /// PowerShell's 40..60 arrives as a run of whole numbers. Two numbers are a range too, unless they can be two levels.
    /// </summary>
    private Interval? SpanOf(IReadOnlyList<string> items)
    {
        double[] values = [.. items.Select(Number.ParsePlain).OfType<double>().Order()];
        if (!areNumbers || values.Length < Math.Max(2, items.Count))
        {
            return null;
        }

        bool isRun = values.Zip(values.Skip(1)).All(pair => double.IsInteger(pair.First) && pair.Second == pair.First + 1),
            areLevels = items.All(item => node.LevelIndex.FindLabel(item) >= 0),
            isSpan = node.LevelIndex.Bins is null ? isRun && node.LevelIndex.HasNumbers : isRun || values.Length == 2;
        return isSpan && !areLevels ? new Interval(values[0], values[^1]) : null;
    }

    private Interval RangeOfMeasurement(string item)
    {
        if (ParseRange(item) is { } range && (range.Width > 0 || node.Measurement!.IsWhole))
        {
            return range;
        }

        double value = ParseRange(item)?.Low ?? numbers.NumberOf(node, item, areNumbers) ?? throw UnknownLevel(node, item);
        if (!node.Measurement!.IsWhole)
        {
            throw new BnException(
                "UnknownLevel",
                $"'{node.Name}' is a measurement, so single values of it have no weight in a list. "
                    + $"Give one number, or a range such as {RangeExamples}."
            );
        }

        return new Interval(value, value);
    }

    private Interval RangeOverLevels(string item) =>
        (node.LevelIndex.HasNumbers ? ParseRange(item) : null) ?? throw UnknownLevel(node, item);

    /// <summary>The values of a bin are taken as evenly spread over it.</summary>
    private double ShareOf(int level, Interval range)
    {
        if (node.LevelIndex.Bins is not { } bins)
        {
            return range.Contains(node.LevelIndex.NumberOf(level)!.Value) ? 1 : 0;
        }

        Interval bin = bins.ExtentOf(level, node.TrainingRange);
        if (bin.Width <= 0)
        {
            return range.Contains(bin.Low) ? 1 : 0;
        }

        if (bins.HoldWholeNumbers)
        {
            bin = bin.AroundWholeNumbers();
            range = range.AroundWholeNumbers();
        }

        return Math.Max(0, Math.Min(bin.High, range.High) - Math.Max(bin.Low, range.Low)) / bin.Width;
    }
}
