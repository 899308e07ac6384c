using FastBns.Counting;
using FastBns.Data;
using FastBns.Independence;
using FastBns.Learning;

namespace FastBns;

/// <summary>The outcome of one conditional independence test.</summary>
public sealed class BnTestResult
{
    private readonly TestResult result;

    private BnTestResult(string[] names, IndependenceTest test, TestResult result)
    {
        X = names[0];
        Y = names[1];
        Given = ReadableList.Of(names[2..]);
        Test = test;
        this.result = result;
    }

    /// <summary>One variable.</summary>
    public string X { get; }

    /// <summary>The other variable.</summary>
    public string Y { get; }

    /// <summary>The conditioning set.</summary>
    public IReadOnlyList<string> Given { get; }

    /// <summary>The test that was run.</summary>
    public IndependenceTest Test { get; }

    /// <summary>Fisher's z, or a statistic that is about chi-squared, such as G².</summary>
    public double Statistic => result.Statistic;

    /// <summary>A double, since the classic count can exceed 2^63. For Fisher's z, rows - |Given| - 3.</summary>
    public double DegreesOfFreedom => result.DegreesOfFreedom;

    /// <summary>The p-value; 1 when there was nothing to test.</summary>
    public double PValue => result.PValue;

    /// <summary>Whether the p-value is above alpha.</summary>
    public bool Independent => result.Verdict != Verdict.Dependent;

    /// <summary>Whether only straight lines were tested, so that a curved relation can hide behind <see cref="Independent"/>.</summary>
    public bool IsLinear { get; private init; }

    /// <summary>Whether independence was declared only for want of degrees of freedom or of rows.</summary>
    public bool LacksEvidence => result.Verdict == Verdict.Untestable;

    /// <summary>The rows that have a value in every variable of the test.</summary>
    public int RowCount => result.RowCount;

    internal static BnTestResult Run(BnDataset dataset, string x, string y, IEnumerable<string> given, PcSettings settings)
    {
        settings = settings.For(dataset);
        NameIndex names = NameIndex.Of(dataset);
        int[] wanted = [names.Resolve(x), names.Resolve(y), .. given.Select(names.Resolve).Distinct()],
            sorted = [.. wanted.Order().Distinct()];
        if (sorted.Length < wanted.Length)
        {
            throw new BnException(
                "RepeatedVariable",
                "X and Y must differ from each other and from the variables given. Name each variable once."
            );
        }

        BnVariable[] all = dataset.VariablesByName();
        ITester tester = Models
            .Create(Array.ConvertAll(sorted, variable => all[variable]), settings.TestOptions, new CountingOptions())
            .CreateTester();
        int[] local = Array.ConvertAll(wanted, variable => Array.IndexOf(sorted, variable));
        tester.SelectPair(local[0], local[1]);
        TestResult result = tester.Measure([.. local[2..].Order()]);
        return new BnTestResult(Array.ConvertAll(wanted, variable => names[variable]), settings.TestOptions.Test, result)
        {
            IsLinear = StraightLines.AreAssumed(all[wanted[0]], all[wanted[1]], settings.TestOptions.View),
        };
    }
}
