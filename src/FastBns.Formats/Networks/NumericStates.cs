using FastBns.Data;
using FastBns.Networks;

namespace FastBns.Formats.Networks;

/// <summary>The states of a Hugin or GeNIe node that stand for numbers: one each, or those between limits.</summary>
internal sealed class NumericStates
{
    /// <param name="labels">The states' labels, which may be left empty.</param>
    /// <param name="numbers">The numbers as the file spells them; none for an ordinary node.</param>
    public NumericStates(List<string> labels, List<string> numbers)
    {
        double[] values = [.. numbers.Select(word => Interval.ParseLimit(word) ?? double.NaN)];
        bool areKnown = !values.Contains(double.NaN);
        Bins? bins = areKnown && values.Length == labels.Count + 1 ? Bins.OfLimits(values) : null;
        if (numbers.Count == 0 || !labels.Contains(""))
        {
            Labels = labels;
            Values = bins is not null || (areKnown && numbers.Count == labels.Count) ? values : null;
        }
        else if (numbers.Count == labels.Count)
        {
            Labels = numbers;
        }
        else if (bins is not null)
        {
            Labels = [.. labels.Select((_, level) => LabelOf(bins[level], numbers, values, level))];
            Values = values;
        }
    }

    /// <summary>Null if they were left empty and the numbers do not make them.</summary>
    public List<string>? Labels { get; }

    /// <summary>See <see cref="BnNetworkNode.StateValues"/>.</summary>
    public double[]? Values { get; }

    /// <summary>The limits keep the file's spelling, and only an interval without width is closed at its high end.</summary>
    private static string LabelOf(Interval bin, List<string> numbers, double[] values, int level)
    {
        bool rises = values[level] <= values[level + 1];
        char open = bin.IncludesLow || !double.IsFinite(bin.Low) ? '[' : '(',
            close = bin.Width == 0 ? ']' : ')';
        return $"{open}{numbers[rises ? level : level + 1]}, {numbers[rises ? level + 1 : level]}{close}";
    }
}
