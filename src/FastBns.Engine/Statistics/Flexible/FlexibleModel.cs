using FastBns.Checks;
using FastBns.Counting;
using FastBns.Independence;
using FastBns.Mixed;
using FastBns.Regression;

namespace FastBns.Flexible;

/// <summary>
/// Measurements with curves, and categories beside them. A test of categories alone is G², and any other is a <see cref="FlexibleTest"/>
/// on the rows that have a value, and no wild one, in each of its variables.
/// </summary>
internal sealed class FlexibleModel : IIndependenceModel
{
    private readonly BnVariable[] variables;
    private readonly ProductTable table;
    private readonly CategoryTests counted;
    private readonly double alpha;
    private readonly long cacheBytes;

    public FlexibleModel(BnVariable[] given, TestOptions options, CountingOptions counting)
    {
        variables = Slips.AsGaps(given);
        cacheBytes = counting.CacheBytes;
        BnVariable blank = new("", new double[variables[0].Length]);
        table = TableOf(Array.ConvertAll(variables, variable => variable.MissingCount > 0 ? blank : variable));
        counted = new CategoryTests(given, options, counting);
        alpha = options.Alpha;
    }

    public int VariableCount => variables.Length;

    public ITester CreateTester() => counted.Before(new Tester(this));

    private ProductTable TableOf(BnVariable[] complete) => new(complete, Knots.Fine(complete[0].Length), cacheBytes);

    private sealed class Tester(FlexibleModel model) : ITester
    {
        private int low;
        private int high;

        private FlexibleTest OnAllRows => field ??= new FlexibleTest(model.table, model.alpha);

        public void SelectPair(int x, int y)
        {
            low = Math.Min(x, y);
            high = Math.Max(x, y);
        }

        public Verdict Decide(ReadOnlySpan<int> given) => Measure(given).Verdict;

        public TestResult Measure(ReadOnlySpan<int> given)
        {
            int[] set = given.ToArray();
            Array.Sort(set);
            BnVariable[] members = Array.ConvertAll([low, high, .. set], member => model.variables[member]);
            if (Array.TrueForAll(members, member => member.MissingCount == 0))
            {
                return OnAllRows.Run(low, high, set);
            }

            BnVariable[] complete = BnVariable.CompleteRowsOf(members);
            return complete[0].Length == 0
                ? new TestResult(0, 0, 1, 0, Verdict.Untestable)
                : new FlexibleTest(model.TableOf(complete), model.alpha).Run(0, 1, [.. Enumerable.Range(2, set.Length)]);
        }
    }
}
