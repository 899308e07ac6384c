using System.Numerics;
using FastBns.Categorical;
using FastBns.Counting;
using FastBns.Guided;
using FastBns.Independence;
using FastBns.Learning;
using FastBns.Screening;
using FastBns.Tests.Reference;

namespace FastBns.Tests;

/// <summary>A limit that is a little too high would seldom change a graph, so each is held to the single test that it stands for.</summary>
[Trait("Category", "Vector")]
public class ScreeningTests
{
    [Fact]
    public void The_quick_logarithm_keeps_its_stated_error_for_every_count()
    {
        Assert.Equal(0, FloatLog.NLogN(Vector<float>.Zero)[0]);
        var worst = Enumerable.Range(1, ushort.MaxValue).Max(n => Math.Abs(FloatLog.NLogN(new(n))[0] - (n * Math.Log(n))) / n);
        Assert.InRange(worst, 0, FloatLog.Error);
    }

    [Fact]
    public void A_pair_statistic_keeps_its_stated_error_and_never_has_too_few_cells()
    {
        var random = new Random(1);
        for (var i = 0; i < 20_000; i++)
        {
            var (value, cells) = (Math.Exp((40 * random.NextDouble()) - 15), random.Next(1, 5000));
            var packed = PairStatistic.Of(value, cells);
            Assert.Equal(value, packed.Statistic, PairStatistic.Error * packed.Statistic);
            Assert.Equal(cells < 4095 ? cells : int.MaxValue, packed.Cells);
        }

        Assert.Equal(0, PairStatistic.Of(-1e-9, 1).Statistic);
    }

    [Theory]
    [MemberData(nameof(Tables.Seeds), 40, MemberType = typeof(Tables))]
    public void The_screen_gives_the_exact_df_and_a_statistic_that_is_close_but_never_above(int seed)
    {
        var random = new Random(seed);
        var dataset = RandomData.Hub(random, 8, random.Pick(1, 7, 64, 129, 1000, 5000));
        var model = ModelOf(dataset, seed % 3 == 0);
        var (screen, tester) = (new Screen(model.Index, model.IsPearson), model.CreateTester());
        int[] neighbours = [1, 2, 3, 4, 5, 6, 7, 8];
        List<int> open = [0, 1, 2, 3, 4, 5, 6, 7];
        var depth = random.Next(2, 6);
        screen.SelectNode(0, neighbours, depth);
        foreach (var subset in PlainPc.Subsets([.. open], depth))
        {
            open.RemoveAll(_ => random.Next(60) == 0);
            screen.Count(subset, open);
            foreach (var position in open.Except(subset).Where(position => dataset.Variables[neighbours[position]].MissingCount == 0))
            {
                tester.SelectPair(0, neighbours[position]);
                var (exact, limit) = (tester.Measure([.. subset.Select(member => neighbours[member])]), screen.LimitOf(position));
                Assert.Equal(exact.DegreesOfFreedom, limit.AdjustedDf);
                AssertJustBelow(exact, limit, dataset.RowCount / 30.0);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Tables.Seeds), 40, MemberType = typeof(Tables))]
    public void With_gaps_in_a_neighbour_the_screen_gives_no_fewer_df_and_a_statistic_that_is_close_but_never_above(int seed)
    {
        var random = new Random(seed);
        var dataset = Related(random, 25, random.Pick(5, 64, 300, 3000), random.Pick(2, 4, 9), random.Pick(0.02, 0.3, 0.9));
        var model = ModelOf(dataset, pearson: false);
        var (screen, tester, depth) = (new Screen(model.Index, pearson: false), model.CreateTester(), random.Next(2, 5));
        int[] neighbours = [.. Enumerable.Range(1, 24)];
        List<int> open = [.. Enumerable.Range(0, 24)];
        var withGaps = open.FindAll(position => dataset.Variables[neighbours[position]].MissingCount > 0);
        screen.SelectNode(0, neighbours, depth);
        for (var set = 0; set < 30; set++)
        {
            int[] subset = [.. Enumerable.Range(0, 24).Shuffle(random)[..depth].Order()];
            open.RemoveAll(_ => random.Next(60) == 0);
            screen.Count(subset, open);
            foreach (var position in open.Intersect(withGaps).Except(subset))
            {
                tester.SelectPair(0, neighbours[position]);
                var (exact, limit) = (tester.Measure([.. subset.Select(member => neighbours[member])]), screen.LimitOf(position));
                Assert.InRange(exact.DegreesOfFreedom, 0, limit.AdjustedDf);
                AssertJustBelow(exact, limit, dataset.RowCount / 12.0);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Tables.Seeds), 12, MemberType = typeof(Tables))]
    public void A_sweep_of_pairs_gives_the_bits_of_single_tests_in_every_block(int seed)
    {
        var random = new Random(seed);
        var (model, others) = ManyVariables(random, seed);
        var (sweep, tester) = (new PairSweep(model.Index, model.IsPearson), new DiscreteTester(model));
        sweep.Matrix.Select(others);
        Assert.True(sweep.Matrix.LaneCount > LevelMatrix.BlockLanes);
        int[] chosen = [.. Enumerable.Range(0, others.Length).Where(position => sweep.CanChoose(position) && random.Next(5) > 0)];
        sweep.Choose(chosen);
        sweep.Count(0);
        AssertTallies([]);
        sweep.Count(0, 1);
        AssertTallies([1]);
        sweep.Count(1, 0);
        AssertTallies([0], x: 1);
        Array.Reverse(others);
        sweep.Matrix.Select(others);
        sweep.Choose(chosen = [.. Enumerable.Range(0, others.Length).Where(sweep.CanChoose)]);
        sweep.Count(1);
        AssertTallies([], x: 1);

        void AssertTallies(int[] given, int x = 0) =>
            Assert.All(chosen.Index(), each =>
            {
                tester.SelectPair(x, others[each.Item]);
                var (exact, swept) = (tester.Evaluate(tester.TryCountTable(given), given), sweep.TallyOf(each.Index, out _));
                Assert.Equal(exact, swept);
            });
    }

