using FastBns.Categorical;
using FastBns.Counting;
using FastBns.Independence;

namespace FastBns.Mixed;

/// <summary>Measurements beside categories. A test of categories alone is G², and any other is by <see cref="Wilks"/>.</summary>
internal sealed class MixedModel : IIndependenceModel
{
    private readonly MixedColumn[] columns;
    private readonly CrossProducts products;
    private readonly DiscreteModel? categorical;

    // Each variable's number among the categories, or -1.
    private readonly int[] categoryOf;
    private readonly int rowCount;
    private readonly double alpha;

    public MixedModel(BnVariable[] variables, TestOptions options, CountingOptions counting)
    {
        columns = [.. MixedColumn.InCanonicalOrder(variables).Select((variable, key) => new MixedColumn(variable, key))];
        products = new CrossProducts(variables.Length + 1, counting.CacheBytes);
        rowCount = variables[0].Length;
        alpha = options.Alpha;
        BnVariable[] categories = Array.FindAll(variables, variable => variable.Measurements is null);
        int next = 0;
        categoryOf = Array.ConvertAll(variables, variable => variable.Measurements is null ? next++ : -1);
        categorical = next == 0 ? null : new DiscreteModel(Array.ConvertAll(categories, variable => variable.Codes!), options, counting);
    }

    public int VariableCount => columns.Length;

    public ITester CreateTester() => new Tester(this);

    private sealed class Tester(MixedModel model) : ITester
    {
        private readonly Scatter scatter = new(model.columns, model.rowCount, model.products);
        private readonly ITester? counter = model.categorical?.CreateTester();
        private int[] categoryBuffer = [];
        private int low;
        private int high;
        private bool areCategories;

        public void SelectPair(int x, int y)
        {
            low = Math.Min(x, y);
            high = Math.Max(x, y);
            areCategories = model.categoryOf[x] >= 0 && model.categoryOf[y] >= 0;
            if (areCategories)
            {
                counter!.SelectPair(model.categoryOf[x], model.categoryOf[y]);
            }
        }

        public Verdict Decide(ReadOnlySpan<int> given) =>
            IsCounted(given, out Span<int> categories) ? counter!.Decide(categories) : Fit(given).VerdictAt(model.alpha);

        public TestResult Measure(ReadOnlySpan<int> given)
        {
            if (IsCounted(given, out Span<int> categories))
            {
                return counter!.Measure(categories);
            }

            Wilks wilks = Fit(given);
            return wilks.IsTestable
                ? new TestResult(wilks.BartlettStatistic, wilks.Df, wilks.PValue(), scatter.RowCount, wilks.VerdictAt(model.alpha))
                : new TestResult(0, 0, 1, scatter.RowCount, Verdict.Untestable);
        }

        private bool IsCounted(ReadOnlySpan<int> given, out Span<int> categories)
        {
            categories = Buffers.Reserve(ref categoryBuffer, given.Length);
            for (int i = 0; i < given.Length; i++)
            {
                categories[i] = model.categoryOf[given[i]];
            }

            return areCategories && !categories.Contains(-1);
        }

        private Wilks Fit(ReadOnlySpan<int> given) => Wilks.Of(scatter, low, high, given);
    }
}
