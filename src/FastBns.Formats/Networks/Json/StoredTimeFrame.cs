using FastBns.Data;

namespace FastBns.Formats.Networks;

/// <summary>A <see cref="TimeFrame"/> as JSON holds it. What is false or empty is left out.</summary>
internal sealed record StoredTimeFrame(TimeKind Kind, double Step)
{
    public string? TimeColumn { get; init; }

    public string? ClockColumn { get; init; }

    public string? SeriesColumn { get; init; }

    public DateOrder? DateOrder { get; init; }

    public string? TimeFormat { get; init; }

    public bool? Averaged { get; init; }

    public bool? SkipsWeekends { get; init; }

    public bool? Implied { get; init; }

    public string[]? Differenced { get; init; }

    public StoredBaseline[]? Baselines { get; init; }

    public static StoredTimeFrame Of(TimeFrame frame) =>
        new(frame.Kind, frame.Step)
        {
            TimeColumn = frame.HasTimes ? frame.TimeColumn : null,
            ClockColumn = frame.ClockColumn,
            SeriesColumn = frame.SeriesColumn,
            DateOrder = frame.Order,
            TimeFormat = frame.Format,
            Averaged = frame.IsAveraged ? true : null,
            SkipsWeekends = frame.SkipsWeekends ? true : null,
            Implied = frame.IsImplied ? true : null,
            Differenced = frame.Differenced.Count > 0 ? [.. frame.Differenced] : null,
            Baselines = StoredBaseline.AllOf(frame.Baselines),
        };

    public TimeFrame ToFrame()
    {
        Damage.UnlessFinite(Step);
        Damage.Unless(Step > 0 && (Kind == TimeKind.Number || Step < TimeSpan.MaxValue.TotalSeconds), "its step of time is out of range");
        Damage.Unless(!string.IsNullOrEmpty(TimeColumn ?? SeriesColumn), "it names no column of times or of series");
        Damage.Unless(Differenced?.Any(string.IsNullOrEmpty) != true, "a column of changes has no name");
        TimeFrame frame = new(TimeColumn ?? "", Step)
        {
            Kind = Kind,
            ClockColumn = ClockColumn,
            SeriesColumn = SeriesColumn,
            Order = DateOrder,
            Format = TimeFormat,
            IsAveraged = Averaged == true,
            SkipsWeekends = SkipsWeekends == true,
            IsImplied = Implied == true,
            Differenced = Differenced ?? [],
            Baselines = StoredBaseline.BuildAll(Baselines),
        };
        Damage.Unless(frame.HasDates || !frame.SkipsWeekends, "it has weekends but no dates");
        return frame;
    }

    /// <summary>That of a column, or within it of a series.</summary>
    internal sealed record StoredBaseline(string Name, StoredCurve Trend)
    {
        public StoredCurve[]? Cycles { get; init; }

        public double? Mean { get; init; }

        public double? Rounding { get; init; }

        public StoredBaseline[]? Series { get; init; }

        public static StoredBaseline[]? AllOf(IReadOnlyDictionary<string, Baseline> baselines) =>
            baselines.Count == 0
                ? null
                : [.. baselines.OrderBy(pair => pair.Key, StringComparer.Ordinal).Select(pair => Of(pair.Key, pair.Value))];

        public static Dictionary<string, Baseline> BuildAll(StoredBaseline?[]? stored)
        {
            Dictionary<string, Baseline> baselines = [];
            foreach (StoredBaseline? each in stored ?? [])
            {
                Damage.Unless(each is not null && baselines.TryAdd(each.Name, each.Build()), "a baseline is empty or repeated");
            }

            return baselines;
        }

        private static StoredBaseline Of(string name, Baseline baseline) =>
            new(name, StoredCurve.Of(baseline.Trend))
            {
                Cycles = baseline.Cycles.Length == 0 ? null : Array.ConvertAll(baseline.Cycles, StoredCurve.Of),
                Mean = baseline.Mean == 0 ? null : baseline.Mean,
                Rounding = baseline.Rounding == 0 ? null : baseline.Rounding,
                Series = AllOf(baseline.BySeries),
            };

        private Baseline Build()
        {
            Damage.UnlessFinite(Mean ?? 0, Rounding ?? 0);
            Damage.Unless(Cycles?.Contains(null) != true, "a cycle is empty");
            return new Baseline(Trend.Build(isCycle: false), Array.ConvertAll(Cycles ?? [], cycle => cycle.Build(isCycle: true)))
            {
                Mean = Mean ?? 0,
                Rounding = Rounding ?? 0,
                BySeries = BuildAll(Series),
            };
        }
    }

    internal sealed record StoredCurve(double[] Times, double[] Values)
    {
        public static StoredCurve Of(TimeCurve curve) => new(curve.Times, curve.Values);

        public TimeCurve Build(bool isCycle)
        {
            Damage.Unless(Times.Length >= (isCycle ? 2 : 1) && Values.Length == Times.Length, "a trend or cycle is incomplete");
            Damage.UnlessFinite([.. Times, .. Values, Times[^1] - Times[0], Values.Max() - Values.Min()]);
            Damage.Unless(Times.Zip(Times.Skip(1)).All(pair => pair.First < pair.Second), "the times of a trend or cycle do not rise");
            return new TimeCurve(Times, Values, isCycle);
        }
    }
}
