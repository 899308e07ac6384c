using FastBns.Data;
using FastBns.Networks;

namespace FastBns.Effects;

/// <summary>A change of the treatment, between two doses or the numbers of two levels.</summary>
internal readonly record struct TreatmentChange(double From, double To);

/// <summary>Reads -From and -To, and supplies what is left out.</summary>
internal static class TreatmentChanges
{
    // Such a level is what the others are compared with. Otherwise the first is.
    private static readonly string[] BaseWords =
    [
        "CONTROL",
        "PLACEBO",
        "UNTREATED",
        "BASELINE",
        "NONE",
        "NEVER",
        "NO",
        "FALSE",
        "OFF",
        "LOW",
    ];

    public static TreatmentChange[] Of(BnVariable treatment, EffectRequest request)
    {
        double? from = request.From is null ? null : ValueOf(request.From, treatment);
        double[]? to = request.To?.Select(text => ValueOf(text, treatment)).Distinct().ToArray();
        TreatmentChange[] changes = treatment.Measurements is null ? OfLevels(treatment, from, to) : OfDoses(treatment, from, to);
        if (changes.Length == 0 || Array.Exists(changes, change => change.From == change.To))
        {
            throw new BnException("InvalidSetting", $"{Wording.Quote(treatment.Name)} would not change. Give -From and -To that differ.");
        }

        return changes;
    }

    /// <summary>A dose as a number, and a level as its label.</summary>
    public static object Shown(BnVariable treatment, double value) => treatment.Measurements is null ? treatment.Levels[(int)value] : value;

    private static TreatmentChange[] OfLevels(BnVariable treatment, double? from, double[]? to)
    {
        int RankOf(int level) => (int)Math.Min((uint)BaseWords.IndexOf(treatment.Levels[level].ToUpperInvariant()), int.MaxValue);
        bool IsRare(int level) => treatment.Codes!.CodeCounts[level] < GroupEffects.FewestInArm;
        int[] levels = [.. Enumerable.Range(0, treatment.Levels.Count)];
        double start = from
            ?? levels.Where(level => to?.Contains(level) != true).DefaultIfEmpty().MinBy(level => (IsRare(level), RankOf(level)));
        to ??= [.. levels.Where(level => level != start)];
        return Array.ConvertAll(to, end => new TreatmentChange(start, end));
    }

    /// <summary>
    /// From the lower quartile to the upper. If one value is both, the change is between it and the median of the others.
    /// </summary>
    private static TreatmentChange[] OfDoses(BnVariable treatment, double? from, double[]? to)
    {
        double[] sorted = Array.FindAll(treatment.Measurements!, value => !double.IsNaN(value));
        Array.Sort(sorted);
        double low = sorted[sorted.Length / 4],
            high = sorted[^(1 + (sorted.Length / 4))];
        if (low == high)
        {
            double[] others = Array.FindAll(sorted, value => value != low);
            high = Math.Max(low, others[others.Length / 2]);
            low = Math.Min(low, others[others.Length / 2]);
        }

        return Array.ConvertAll(to ?? [high], end => new TreatmentChange(from ?? low, end));
    }

    private static double ValueOf(string text, BnVariable treatment)
    {
        string name = Wording.Quote(treatment.Name);
        if (treatment.Measurements is not null)
        {
            return LevelIndex.NumberIn(text)?.Value
                ?? throw new BnException("UnknownLevel", $"{name} is a measurement, and {Wording.Quote(text)} is no number. Give a dose.");
        }

        int level = new LevelIndex(treatment.Levels, treatment.Style.DecimalMark).Find(text);
        if (level < 0)
        {
            bool areNumbers = treatment.Levels.Count > 2 && treatment.Levels.All(label => LevelIndex.NumberIn(label) is not null);
            throw new BnException(
                "UnknownLevel",
                $"{name} has no level {Wording.Quote(text)}. Use one of {Wording.Names(treatment.Levels, 20)}"
                    + (areNumbers ? ", or make it a measurement with Import-BnDataset -Continuous." : ".")
            );
        }

        return level;
    }
}
