namespace FastBns;

/// <summary>What a run of FCI adds to the settings of its first search, which are a graph's Settings or ScoreSettings.</summary>
public sealed class FciSettings
{
    internal FciSettings(FciMethod method, int? dSepLimit)
    {
        Method = method;
        DSepLimit = dSepLimit;
    }

    /// <summary>The method.</summary>
    public FciMethod Method { get; }

    /// <summary>For the classic method, the most members of Possible-D-Sep from which an end of an edge drew its sets.</summary>
    public int? DSepLimit { get; }

    /// <inheritdoc/>
    public override string ToString() => DSepLimit is null ? $"{Method}" : FormattableString.Invariant($"{Method}, limit {DSepLimit}");
}
