using FastBns.Data;

namespace FastBns;

/// <summary>The work behind a graph. Times and counts may vary between runs; the graph does not.</summary>
public sealed class BnStatistics
{
    internal BnStatistics(TimeSpan elapsed, int rowCount, long testCount, long orientationTestCount, IEnumerable<BnDepthStatistics> depths)
    {
        Elapsed = elapsed;
        RowCount = rowCount;
        TestCount = testCount;
        OrientationTestCount = orientationTestCount;
        Depths = ReadableList.Of([.. depths]);
    }

    /// <summary>The time for skeleton and orientation.</summary>
    public TimeSpan Elapsed { get; }

    /// <summary>The rows of the dataset.</summary>
    public int RowCount { get; }

    /// <summary>The tests computed by the skeleton search.</summary>
    public long TestCount { get; }

    /// <summary>The further tests computed to judge colliders.</summary>
    public long OrientationTestCount { get; }

    /// <summary>A row for each finished depth. Empty for a bootstrap.</summary>
    public IReadOnlyList<BnDepthStatistics> Depths { get; }

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"{TestCount} tests in {Elapsed.TotalSeconds:0.000} s");
}
