using System.Numerics;
using FastBns.Counting;
using FastBns.Independence;
using FastBns.Learning;
using FastBns.Tests.Reference;

namespace FastBns.Tests;

[Trait("Category", "Vector")]
public class KernelTests
{
    [Fact]
    public void The_width_follows_the_runtimes_switches()
    {
        var allowed = int.TryParse(Environment.GetEnvironmentVariable("FASTBNS_MAX_BITS"), out var bits) ? bits : 512;
        Assert.InRange(VectorKernels.Widest.Bits, System.Runtime.Intrinsics.X86.Avx2.IsSupported ? 256 : 128, allowed);
    }

    [Theory]
    [InlineData(8)]
    [InlineData(80)]
    [InlineData(1000)]
    public void Shared_bits_are_counted_even_when_all_are_set(int words)
    {
        var random = new Random(words);
        var full = Enumerable.Repeat(ulong.MaxValue, words).ToArray();
        var mixed = full.Select(_ => (ulong)random.NextInt64() << random.Next(2)).ToArray();
        var counts = new int[2];
        VectorKernels.Widest.CountShared(full, [.. full, .. mixed], counts);
        Assert.Equal([64 * words, mixed.Sum(BitOperations.PopCount)], counts);
    }

    [Theory]
    [MemberData(nameof(Tables.Seeds), 60, MemberType = typeof(Tables))]
    public void Every_kernel_gives_the_plain_statistic_and_the_same_bits(int seed)
    {
        var random = new Random(seed);
        var (dataset, settings) = (RandomData.Categorical(random), RandomData.Settings(random));
        var plain = new PlainTest(dataset, settings);
        var testers = Enum.GetValues<Kernel>()
            .Select(kernel =>
                Models
                    .Create(
                        dataset.VariablesByName(),
                        settings.TestOptions,
                        new CountingOptions { ForcedKernel = kernel, ForcedShortcuts = random.Pick<bool?>(null, true, false) }
                    )
                    .CreateTester()
            )
            .ToList();
        for (var pair = 0; pair < 5; pair++)
        {
            var order = Enumerable.Range(0, dataset.Variables.Count).OrderBy(_ => random.Next()).ToArray();
            testers.ForEach(tester => tester.SelectPair(order[0], order[1]));
            for (var test = 0; test < 6; test++)
            {
                var given = order[2..].Where(_ => random.Next(3) == 0).ToArray();
                var result = Assert.Single(testers.Select(tester => tester.Measure(given)).Distinct());
                var expected = plain.Run(order[0], order[1], given);
                Assert.Equal(expected.Statistic, result.Statistic, 1e-8);
                Assert.Equal(expected.Df, result.DegreesOfFreedom, 1e-8);
                Assert.Equal(expected.P, result.PValue, 1e-8);
            }
        }
    }

    [Fact]
    public void Many_rows_give_the_same_graph_on_every_kernel()
    {
        var dataset = RandomData.Hub(new Random(3), 5, 140_000);
        string Learn(CountingOptions counting) =>
            new Learning.PcRun(dataset, new PcSettings { Alpha = 1e-6 }, new() { Counting = counting }).Learn().EdgeText();
        var expected = PcStable.Learn(dataset, new PcSettings { Alpha = 1e-6, Search = SearchStrategy.Lexicographic }).EdgeText();
        Assert.Equal(5, expected.Split(", ").Length);
        Assert.All(Enum.GetValues<Kernel>(), kernel => Assert.Equal(expected, Learn(new() { ForcedKernel = kernel })));
        Assert.Equal(expected, Learn(new() { ForcedShortcuts = true }));
    }

    [Fact]
    public void Kernels_are_compiled_once_the_savings_forgone_reach_their_cost_and_never_for_a_loss()
    {
        var kernels = new DeferredKernels(100);
        double[] savings = [60, -1000, 30, double.NaN, 20, 1, 0];
        Assert.Equal([false, false, false, false, true, true, false], savings.Select(kernels.IsRepaidBy));
        Assert.True(new DeferredKernels(100).IsRepaidBy(double.PositiveInfinity));
    }

    [Fact]
    public void The_table_of_n_ln_n_is_accurate()
    {
        var table = new NLogN(200_000);
        Assert.All(Enumerable.Range(1, 200_000).Where(n => n < 3000 || n % 97 == 0), n =>
            Assert.Equal(n * Math.Log(n), table.Table[n] * table.GSquaredUnit / 2, 1e-11 + (n * 1e-14))
        );
    }

    [Theory]
    [InlineData(0.05)]
    [InlineData(1e-12)]
    [InlineData(0.999)]
    public void Critical_values_decide_as_the_p_value_does_however_close(double alpha)
    {
        var critical = CriticalValues.For(alpha);
        foreach (var df in new double[] { 1, 2, 7, 100, 16383, 16384, 1e6 })
        {
            double low = 0,
                high = critical.SignificantAbove(df);
            Assert.True(CriticalValues.PValue(high, df) <= alpha);
            for (var step = 0; step < 45; step++)
            {
                var middle = (low + high) / 2;
                var significant = CriticalValues.PValue(middle, df) <= alpha;
                Assert.Equal(significant, critical.IsSignificant(middle, df));
                (low, high) = significant ? (low, middle) : (middle, high);
            }
        }
    }

    [Fact]
    public void Twenty_given_variables_of_twenty_levels_need_memory_by_the_rows_and_overflow_nothing()
    {
        var random = new Random(1);
        var dataset = new BnDataset(
            "wide",
            Enumerable
                .Range(0, 22)
                .Select(i => BnVariable.FromLabels($"V{i:00}", [.. Enumerable.Range(0, 2000).Select(_ => $"{random.Next(20)}")]))
        );
        var before = GC.GetAllocatedBytesForCurrentThread();
        var result = BnTestResult.Run(
            dataset,
            "V00",
            "V01",
            dataset.Names()[2..],
            new PcSettings { DegreesOfFreedom = DegreesOfFreedom.Classic }
        );
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 2000 * 22 * 100);
        Assert.Equal(19 * 19 * Math.Pow(20, 20), result.DegreesOfFreedom, 1e15);
        Assert.Equal(1, result.PValue);
    }

    [Fact]
    public void A_warm_tester_allocates_nothing()
    {
        var dataset = RandomData.Hub(new Random(2), 6, 1000);
        foreach (var kernel in Enum.GetValues<Kernel>())
        {
            var tester = Models
                .Create(
                    dataset.VariablesByName(),
                    new TestOptions(IndependenceTest.GSquared),
                    new CountingOptions { ForcedKernel = kernel }
                )
                .CreateTester();
            int[][] sets =
            [
                [],
                [2],
                [3],
                [2, 4],
                [3, 4, 5],
                [2, 3, 4, 5, 6],
            ];
            long Allocated()
            {
                var before = GC.GetAllocatedBytesForCurrentThread();
                tester.SelectPair(0, 1);
                foreach (var set in sets)
                {
                    tester.Decide(set);
                }

                return GC.GetAllocatedBytesForCurrentThread() - before;
            }

            Allocated();
            Assert.Equal(0, Allocated());
        }
    }
}
