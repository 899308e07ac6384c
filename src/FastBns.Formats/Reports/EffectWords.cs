using System.Globalization;
using System.Xml.Linq;
using FastBns.Data;
using FastBns.Questions;
using FastBns.Studies;
using static FastBns.Formats.Files.Markup;
using static FastBns.Formats.Reports.Blocks;

namespace FastBns.Formats.Reports;

/// <summary>An effect as a report tells it, or why it cannot be told.</summary>
internal static class EffectWords
{
    private const int MostLines = 24;

    /// <summary>A few sentences, for the table at the top.</summary>
    public static string InShort(EffectFinding? finding)
    {
        if (finding is not { IsTold: true })
        {
            return WhyNot(finding) + (finding is { DependsOnDirections: true } ? " The possible answers are below." : "");
        }

        // Where one level of an outcome loses, another gains, and either alone would mislead.
        BnEffect[] told = Array.FindAll(LinesOf(finding), effect => effect.Estimate is not null),
            largest = told.Length == 1
                ? told
                :
                [
                    .. EffectFinding.ClearAmong(told)
                        .OrderByDescending(effect => Math.Abs(effect.Estimate!.Value))
                        .DistinctBy(EffectFinding.ClearSignOf),
                ];
        string sentences = largest.Length == 0
            ? $"Changing {finding.Treatment} has no clear effect on {finding.Outcome}, allowing for the number of estimates."
            : OfTurn(finding) + string.Join(' ', largest.Select(SentenceOf));
        return sentences
            + (told.Length > largest.Length ? $" The {told.Length} estimates are below." : "")
            + (finding.Warnings.Length > 0 ? " See the warning beside it below." : "");
    }

    /// <summary>What a told effect along an edge takes for granted, to stand before it.</summary>
    public static string ConditionOf(EdgeFinding finding) =>
        finding switch
        {
            { Effect: not { IsTold: true } } => "",
            { Edge.Type.IsSymmetric: true } => $"This holds only if {finding.Effect.Treatment} is the cause, which is not settled. ",
            _ when finding.Edge.DirectedBy == DirectionBasis.Shape || finding.Edge.DirectionConfidence < GraphCaveats.SureDirection =>
                "This holds only if the arrow points the right way. ",
            _ => "",
        };

    public static IEnumerable<XElement> InFull(EffectFinding? finding, string condition = "")
    {
        BnEffect[] lines = finding is null ? [] : LinesOf(finding);
        bool isSingle = finding is { IsTold: true } && lines.Length == 1;
        string opening =
            isSingle ? SentenceOf(lines[0])
            : finding is { IsTold: true } ? $"{OfTurn(finding)}Changing {finding.Treatment} would do the following."
            : WhyNot(finding);
        string adjusted = finding is { IsTold: true } ? $" {AdjustmentOf(Array.Find(lines, effect => effect.Estimate is not null)!)}" : "";
        yield return Element("p", Element("strong", "Effect."), $" {condition}{opening}{adjusted}");
        if (finding is null)
        {
            yield break;
        }

        if (!isSingle && Array.Exists(lines, effect => effect.Estimate is not null))
        {
            yield return TableOf(finding, lines.Take(MostLines));
            if (lines.Length > MostLines)
            {
                yield return Aside($"These are the first {MostLines} of {Wording.Number(lines.Length)} lines. Get-BnEffect gives all.");
            }
        }
        else if (!isSingle && (finding.Refusal?.Message ?? lines.FirstOrDefault()?.Note) is { } reason)
        {
            yield return Aside(reason);
        }

        foreach (string warning in finding.Warnings)
        {
            yield return Warning(warning);
        }
    }

    private static string OfTurn(EffectFinding finding) =>
        finding.Turn is { } turn
            ? $"At middle values of {turn.Treatment}, {ChangedBy(turn)} is {(turn.Estimate < 0 ? "higher" : "lower")} than at either end. "
            : "";

    private static string ChangedBy(BnEffect effect) =>
        effect.Level is null ? effect.Outcome : $"the chance of {effect.Outcome} = {effect.Level}";

    private static string WhyNot(EffectFinding? finding) =>
        finding switch
        {
            null => "This edge is no effect: something unmeasured causes both.",
            { DependsOnDirections: true } when RangeOf(LinesOf(finding)) is { } range => range,
            { DependsOnDirections: true } =>
                $"The effect of {finding.Treatment} on {finding.Outcome} cannot be told, since it depends on a direction that is open.",
            { Refusal.ErrorId: "NoAdjustmentSet" } =>
                $"The effect of {finding.Treatment} on {finding.Outcome} cannot be told, since something unmeasured may cause both.",
            _ => $"The effect of {finding.Treatment} on {finding.Outcome} cannot be told from this graph and these rows.",
        };

