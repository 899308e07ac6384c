using FastBns.Data;
using FastBns.Graphs;

namespace FastBns.Effects;

/// <summary>
/// A learned PAG rules out a hidden cause of a treatment and its effect by the nodes that point into the treatment, as an instrument would.
/// With a correlation r between those and the treatment, that check is about 1 / r times as coarse as the estimate.
/// </summary>
internal static class WeakWitnesses
{
    private const double Strong = 0.6;

    // The check and the estimate each err by their own interval.
    private const double IntervalsUnseen = 2;

    /// <summary>Null if the witnesses are strong, or the graph does not say how strong.</summary>
    public static string? WarningFor(BnGraph pag, string treatment, string outcome)
    {
        MarkedGraph marks = pag.Marks;
        int from = pag.Names.Resolve(treatment);
        Walk aboveOutcome = marks.Ancestors(pag.Names.Resolve(outcome));
        int[] carriers = [.. marks.StepsFrom(from).Where(step => step.IsToChild && aboveOutcome.Reaches(step.To)).Select(step => step.To)];
        string[] witnesses =
        [
            .. marks
                .StepsFrom(from)
                .Where(step => step.FromMark == EdgeMark.Arrow && carriers.Any(carrier => !marks.AreAdjacent(step.To, carrier)))
                .Select(step => pag.Names[step.To]),
        ];
        string own = pag.Names[from];
        double?[] strengths =
        [
            .. pag
                .Edges.Where(edge => (edge.To == own && witnesses.Contains(edge.From)) || (edge.From == own && witnesses.Contains(edge.To)))
                .Select(edge => edge.Strength),
        ];
        double together = Math.Sqrt(1 - strengths.Aggregate(1.0, (left, strength) => left * (1 - Math.Pow(strength ?? 1, 2))));
        return together is > 0 and < Strong
            ? $"Only the weak link of {Wording.Names(witnesses, 3)} to {Wording.Quote(own)} rules out a hidden cause. One could move the "
                + $"estimate unseen, by about {Wording.Number(Math.Round(IntervalsUnseen / together))} times as much as its interval "
                + $"allows. Learn with a stronger cause of {Wording.Quote(own)}."
            : null;
    }
}
