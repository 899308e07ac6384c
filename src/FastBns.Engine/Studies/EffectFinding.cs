using System.Globalization;
using FastBns.Checks;
using FastBns.Data;
using FastBns.Effects;
using FastBns.Graphs;
using FastBns.Regression;

namespace FastBns.Studies;

/// <summary>What Get-BnEffect would say of a pair: its rows and warnings, or why it refuses.</summary>
internal sealed record EffectFinding(string Treatment, string Outcome, BnEffect[] Effects, string[] Warnings, BnException? Refusal)
{
    // A second look must not add much to the chance of a false finding.
    private const double WiderAlpha = 0.01;

    /// <summary>Whether there is one answer, whichever way the graph's undirected edges point.</summary>
    public bool IsTold => !DependsOnDirections && Array.Exists(Effects, effect => effect.Estimate is not null);

    public bool DependsOnDirections => Array.Exists(Effects, effect => effect.Assumes is not null);

    /// <summary>Where a low dose and a high one move the outcome the same way from the median, one of those two effects.</summary>
    public BnEffect? Turn { get; private init; }

    /// <summary>The usual change of a dose can step over a peak and show nothing, so changes from the median are tried too.</summary>
    public static EffectFinding Of(StudyRequest request, BnDataset dataset, string treatment, string outcome)
    {
        if (LacksCauses(request.Graph, treatment, outcome))
        {
            BnException refusal = new("PartOfGraph", "The graph is a part that lacks causes of the two. Report on the whole graph.");
            return new EffectFinding(treatment, outcome, [], [], refusal);
        }

        EffectRequest asked = new(dataset, treatment, outcome) { Graph = request.Graph, Threads = request.Threads };
        EffectFinding usual = Ask(asked, request.Cancellation);
        bool hasDoses = usual is { IsTold: true, Effects: [{ From: double }, ..] };
        if (!hasDoses || DosesOf(dataset, treatment) is not [string low, string middle, string high])
        {
            return usual;
        }

        EffectFinding wider = Ask(asked with { From = middle, To = [low, high] }, request.Cancellation);
        BnEffect[] clear = ClearAmong(wider.Effects, WiderAlpha);
        BnEffect? turn = wider.Effects.GroupBy(effect => effect.Level)
            .LastOrDefault(both => Math.Abs(both.Sum(ClearSignOf)) == 2 && both.Any(clear.Contains))
            ?.First();
        bool showsMore = clear.Length > 0 && ClearAmong(usual.Effects).Length == 0;
        if (turn is null && !showsMore)
        {
            return usual;
        }

        string[] warnings = [.. usual.Warnings.Union(wider.Warnings)];
        return usual with { Effects = [.. usual.Effects, .. wider.Effects], Warnings = warnings, Turn = turn };
    }

    /// <summary>Zero if its interval holds zero.</summary>
    public static int ClearSignOf(BnEffect effect) => (effect.Lower > 0 ? 1 : 0) - (effect.Upper < 0 ? 1 : 0);

    /// <summary>The effects that chance would not explain, allowing for how many there are to choose from (Bonferroni).</summary>
    public static BnEffect[] ClearAmong(BnEffect[] effects, double alpha = 1 - EffectRequest.UsualConfidence)
    {
        // Of an outcome with two levels, each change says the same twice.
        int choices = effects.Count(effect => effect.Estimate is not null) / (effects.DistinctBy(each => each.Level).Count() == 2 ? 2 : 1);
        double least = -StandardNormal.ScoreOf(alpha / 2 / Math.Max(1, choices));
        bool IsClear(BnEffect effect) => ClearSignOf(effect) != 0 && Math.Abs(effect.Estimate!.Value) >= least * effect.StandardError;
        return Array.FindAll(effects, IsClear);
    }

    private static bool LacksCauses(BnGraph graph, string treatment, string outcome)
    {
        int[] ends = [graph.Names.Resolve(Unrolling.Resolve(graph.Names, treatment).Column), graph.Names.Resolve(outcome)];
        Walk upwards = new(graph.MarksAtAnyLag, ends, (_, step) => step.ToMark != EdgeMark.Arrow);
        return upwards.Nodes.Any(node => graph.NodesLackingCauses.Contains(graph.Names[node]));
    }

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
