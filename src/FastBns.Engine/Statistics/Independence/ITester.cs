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

/// <summary>
/// A test in terms that all tests share: a statistic that is about chi-squared on <paramref name="Df"/> under independence.
/// </summary>
internal readonly record struct Association(double ChiSquared, double Df, int RowCount, Verdict Verdict)
{
    /// <summary>Twice the mutual information of a row, less what chance alone would give.</summary>
    public double Information => Math.Max(0, ChiSquared - Df) / Math.Max(1, RowCount);

    public TestResult WithPValue() =>
        new(ChiSquared, Df, Verdict == Verdict.Untestable ? 1 : CriticalValues.PValue(ChiSquared, Df), RowCount, Verdict);
}

/// <summary>One worker's means of testing. It keeps what it can from one test of a pair to the next.</summary>
internal interface ITester
{
    void SelectPair(int x, int y);

    /// <summary>Says that the pair is about to be tested given most subsets, up to a size, of either ascending list.</summary>
    void ExpectSubsets(int[] some, int[] others, int maxSize) { }

    /// <summary>Lets go of what was kept for those. It must come before the next pair.</summary>
    void ForgetSubsets() { }

    /// <summary>The verdict that <see cref="Measure"/> would give, without the cost of a p-value.</summary>
    Verdict Decide(ReadOnlySpan<int> given);

    TestResult Measure(ReadOnlySpan<int> given);

    /// <summary>
    /// A bit for each member that it can prove, without trying each subset, to be in every one that separates the pair. All 64 bits say
    /// that none does.
    /// </summary>
    ulong NeededToSeparate(ReadOnlySpan<int> members) => 0;

    /// <summary>What <see cref="Measure"/> would give for the set with which <see cref="Decide"/> has just found no dependence.</summary>
    TestResult MeasureDecided(ReadOnlySpan<int> given) => Measure(given);

    /// <summary>How strong the dependence is, for comparing one test with another.</summary>
    Association Weigh(ReadOnlySpan<int> given)
    {
        TestResult result = Measure(given);
        return new Association(result.Statistic, result.DegreesOfFreedom, result.RowCount, result.Verdict);
    }
}
