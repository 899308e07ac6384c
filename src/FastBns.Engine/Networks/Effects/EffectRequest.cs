namespace FastBns.Effects;

/// <summary>What a user asks about an effect, in the user's own names.</summary>
internal sealed record EffectRequest(BnDataset Dataset, string Treatment, string Outcome)
{
    public const double UsualConfidence = 0.95;

    public BnGraph? Graph { get; init; }

    /// <summary>What to adjust for, in place of what the graph calls for.</summary>
    public IReadOnlyList<string>? Adjust { get; init; }

    public IReadOnlyList<string> Unobserved { get; init; } = [];

    /// <summary>A level or a dose.</summary>
    public string? From { get; init; }

    public IReadOnlyList<string>? To { get; init; }

    public string? By { get; init; }

    public double Confidence { get; init; } = UsualConfidence;

    public int Threads { get; init; } = Environment.ProcessorCount;
}
