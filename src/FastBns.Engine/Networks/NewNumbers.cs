using FastBns.Data;

namespace FastBns.Networks;

/// <summary>Reads the numbers of new data by what a network knows of each variable, and collects what the user must hear of them.</summary>
internal sealed class NewNumbers
{
    // As a share of the range of training.
    private const double MostExtrapolation = 0.25;

    private readonly List<string> ambiguous = [];
    private readonly List<string> far = [];
    private readonly List<string> extrapolated = [];
    private readonly List<string> otherUnits = [];

    /// <summary>That of training, if the numbers come from rows.</summary>
    public TimeFrame? Frame { get; init; }

    /// <summary>The column with its ambiguous numbers read as the node would have them.</summary>
    public BnVariable Settle(BnVariable variable, BnNetworkNode node)
    {
        Number[] numbers = variable.Measurements is null ? NumbersAmong(variable.Levels, node) : AmbiguousMeasurementsOf(variable);
        char? mark = ChooseMark(numbers, variable.Style, node);
        if (mark == variable.Style.DecimalMark)
        {
            return variable;
        }

        CellStyle style = variable.Style with { DecimalMark = mark };
        if (variable.Measurements is null)
        {
            return variable.With(style, null);
        }

        double[] values = new double[variable.Length];
        for (int row = 0; row < values.Length; row++)
        {
            values[row] = AsWritten(variable, row).Under(mark);
        }

        BnVariable reread = variable.IsContinuous
            ? new BnVariable(variable.Name, values)
            : QuantileBins.Cut(variable.Name, values, variable.Levels.Count);
        return reread.With(style, variable.Spellings);
    }

    /// <summary>Notes the values of a settled column that are far from the node's, or in other units.</summary>
    public void Check(BnVariable variable, BnNetworkNode node)
    {
        if (node.LevelIndex.Bins is null)
        {
            return;
        }

        IEnumerable<double> values =
            variable.FindRange() is { } range
                ? [range.Low, range.High]
                : NumbersAmong(variable.Levels, node).Select(number => number.Under(variable.Style.DecimalMark));
        Check(values, variable.Style.Units, node);
    }

    /// <summary>The level that a value in a query means, or -1.</summary>
    /// <param name="node">The variable.</param>
    /// <param name="text">The value.</param>
    /// <param name="isNumber">Whether it was given as a number. Text may have been copied from a file.</param>
    public int LevelOf(BnNetworkNode node, string text, bool isNumber) => node.LevelIndex.Find(text, MarkOf(node, text, isNumber));

    /// <summary>The same for a measurement; null if the value is no number.</summary>
    public double? NumberOf(BnNetworkNode node, string text, bool isNumber) =>
        LevelIndex.NumberIn(text)?.Under(MarkOf(node, text, isNumber));

    /// <summary>Notes a range of a measurement that is far from all of training.</summary>
    public void Check(Interval range, BnNetworkNode node) =>
        Check([Math.Clamp(node.TrainingRange?.Middle ?? 0, range.Low, range.High)], "", node);

    /// <summary>Gives at most one warning of each kind.</summary>
    /// <param name="warn">Takes them.</param>
    /// <param name="expectsUnusual">Whether numbers outside the range of training are what is looked for, and no flaw.</param>
    public void Report(Action<string> warn, bool expectsUnusual = false)
    {
        if (ambiguous.Count > 0)
        {
            warn(
                $"The network cannot tell whether these have decimals or thousands: {Wording.List(ambiguous, 5)}. "
                    + "Say which with Import-BnDataset -DecimalSeparator, or give numbers instead of text."
            );
        }

        if (otherUnits.Count > 0)
        {
            warn($"Numbers are taken as they stand, though their sign differs from training: {Wording.List(otherUnits, 5)}. Convert them.");
        }

        if (far.Count > 0 && !expectsUnusual)
        {
            warn(
                $"Numbers far outside the range of training count as its nearest bin: {Wording.List(far, 5)}. "
                    + "Check their units and decimal marks."
            );
        }

        if (extrapolated.Count > 0 && !expectsUnusual)
        {
            warn(
                $"The regressions are extrapolated to numbers well outside the range of training: {Wording.List(extrapolated, 5)}. "
                    + "Check their units and decimal marks, and trust such answers less."
                    + (Frame is { IsImplied: false } ? " If a column drifts, train with Import-BnDataset -Difference." : "")
            );
        }
    }

    private char? MarkOf(BnNetworkNode node, string text, bool isNumber)
    {
        Number[] numbers = NumbersAmong([text], node);
        CellStyle style = new() { DecimalMark = '.', MarkSource = isNumber ? MarkSource.Typed : MarkSource.Table };
        char? mark = ChooseMark(numbers, style, node);
        if (numbers is [Number number] && node.LevelIndex.Bins is not null)
        {
            Check([number.Under(mark)], number.Unit == '\0' ? "" : $"{number.Unit}", node);
        }

        return mark;
    }

    /// <summary>The labels that are numbers and that are no level as they stand.</summary>
    private static Number[] NumbersAmong(IEnumerable<string> labels, BnNetworkNode node) =>
        [.. labels.Where(label => node.LevelIndex.FindLabel(label) < 0).Select(LevelIndex.NumberIn).OfType<Number>()];

