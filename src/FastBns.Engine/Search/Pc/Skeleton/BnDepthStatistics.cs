namespace FastBns;

/// <summary>The work done at one depth of the skeleton search.</summary>
public sealed class BnDepthStatistics
{
    internal BnDepthStatistics(int depth, long edgesLeft, long testsComputed, long testsSettled, TimeSpan elapsed) =>
        (Depth, EdgesLeft, TestsComputed, TestsSettled, Elapsed) = (depth, edgesLeft, testsComputed, testsSettled, elapsed);

    /// <summary>The size of the conditioning sets.</summary>
    public int Depth { get; }

    /// <summary>The edges left when the depth ended.</summary>
    public long EdgesLeft { get; }

    /// <summary>Tests for which a table was counted.</summary>
    public long TestsComputed { get; }

    /// <summary>Tests settled without counting.</summary>
    public long TestsSettled { get; }

    /// <summary>The time the depth took.</summary>
    public TimeSpan Elapsed { get; }

    /// <inheritdoc/>
    public override string ToString() =>
        FormattableString.Invariant(
            $"Depth {Depth}: {EdgesLeft} edges left, {TestsComputed} tests computed, {TestsSettled} settled without counting, {Elapsed.TotalSeconds:0.000} s"
        );
}
