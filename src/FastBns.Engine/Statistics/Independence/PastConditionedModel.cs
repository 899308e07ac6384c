namespace FastBns.Independence;

/// <summary>
/// Makes every test given the lagged causes of its pair as well, as PCMCI+ does (Runge, 2020). What those leave of a series is
/// independent from row to row, which a test needs, and is free of the slow swings that hide weak links.
/// </summary>
/// <param name="model">The test.</param>
/// <param name="pastOf">For each variable, its possible lagged causes.</param>
internal sealed class PastConditionedModel(IIndependenceModel model, int[][] pastOf) : IIndependenceModel
{
    public int VariableCount => model.VariableCount;

    /// <summary>All that a test is given, ascending.</summary>
    public static int[] WholeSetOf(int[][] pastOf, int x, int y, ReadOnlySpan<int> given)
    {
        SortedSet<int> all = [.. pastOf[x], .. pastOf[y], .. given];
        all.ExceptWith([x, y]);
        return [.. all];
    }

    public ITester CreateTester() => new Tester(model.CreateTester(), pastOf);

    private sealed class Tester(ITester tester, int[][] pastOf) : ITester
    {
        private int first;
        private int second;

        public void SelectPair(int x, int y)
        {
            first = x;
            second = y;
            tester.SelectPair(x, y);
        }

        public Verdict Decide(ReadOnlySpan<int> given) => tester.Decide(WholeSetOf(pastOf, first, second, given));

        public TestResult Measure(ReadOnlySpan<int> given) => tester.Measure(WholeSetOf(pastOf, first, second, given));

        public Association Weigh(ReadOnlySpan<int> given) => tester.Weigh(WholeSetOf(pastOf, first, second, given));
    }
}