    private static Number[] AmbiguousMeasurementsOf(BnVariable variable) =>
        variable.Spellings is null
            ? []
            : [.. Enumerable.Range(0, variable.Length).Select(row => AsWritten(variable, row)).Where(number => number.IsAmbiguous)];

    private static Number AsWritten(BnVariable variable, int row)
    {
        Spelling spelling = variable.Spellings![row];
        bool wasThousands = (spelling & Number.ThousandsBeside(variable.Style.DecimalMark)) != 0;
        return new Number(wasThousands ? variable.Measurements![row] / 1000 : variable.Measurements![row], spelling);
    }

    /// <summary>Beyond the range by more than its width, or under a tenth of its least size where small values were not common.</summary>
    private static bool IsFar(double value, Interval range, Bins bins)
    {
        double nearest = Math.Clamp(value, range.Low, range.High),
            distance = Math.Abs(value - nearest),
            width = range.Width > 0 ? range.Width : Math.Abs(nearest),
            binWidth = Math.Min(width, bins[bins.Nearest(nearest)].Width);
        return distance > width || (10 * Math.Abs(value) < Math.Abs(nearest) && distance > binWidth / 10 && !range.Contains(0));
    }

    /// <summary>How many of the numbers are far from all that the node knows, and how many are outside it at all.</summary>
    private static (int Far, int Outside) MisfitOf(Number[] numbers, char mark, BnNetworkNode node)
    {
        double[] values = Array.ConvertAll(numbers, number => number.Under(mark));
        if (node.LevelIndex.Bins is not { } bins)
        {
            int unknown = values.Count(value => node.LevelIndex.Find(value) < 0);
            return (unknown, unknown);
        }

        Interval range = node.TrainingRange ?? bins.Span;
        return (values.Count(value => IsFar(value, range, bins)), values.Count(value => !range.Contains(value)));
    }

    /// <summary>The column's own proof comes first, then the mark of training, then the node's range, then the rest of the table.</summary>
    private char? ChooseMark(Number[] numbers, CellStyle style, BnNetworkNode node)
    {
        Number[] open = Array.FindAll(numbers, number => number.IsAmbiguous);
        if (open.Length == 0 || style.MarkSource >= MarkSource.Column)
        {
            return style.DecimalMark;
        }

        char? trained = node.Style.MarkSource == MarkSource.Typed ? null : node.Style.DecimalMark,
            ofTable = style.MarkSource == MarkSource.Table ? style.DecimalMark : null;
        if (trained is not null && (ofTable is null || ofTable == trained))
        {
            return trained;
        }

        (int Far, int Outside) point = MisfitOf(open, '.', node),
            comma = MisfitOf(open, ',', node);
        if (point.Far != comma.Far)
        {
            return point.Far < comma.Far ? '.' : ',';
        }

        if (trained is null && ofTable is not null)
        {
            return ofTable;
        }

        if (Math.Abs(point.Outside - comma.Outside) == open.Length)
        {
            return point.Outside == 0 ? '.' : ',';
        }

        // Numbers that are no level either way get the warning for that.
        char? fallback = trained ?? style.DecimalMark;
        if (node.LevelIndex.Bins is not null || point.Far < open.Length)
        {
            string written = FormattableString.Invariant($"{open[0].Value:0.000}");
            written = open[0].Spelling == Spelling.CommaOrThousands ? written.Replace('.', ',') : written;
            ambiguous.Add($"{Wording.Quote(written)} in {Wording.Quote(node.Name)} (read as {Interval.TextOf(open[0].Under(fallback))})");
        }

        return fallback;
    }

    private void Check(IEnumerable<double> values, string units, BnNetworkNode node)
    {
        if (node.Style.Units.Length > 0 && units.Except(node.Style.Units).Any())
        {
            otherUnits.Add($"{Wording.Quote(node.Name)} has {units}, and had {node.Style.Units}");
        }

        Bins bins = node.LevelIndex.Bins!;
        if ((bins.AreObserved ? bins.Span : node.TrainingRange) is not { } range)
        {
            return;
        }

        // A bin holds an answer steady beyond its end, but a regression goes on moving it.
        bool IsOutside(double value) =>
            node.Measurement is { } model
            && (
                Math.Abs(value - Math.Clamp(value, range.Low, range.High)) > MostExtrapolation * range.Width
                || value < Math.Min(model.Least, range.Low)
                || value > Math.Max(model.Ceiling, range.High)
            );
        foreach (double value in values.Where(value => bins.Find(value) >= 0 && (IsFar(value, range, bins) || IsOutside(value))).Take(1))
        {
            List<string> list = node.IsContinuous ? extrapolated : far;
            string name = Wording.Quote(node.Name),
                found =
                    Frame?.Baselines.ContainsKey(node.Name) == true ? $"{Wording.Rounded(value)} in {name} without its trend and cycles"
                    : Frame?.Differenced.Contains(node.Name) == true ? $"a change of {Wording.Rounded(value)} in {name}"
                    : $"{Interval.TextOf(value)} in {name}";
            list.Add($"{found}, which had {Interval.Shorten(range.ToString())}");
        }
    }
}