    [Theory]
    [MemberData(nameof(Tables.Seeds), 12, MemberType = typeof(Tables))]
    public void A_sweep_of_conditions_gives_the_exact_df_and_a_statistic_that_is_close_but_never_above(int seed)
    {
        var (model, others) = ManyVariables(new Random(seed), seed);
        var (sweep, tester) = (new TripleSweep(model.Index, model.IsPearson), model.CreateTester());
        sweep.Matrix.Select(others);
        sweep.SelectPair(0, 1);
        tester.SelectPair(0, 1);
        var blocks = Enumerable.Range(0, others.Length).GroupBy(place => sweep.Matrix.LanesOf(place).First / LevelMatrix.BlockLanes);
        Assert.True(blocks.Count() > 1);
        foreach (var block in blocks)
        {
            Assert.Equal(block.Last() + 1, sweep.Matrix.EndOf(block.Key));
            sweep.Count(block.Key);
            foreach (var position in block)
            {
                var (exact, limit) = (tester.Measure([others[position]]), sweep.LimitOf(position));
                Assert.Equal(exact.DegreesOfFreedom, limit.AdjustedDf);
                AssertJustBelow(exact, limit, model.Index.RowCount / 500.0);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Tables.Seeds), 16, MemberType = typeof(Tables))]
    public void Margins_give_no_fewer_df_and_a_statistic_that_is_close_but_never_above(int seed)
    {
        var random = new Random(seed);
        var model = ModelOf(Related(random, 9, random.Pick(30, 700, 5000), random.Pick(2, 4), 0), pearson: false);
        var (columns, depth, tester) = (model.Index.Columns, random.Next(2, 7), model.CreateTester());
        var entropies = SubsetEntropies.TryCreate(columns[0], columns[1..], depth, new Combinations(8, depth + 1), int.MaxValue)!;
        for (var walk = MarginWalk.Create(model.Index); !entropies.IsComplete;)
        {
            Assert.True(entropies.TryFillNext(walk));
        }

        int[] all = [0, 1, 2, 3, 4, 5, 6, 7];
        foreach (var subset in PlainPc.Subsets(all, depth))
        {
            var (targets, limits) = (all.Except(subset).ToArray(), new Limit[8 - depth]);
            entropies.FindLimits(subset, targets, limits);
            foreach (var (target, limit) in targets.Zip(limits))
            {
                tester.SelectPair(0, target + 1);
                var exact = tester.Measure([.. subset.Select(member => member + 1)]);
                Assert.InRange(exact.DegreesOfFreedom, 0, limit.AdjustedDf);
                AssertJustBelow(exact, limit, model.Index.RowCount / 20.0);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Tables.Seeds), 24, MemberType = typeof(Tables))]
    public void A_partly_counted_test_has_no_fewer_df_and_no_larger_a_statistic(int seed)
    {
        var random = new Random(seed);
        var dataset = Related(random, 6, random.Pick(20, 300, 2000), 7, 0.1);
        var kernel = seed % 3 == 0 ? Kernel.RowList : Kernel.Partition;
        var model = ModelOf(dataset, kernel == Kernel.RowList || seed % 2 == 0, new() { ForcedKernel = kernel });
        var (tester, stops) = (new DiscreteTester(model), 0);
        foreach (var order in Enumerable.Range(0, 10).Select(_ => Enumerable.Range(0, 6).Shuffle(random)))
        {
            var (given, limits) = (order[2..random.Next(2, 6)], new List<Tally>());
            tester.SelectPair(order[0], order[1]);
            var exact = tester.Evaluate(tester.TryCountTable(given), given, each =>
            {
                limits.Add(each);
                return false;
            });
            Assert.Equal(tester.Evaluate(tester.TryCountTable(given), given), exact);
            Assert.All(limits, limit =>
            {
                Assert.InRange(exact.AdjustedDf, 0, limit.AdjustedDf);
                Assert.InRange(limit.Sum * model.Unit, -1e-8, (exact.Sum * model.Unit) + 1e-8);
                Assert.InRange((exact.Information - limit.Information) * model.Index.NLogN.GSquaredUnit, -1e-8, double.MaxValue);
                Assert.Equal(limit, tester.Evaluate(tester.TryCountTable(given), given, each => each == limit));
            });
            stops += limits.Count;
        }

        Assert.NotEqual(0, stops);
    }

