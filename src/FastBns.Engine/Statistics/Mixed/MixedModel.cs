using FastBns.Counting;
using FastBns.Independence;

namespace FastBns.Mixed;

/// <summary>Measurements beside categories. A test of categories alone is G², and any other is by <see cref="Wilks"/>.</summary>
internal sealed class MixedModel(BnVariable[] variables, TestOptions options, CountingOptions counting) : IIndependenceModel
{
    private readonly MixedColumn[] columns =
    [
        .. MixedColumn.InCanonicalOrder(variables).Select((variable, key) => new MixedColumn(variable, key)),
    ];

    private readonly CrossProducts products = new(variables.Length + 1, counting.CacheBytes);
    private readonly CategoryTests counted = new(variables, options, counting);
    private readonly int rowCount = variables[0].Length;
    private GappyTable? gappy;

    public int VariableCount => columns.Length;

    public ITester CreateTester()
    {
        bool hasGaps = Array.Exists(columns, column => column.HasGaps);
        CompleteSums CreateSums() => new(LazyInitializer.EnsureInitialized(ref gappy, () => new(columns, rowCount, counting.CacheBytes)));
        return counted.Before(new Tester(new Scatter(columns, rowCount, products), hasGaps ? new(CreateSums) : null, options.Alpha));
    }

    private sealed class Tester(Scatter scatter, Lazy<CompleteSums>? sums, double alpha) : ITester
    {
        private int low;
        private int high;

        public void SelectPair(int x, int y)
        {
            low = Math.Min(x, y);
            high = Math.Max(x, y);
        }

        public Verdict Decide(ReadOnlySpan<int> given) =>
            (sums is null ? null : Wilks.TryDecide(scatter, sums.Value, (low, high), given, alpha))
            ?? Wilks.Of(scatter, low, high, given).VerdictAt(alpha);

        public TestResult Measure(ReadOnlySpan<int> given)
        {
            Wilks wilks = Wilks.Of(scatter, low, high, given);
            return wilks.IsTestable
                ? new TestResult(wilks.BartlettStatistic, wilks.Df, wilks.PValue(), scatter.RowCount, wilks.VerdictAt(alpha))
                : new TestResult(0, 0, 1, scatter.RowCount, Verdict.Untestable);
        }
    }
}
