using FastBns.Data;
using FastBns.Learning;

namespace FastBns;

/// <summary>Why a pair is or is not joined.</summary>
public sealed class BnEvidence
{
    internal BnEvidence(string x, string y)
    {
        X = x;
        Y = y;
    }

    /// <summary>One variable.</summary>
    public string X { get; private set; }

    /// <summary>How many rows earlier than Y that variable is.</summary>
    public int Lag { get; private set; }

    /// <summary>The other variable.</summary>
    public string Y { get; }

    /// <summary>Whether the graph joins them.</summary>
    public bool Adjacent => Edge is not null;

    /// <summary>The edge between them, if any.</summary>
    public BnEdge? Edge { get; internal set; }

    /// <summary>The edge's <see cref="BnEdge.Strength"/>.</summary>
    public double? Strength => Edge?.Strength;

    /// <summary>The edge's <see cref="BnEdge.Sign"/>.</summary>
    public int? Sign => Edge?.Sign;

    /// <summary>The edge's <see cref="BnEdge.DirectedBy"/>.</summary>
    public DirectionBasis? DirectedBy => Edge?.DirectedBy;

    /// <summary>The sign in words, such as "higher Age goes with Smoker = no when Sex is held fixed".</summary>
    public string? Trend => Edge?.Measure?.Trend;

    /// <summary>What was held fixed in measuring the strength and the sign. The test may hold other variables fixed.</summary>
    public IReadOnlyList<string>? HeldFixed => Edge?.Measure?.HeldFixed;

    /// <summary>The set that separated an absent pair; null for an edge or a forbidden pair.</summary>
    public IReadOnlyList<string>? SeparatingSet => Adjacent ? null : Given;

    /// <summary>The conditioning set of the test below: the separating set, or that of an edge's weakest test.</summary>
    public IReadOnlyList<string>? Given { get; internal init; }

    /// <summary>The size of that set.</summary>
    public int? Depth => Given?.Count;

    /// <summary>The test's statistic.</summary>
    public double? Statistic { get; internal init; }

    /// <summary>The test's degrees of freedom.</summary>
    public double? DegreesOfFreedom { get; internal init; }

    /// <summary>The test's p-value.</summary>
    public double? PValue { get; internal init; }

    /// <summary>Whether the test declared independence only for want of degrees of freedom or of rows.</summary>
    public bool LacksEvidence { get; internal init; }

    /// <summary>
    /// After a score search, what the score would gain (if above zero) or lose on removing the edge, or on adding an absent one.
    /// </summary>
    public double? ScoreChange { get; internal init; }

    /// <summary>
    /// What directed the edge: Collider, Meek1 to Meek4, Required, Forbidden, Tier, Shape or Time, and in a PAG Zhang1 to Zhang10. Null if
    /// nothing did.
    /// </summary>
    public string? Rule { get; internal init; }

    /// <summary>The same in a sentence.</summary>
    public string Reason { get; internal set; } = "";

    /// <summary>Why they are joined or not, and what directed the edge, for a reader who knows no statistics.</summary>
    public string Summary => $"{SummaryOfLink} {SummaryOfDirection}".Trim();

    /// <summary>Whether prior knowledge requires the edge.</summary>
    internal bool IsRequired { get; init; }

    /// <summary>Whether the test or the score speaks for an edge.</summary>
    internal bool IsBorneOut { get; init; }

    internal string SummaryOfLink { get; set; } = "";

    internal string? SummaryOfDirection
    {
        get => field ?? (Edge is null ? null : PlainWords.OfDirection(Edge, Rule));
        init;
    }

    /// <summary>The part of the reason that says why they are joined, where the rest is about a direction.</summary>
    internal string? ReasonOfLink { get; init; }

    /// <inheritdoc/>
    public override string ToString() => Reason;

    /// <summary>A copy in which X is a column some rows earlier.</summary>
    internal BnEvidence StartingAt(LaggedName cause, BnEdge? edge)
    {
        BnEvidence copy = (BnEvidence)MemberwiseClone();
        copy.X = cause.Column;
        copy.Lag = cause.Lag;
        copy.Edge = edge;
        return copy;
    }
}
