using System.Globalization;
using FastBns.Checks;
using FastBns.Data;
using FastBns.Effects;
using FastBns.Graphs;

namespace FastBns.Studies;

/// <summary>What Get-BnEffect would say of a pair: its rows and warnings, or why it refuses.</summary>
internal sealed record EffectFinding(string Treatment, string Outcome, BnEffect[] Effects, string[] Warnings, BnException? Refusal)
{
    /// <summary>Whether there is one answer, whichever way the graph's undirected edges point.</summary>
    public bool IsTold => !DependsOnDirections && Array.Exists(Effects, effect => effect.Estimate is not null);

    public bool DependsOnDirections => Array.Exists(Effects, effect => effect.Assumes is not null);

    /// <summary>Where a low dose and a high one move the outcome the same way from the median, one of those two effects.</summary>
    public BnEffect? Turn { get; private init; }

    /// <summary>The usual change of a dose can step over a peak and show nothing, so changes from the median are tried too.</summary>
    public static EffectFinding Of(StudyRequest request, BnDataset dataset, string treatment, string outcome)
    {
        EffectRequest asked = new(dataset, treatment, outcome) { Graph = request.Graph, Threads = request.Threads };
        EffectFinding usual = Ask(asked, request.Cancellation);
        bool hasDoses = usual is { IsTold: true, Effects: [{ From: double }, ..] };
        if (!hasDoses || DosesOf(dataset, treatment) is not [string low, string middle, string high])
        {
            return usual;
        }

        EffectFinding wider = Ask(asked with { From = middle, To = [low, high] }, request.Cancellation);
        BnEffect? turn = wider.Effects.GroupBy(effect => effect.Level).LastOrDefault(both => Math.Abs(both.Sum(ClearSignOf)) == 2)?.First();
        bool showsMore = usual.Effects.All(effect => ClearSignOf(effect) == 0) && wider.Effects.Any(effect => ClearSignOf(effect) != 0);
        if (turn is null && !showsMore)
        {
            return usual;
        }

        string[] warnings = [.. usual.Warnings.Union(wider.Warnings)];
        return usual with { Effects = [.. usual.Effects, .. wider.Effects], Warnings = warnings, Turn = turn };
    }

    /// <summary>Zero if its interval holds zero.</summary>
    public static int ClearSignOf(BnEffect effect) => (effect.Lower > 0 ? 1 : 0) - (effect.Upper < 0 ? 1 : 0);

    /// <summary>The first decile, the median and the last decile, as far as they differ.</summary>
    private static string[] DosesOf(BnDataset dataset, string treatment)
    {
        BnDataset table = NumberLabels.AsMeasurements(dataset);
        NameIndex names = NameIndex.Of(table);
        BnVariable column = table.VariablesByName()[names.Resolve(Unrolling.Resolve(names, treatment).Column)];
        double[] sorted = Array.FindAll(column.Measurements ?? [], value => !double.IsNaN(value));
        Array.Sort(sorted);
        int tenth = sorted.Length / 10;
        double[] doses = sorted.Length == 0 ? [] : [sorted[tenth], sorted[sorted.Length / 2], sorted[^(1 + tenth)]];
        return [.. doses.Distinct().Select(dose => dose.ToString(CultureInfo.InvariantCulture))];
    }

    private static EffectFinding Ask(EffectRequest asked, CancellationToken cancellation)
    {
        List<string> warnings = [];
        try
        {
            BnEffect[] effects = new EffectQuestion(asked).Answer(warnings.Add, cancellation);
            return new EffectFinding(asked.Treatment, asked.Outcome, effects, [.. warnings], null);
        }
        catch (BnException refusal)
        {
            return new EffectFinding(asked.Treatment, asked.Outcome, [], [.. warnings], refusal);
        }
    }
}