    [Theory]
    [MemberData(nameof(Tables.Seeds), 16, MemberType = typeof(Tables))]
    public void Summing_out_gives_the_counted_table_of_every_subset(int seed)
    {
        var random = new Random(seed);
        var model = ModelOf(Related(random, 8, random.Pick(20, 500), 4, 0.1), false, new() { ForcedShortcuts = true });
        var (tables, summed, counted) = (new SubsetTables(model.Index, model.Costs), NewCounter(), NewCounter());
        foreach (var order in Enumerable.Range(0, 3).Select(_ => Enumerable.Range(0, 8).Shuffle(random)))
        {
            int[] pool = [.. order[2..random.Next(3, 7)].Order()];
            summed.SelectPair(order[0], order[1]);
            counted.SelectPair(order[0], order[1]);
            tables.Expect(order.AsSpan(0, 2), [.. pool.Append(order[1]).Order()], pool.Length);
            foreach (var given in Enumerable.Range(0, pool.Length + 1).SelectMany(size => PlainPc.Subsets(pool, size)).Shuffle(random))
            {
                summed.SelectSet(given);
                counted.SelectSet(given);
                Assert.Equal(counted.Count(Kernel.Histogram), tables.Find(summed));
                Assert.Equal(counted.Variables, summed.Variables);
            }

            summed.SelectSet([order[7]]);
            Assert.True(tables.Find(summed).IsEmpty);
            tables.Forget();
        }

        DenseCounter NewCounter() => new(model.Index, model.Costs);
    }

    private static void AssertJustBelow(TestResult exact, Limit limit, double slack) =>
        Assert.InRange(limit.Statistic, (0.999 * exact.Statistic) - slack - 1e-6, exact.Statistic + 1e-9);

    private static DiscreteModel ModelOf(BnDataset dataset, bool pearson, CountingOptions forced = null) =>
        (DiscreteModel)
            Models.Create([.. dataset.Variables], new(pearson ? IndependenceTest.ChiSquared : IndependenceTest.GSquared), forced ?? new());

    /// <summary>More levels than a block has lanes. The first seed takes the most rows that 16 bits can count, and few variables.</summary>
    private static (DiscreteModel Model, int[] Others) ManyVariables(Random random, int seed)
    {
        var dataset = seed == 0 ? Related(random, 50, ushort.MaxValue, 12, 0) : Related(random, 150, random.Pick(40, 257, 900), 6, 0.1);
        return (ModelOf(dataset, seed % 2 == 1), [.. Enumerable.Range(2, dataset.Variables.Count - 2)]);
    }

    /// <summary>Noisy copies of one skewed cause. With gaps, every fourth variable or so has them.</summary>
    private static BnDataset Related(Random random, int count, int rows, int mostLevels, double gaps)
    {
        string[] labels = [.. Enumerable.Range(0, mostLevels).Select(level => $"v{level}")];
        int[] cause = [.. Enumerable.Range(0, rows).Select(_ => random.Next(1 + random.Next(mostLevels)))];
        return new BnDataset("related", Enumerable.Range(0, count).Select(i =>
        {
            var (levels, noise, missing) = (random.Next(2, mostLevels + 1), random.Pick(0, 0.3, 0.9), random.Pick(0, 0, 0, gaps));
            string LabelOf(int code, int row) =>
                row < 2 ? labels[row]
                : random.NextDouble() < missing ? null
                : labels[random.NextDouble() < noise ? random.Next(levels) : code % levels];
            return BnVariable.FromLabels($"V{i:000}", [.. cause.Select(LabelOf)]);
        }));
    }
}
