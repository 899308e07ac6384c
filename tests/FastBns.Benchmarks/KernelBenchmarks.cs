using BenchmarkDotNet.Attributes;
using FastBns.Counting;
using FastBns.Independence;
using FastBns.Learning;

namespace FastBns.Benchmarks;

/// <summary>
/// One test of a pair given one variable on 5,000 rows, by each kernel. Check it when changing the constants of <see cref="CostModel"/>.
/// </summary>
[MemoryDiagnoser]
public class KernelBenchmarks
{
    private const int Candidates = 8;

    private ITester tester;

    [Params("Chosen", "Histogram", "Bitmap", "RowList", "Partition")]
    public string Kernel { get; set; }

    [Params(2, 12)]
    public int Levels { get; set; }

    /// <summary>The share of rows that are at the first level whatever the draw.</summary>
    [Params(0, 0.9)]
    public double Skew { get; set; }

    [GlobalSetup]
    public void Prepare()
    {
        var random = new Random(1);
        var variables = Enumerable
            .Range(0, Candidates + 2)
            .Select(column =>
                BnVariable.FromLabels(
                    $"V{column}",
                    [.. Enumerable.Range(0, 5000).Select(_ => $"{(random.NextDouble() < Skew ? 0 : random.Next(Levels))}")]
                )
            );
        var counting = new CountingOptions { ForcedKernel = Enum.TryParse<Kernel>(Kernel, out var kernel) ? kernel : null };
        tester = Models.Create([.. variables], new TestOptions(IndependenceTest.GSquared), counting).CreateTester();
    }

    [Benchmark(OperationsPerInvoke = Candidates)]
    public int Test()
    {
        var dependent = 0;
        tester.SelectPair(0, 1);
        for (var z = 2; z < Candidates + 2; z++)
        {
            dependent += tester.Decide([z]) == Verdict.Dependent ? 1 : 0;
        }

        return dependent;
    }
}
