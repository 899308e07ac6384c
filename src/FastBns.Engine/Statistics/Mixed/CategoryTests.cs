using FastBns.Categorical;
using FastBns.Counting;
using FastBns.Independence;

namespace FastBns.Mixed;

/// <summary>Takes from a model for measurements the tests that involve only categories, and counts their tables.</summary>
internal sealed class CategoryTests
{
    private readonly DiscreteModel? categorical;

    // Each variable's number among the categories, or -1.
    private readonly int[] categoryOf;

    public CategoryTests(BnVariable[] variables, TestOptions options, CountingOptions counting)
    {
        BnVariable[] categories = Array.FindAll(variables, variable => variable.Measurements is null);
        int next = 0;
        categoryOf = Array.ConvertAll(variables, variable => variable.Measurements is null ? next++ : -1);
        categorical = next == 0 ? null : new DiscreteModel(Array.ConvertAll(categories, variable => variable.Codes!), options, counting);
    }

    /// <summary>A tester that passes all other tests on.</summary>
    public ITester Before(ITester others) => categorical is null ? others : new Tester(categoryOf, categorical.CreateTester(), others);

    private sealed class Tester(int[] categoryOf, ITester counter, ITester others) : ITester
    {
        private int[] buffer = [];
        private bool areCategories;

        public void SelectPair(int x, int y)
        {
            others.SelectPair(x, y);
            areCategories = categoryOf[x] >= 0 && categoryOf[y] >= 0;
            if (areCategories)
            {
                counter.SelectPair(categoryOf[x], categoryOf[y]);
            }
        }

        public Verdict Decide(ReadOnlySpan<int> given) =>
            IsCounted(given, out Span<int> categories) ? counter.Decide(categories) : others.Decide(given);

        public TestResult Measure(ReadOnlySpan<int> given) =>
            IsCounted(given, out Span<int> categories) ? counter.Measure(categories) : others.Measure(given);

        private bool IsCounted(ReadOnlySpan<int> given, out Span<int> categories)
        {
            categories = Buffers.Reserve(ref buffer, given.Length);
            for (int i = 0; i < given.Length; i++)
            {
                categories[i] = categoryOf[given[i]];
            }

            return areCategories && !categories.Contains(-1);
        }
    }
}
