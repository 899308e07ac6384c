using FastBns.Data;
using FastBns.Formats.Files;
using FastBns.Networks;

namespace FastBns.Formats.Networks;

/// <summary>A node as JSON holds it. It has one of probabilities, logits and a measurement.</summary>
internal sealed record StoredNode(string Name, string[] Levels, string[] Parents)
{
    public double[]? Probabilities { get; init; }

    public StoredPredictor[]? Logits { get; init; }

    public StoredMeasurement? Measurement { get; init; }

    public int? ParameterCount { get; init; }

    /// <summary>The numbers, from 0, of the combinations of the parents for which fitting had no row.</summary>
    public int[]? EmptyCombinations { get; init; }

    public double[]? TrainingRange { get; init; }

    /// <summary>As text, since some may be infinite.</summary>
    public string[]? StateValues { get; init; }

    public StoredStyle? Style { get; init; }

    public static StoredNode Of(BnNetworkNode node) =>
        new(node.Name, [.. node.Levels], [.. node.Parents])
        {
            Probabilities = node.Regression is null ? node.Table : null,
            Logits = (node.Regression as LogisticRegression)?.Logits.Select(logit => StoredPredictor.Of(logit, node.Parents)).ToArray(),
            Measurement = node.Measurement is { } measurement ? StoredMeasurement.Of(measurement, node.Parents) : null,
            ParameterCount = node.Regression?.ParameterCount,
            EmptyCombinations = node.IsEmptyCombination?.Index().Where(each => each.Item).Select(each => each.Index).ToArray(),
            TrainingRange = node.TrainingRange is { } range ? [range.Low, range.High] : null,
            StateValues = node.StateValues?.Select(Interval.TextOf).ToArray(),
            Style = node.Style == CellStyle.Unknown
                ? null
                : new StoredStyle(node.Style.MarkSource, node.Style.Units, node.Style.DecimalMark, node.Style.MissingValues?.ToArray()),
        };

    public BnNetworkNode ToNode(Dictionary<string, StoredNode> all, InputFile file)
    {
        try
        {
            BnNetworkNode node = Build(all);
            file.Charge(sizeof(double) * (long)node.Table.Length, 0, "its tables");
            return node;
        }
        catch (FormatException damage)
        {
            throw new FormatException($"in the node {Wording.Quote(Name)}, {damage.Message}", damage);
        }
    }

    private BnNetworkNode Build(Dictionary<string, StoredNode> all)
    {
        static bool AreNames(string?[] names) => !names.Contains(null) && names.Distinct().Count() == names.Length;
        Damage.Unless(Levels.Length > 0 && AreNames(Levels), "the levels are missing or repeated");
        Damage.Unless(AreNames([.. Parents, Name]) && Array.TrueForAll(Parents, all.ContainsKey), "a parent is unknown or repeated");
        Damage.Unless(
            new object?[] { Probabilities, Logits, Measurement }.Count(part => part is not null) == 1,
            "there must be one of probabilities, logits and measurement"
        );
        int?[] levelCounts = Array.ConvertAll(Parents, parent => all[parent].Measurement is null ? all[parent].Levels.Length : (int?)null);
        NodeRegression? regression = Probabilities is null ? BuildRegression(levelCounts) : null;
        double[] table = Probabilities is null
            ? (regression as LogisticRegression)?.ToTable(levelCounts) ?? []
            : CheckTable(Probabilities, levelCounts);
        Damage.Unless(TrainingRange is null or [_, _] && !(TrainingRange?[0] > TrainingRange?[1]), "the training range is no range");
        Damage.UnlessFinite(TrainingRange ?? []);
        return new BnNetworkNode(Name, Levels, Parents, table)
        {
            Regression = regression,
            IsEmptyCombination = BuildEmptyCombinations(),
            TrainingRange = TrainingRange is [double low, double high] ? new Interval(low, high) : null,
            StateValues = BuildStateValues(),
            Style = Style?.ToStyle() ?? CellStyle.Unknown,
        };
    }

    private NodeRegression BuildRegression(int?[] levelCounts)
    {
        Damage.Unless(ParameterCount >= 0, "the parameter count is missing");
        LinearPredictor PredictorOf(StoredPredictor? stored) => StoredPredictor.Build(stored, Parents, levelCounts);
        if (Measurement is not null)
        {
            Bins? bins = Bins.OfLabels(Levels);
            double[] lows = bins is null ? [] : [.. Levels.Select((_, level) => bins[level].Low), double.PositiveInfinity],
                highs = bins is null ? [0] : [double.NegativeInfinity, .. Levels.Select((_, level) => bins[level].High)];
            Damage.Unless(lows.SequenceEqual(highs), "the levels are not ranges that cover all numbers in order");
            return Measurement.Build(PredictorOf, ParameterCount!.Value);
        }

        Damage.Unless(Logits!.Length == Levels.Length, "there is not one logit for each level");
        return new LogisticRegression(Array.ConvertAll(Logits, PredictorOf), ParameterCount!.Value);
    }

    private double[] CheckTable(double[] table, int?[] levelCounts)
    {
        double cells = levelCounts.Aggregate((double)Levels.Length, (product, count) => product * (count ?? double.NaN));
        Damage.Unless(table.Length == cells, "the probabilities do not fit the levels of the node and its parents");
        bool IsDistribution(double[] row) => row.Min() >= 0 && Math.Abs(row.Sum() - 1) <= NetworkBuilder.SumTolerance;
        Damage.Unless(table.Chunk(Levels.Length).All(IsDistribution), "some probabilities are negative or do not sum to 1");

        // What was written by hand is made to sum to one. What FastBns wrote stays as it is, to the last digit.
        static IEnumerable<double> Scaled(double[] row) => Math.Abs(row.Sum() - 1) < 1e-9 ? row : row.Select(share => share / row.Sum());
        return [.. table.Chunk(Levels.Length).SelectMany(Scaled)];
    }

    private bool[]? BuildEmptyCombinations()
    {
        bool[] isEmpty = new bool[(Probabilities?.Length ?? 0) / Levels.Length];
        foreach (int combination in EmptyCombinations ?? [])
        {
            Damage.Unless(combination >= 0 && combination < isEmpty.Length, "an empty combination is not in the table");
            isEmpty[combination] = true;
        }

        return isEmpty;
    }

    private double[]? BuildStateValues()
    {
        double[]? values = StateValues?.OfType<string>().Select(Interval.ParseLimit).OfType<double>().ToArray();
        Damage.Unless(
            values is null || (values.Length == StateValues!.Length && values.Length - Levels.Length is 0 or 1),
            "the state values do not fit the levels"
        );
        return values;
    }

    internal sealed record StoredStyle(MarkSource MarkSource, string Units, char? DecimalMark = null, string[]? MissingValues = null)
    {
        public CellStyle ToStyle()
        {
            Damage.Unless(DecimalMark is null or '.' or ',' && MissingValues?.Contains(null) != true, "the style is not one of cells");
            return new CellStyle
            {
                MarkSource = MarkSource,
                Units = Units,
                DecimalMark = DecimalMark,
                MissingValues = MissingValues,
            };
        }
    }
}
