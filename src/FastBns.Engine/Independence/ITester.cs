namespace FastBns.Independence;

internal enum Verdict : byte
{
    Dependent,
    Independent,

    /// <summary>Counts as independent for lack of evidence: no degrees of freedom, or too few rows.</summary>
    Untestable,
}

internal readonly record struct TestResult(double Statistic, double DegreesOfFreedom, double PValue, int RowCount, Verdict Verdict)
{
    /// <summary>P-values that are equal on paper can differ in their last digits, so they are compared to seven digits.</summary>
    public static double Comparable(double pValue) =>
        BitConverter.Int64BitsToDouble((BitConverter.DoubleToInt64Bits(pValue) + (1L << 28)) & -(1L << 29));
}

/// <summary>One worker's means of testing. It keeps what it can from one test of a pair to the next.</summary>
internal interface ITester
{
    void SelectPair(int x, int y);

    /// <summary>The verdict that <see cref="Measure"/> would give, without the cost of a p-value.</summary>
    Verdict Decide(ReadOnlySpan<int> given);

    TestResult Measure(ReadOnlySpan<int> given);
}