    /// <summary>Where every way of directing the open edges gives one clear effect, and all of one sign; otherwise null.</summary>
    private static string? RangeOf(BnEffect[] answers)
    {
        int sign = EffectFinding.ClearSignOf(answers[0]);
        if (sign == 0 || answers.DistinctBy(each => (each.From, each.To, each.Level, EffectFinding.ClearSignOf(each))).Count() > 1)
        {
            return null;
        }

        BnEffect first = answers[0];
        double[] sizes = [.. answers.Select(each => sign * each.Estimate!.Value).Order()];
        return $"{ChangeOf(first)} {(sign > 0 ? "raises" : "lowers")} {ChangedBy(first)} by {AmountOf(first, sizes[0])} to "
            + $"{AmountOf(first, sizes[^1])} {UnitOf(first)}, depending on a direction that is open.";
    }

    private static string ChangeOf(BnEffect effect) => $"Changing {effect.Treatment} from {DoseOf(effect.From)} to {DoseOf(effect.To)}";

    private static string UnitOf(BnEffect effect) => effect.Level is null ? "on average" : "percentage points";

    /// <summary>Of an outcome with two levels, one says it all.</summary>
    private static BnEffect[] LinesOf(EffectFinding finding) =>
        finding.Effects.Select(effect => effect.Level).Distinct().ToArray() is [_, string second]
            ? Array.FindAll(finding.Effects, effect => effect.Level == second)
            : finding.Effects;

    private static string AdjustmentOf(BnEffect effect) =>
        $"This is from {Wording.Count(effect.RowCount, "row")}, adjusted for "
        + $"{(effect.AdjustedFor.Count == 0 ? "nothing" : Wording.And(effect.AdjustedFor))}.";

    private static string SentenceOf(BnEffect effect)
    {
        string change = ChangeOf(effect),
            changed = ChangedBy(effect),
            unit = UnitOf(effect);
        double estimate = effect.Estimate!.Value,
            lower = effect.Lower!.Value,
            upper = effect.Upper!.Value;
        if (EffectFinding.ClearSignOf(effect) == 0)
        {
            return $"{change} has no clear effect on {changed}: the 95% interval runs from {AmountOf(effect, lower)} to "
                + $"{AmountOf(effect, upper)}{(effect.Level is null ? "" : $" {unit}")}.";
        }

        string interval = estimate > 0
            ? $"{AmountOf(effect, lower)} to {AmountOf(effect, upper)}"
            : $"{AmountOf(effect, -upper)} to {AmountOf(effect, -lower)}";
        return $"{change} {(estimate > 0 ? "raises" : "lowers")} {changed} by {AmountOf(effect, Math.Abs(estimate))} {unit} "
            + $"(95% interval {interval}).";
    }

    private static XElement TableOf(EffectFinding finding, IEnumerable<BnEffect> lines)
    {
        List<(string Heading, Func<BnEffect, string> CellOf)> columns =
        [
            (finding.Treatment, effect => $"{DoseOf(effect.From)} to {DoseOf(effect.To)}"),
            ("Change in", effect => effect.Level is null ? $"mean {effect.Outcome}" : $"chance of {effect.Level}"),
            ("Effect (95% interval)", effect => effect.Estimate is { } estimate ? EstimateOf(effect, estimate) : effect.Note ?? ""),
        ];
        if (finding.DependsOnDirections)
        {
            columns.Add(("Assumes", effect => effect.Assumes ?? ""));
        }

        string[] CellsOf(BnEffect effect) => [.. columns.Select(column => column.CellOf(effect))];
        return Wide(Table([.. columns.Select(column => column.Heading)], lines.Select(CellsOf)));
    }

    private static string EstimateOf(BnEffect effect, double estimate) =>
        $"{(estimate > 0 ? "+" : "")}{AmountOf(effect, estimate)}{(effect.Level is null ? "" : " points")} "
        + $"({AmountOf(effect, effect.Lower!.Value)} to {AmountOf(effect, effect.Upper!.Value)})";

    private static string DoseOf(object dose) => dose is double number ? Wording.Rounded(number) : $"{dose}";

    /// <summary>With the decimals that show two digits of the interval's width.</summary>
    private static string AmountOf(BnEffect effect, double amount)
    {
        double factor = effect.Level is null ? 1 : 100,
            width = factor * (effect.Upper!.Value - effect.Lower!.Value);
        if (width is not (> 1e-6 and < 1e12))
        {
            return Wording.Rounded(factor * amount);
        }

        // Adding zero drops the sign of what rounds to it.
        int decimals = Math.Max(0, 1 - (int)Math.Floor(Math.Log10(width)));
        return (Math.Round(factor * amount, decimals) + 0.0).ToString($"N{decimals}", CultureInfo.InvariantCulture);
    }
}
