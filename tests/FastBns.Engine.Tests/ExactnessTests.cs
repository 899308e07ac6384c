using FastBns.Counting;
using FastBns.Learning;
using FastBns.Tests.Reference;

namespace FastBns.Tests;

/// <summary>Every way of running the engine must give what the plain implementation gives.</summary>
[Trait("Category", "Vector")]
public class ExactnessTests
{
    private static readonly CountingOptions[] EveryPath =
    [
        new(),
        new() { ForcedShortcuts = true, ForcedScreen = false },
        new() { ForcedShortcuts = false, ForcedScreen = false },
        new() { ForcedScreen = true },
        new() { ForcedMargins = true },
        new() { ForcedShortcuts = true, CacheBytes = 0 },
        new() { CacheBytes = 3000 },
        .. Enum.GetValues<Kernel>().Select(kernel => new CountingOptions { ForcedKernel = kernel }),
        new() { ForcedKernel = Kernel.Partition, ForcedShortcuts = true },
    ];

    [Theory]
    [MemberData(nameof(Tables.Seeds), 12, MemberType = typeof(Tables))]
    public void Categorical_data_gives_the_plain_graph_on_every_path(int block)
    {
        foreach (var seed in Enumerable.Range(block * 20, 20))
        {
            var random = new Random(seed);
            AssertEveryPathIsPlain(RandomData.Categorical(random), RandomData.Settings(random), random);
        }
    }

    [Theory]
    [MemberData(nameof(Tables.Seeds), 16, MemberType = typeof(Tables))]
    public void A_hub_gives_the_plain_graph_at_every_depth(int seed)
    {
        var random = new Random(seed);
        AssertEveryPathIsPlain(
            RandomData.Hub(random, 7, random.Pick(250, 700)),
            RandomData.Settings(random) with
            {
                Collider = ColliderRule.Sepset,
                MaxDepth = null,
            },
            random
        );
    }

    [Theory]
    [MemberData(nameof(Tables.Seeds), 20, MemberType = typeof(Tables))]
    public void Continuous_data_gives_the_plain_graph(int seed)
    {
        var random = new Random(seed);
        var settings = RandomData.Settings(random) with { Test = IndependenceTest.FisherZ, MinRowsPerCell = 0, MinRowsPerDf = 0 };
        AssertEveryPathIsPlain(RandomData.Continuous(random), settings, random);
    }

    [Theory]
    [MemberData(nameof(Tables.Seeds), 20, MemberType = typeof(Tables))]
    public void Many_measurements_with_near_copies_give_the_lexicographic_graph_and_plain_correlations(int seed)
    {
        var random = new Random(seed);
        var columns = RandomData.NearCopies(random, 22);
        var dataset = new BnDataset("near", columns.Select((values, i) => BnVariable.FromNumbers($"V{i}", values)));
        var settings = new PcSettings { Alpha = random.Pick(0.01, 0.3), Robust = seed % 4 == 0, Threads = 3 };
        Assert.Equal(
            Describe(Learn(dataset, settings with { Search = SearchStrategy.Lexicographic }, new() { CacheBytes = 0 })),
            Describe(Learn(dataset, settings, new()))
        );
        var (blocked, plain) = (new Gaussian.Correlations([.. columns], 1 << 20), new Gaussian.Correlations([.. columns], 0));
        Assert.All(Enumerable.Range(0, 22 * 22), cell => Assert.Equal(plain[cell / 22, cell % 22], blocked[cell / 22, cell % 22]));
    }

    [Fact]
    public void Three_correlations_settle_only_dependent_tests()
    {
        var (settled, tooWeak) = (0, 0);
        for (var seed = 0; seed < 20; seed++)
        {
            var random = new Random(seed);
            var model = new Gaussian.FisherZModel([.. RandomData.NearCopies(random, 16)], random.Pick(0.01, 0.3), random.Pick(0, 1 << 20));
            var (bounds, tester) = (new Partials.SinglePartials(model), model.CreateTester());
            for (var cell = 0; cell < 16 * 16; cell++)
            {
                var (x, y) = Math.DivRem(cell, 16);
                bounds.SelectPair(x, y);
                tester.SelectPair(x, y);
                foreach (var z in Enumerable.Range(0, 16).Where(z => x != y && z != x && z != y))
                {
                    var (isSettled, isTooWeak) = (bounds.IsSettled(z), bounds.IsTooWeak(model.Correlations[x, z]));
                    Assert.True(!(isSettled || isTooWeak) || tester.Decide([z]) == Independence.Verdict.Dependent);
                    (settled, tooWeak) = (settled + (isSettled ? 1 : 0), tooWeak + (isTooWeak ? 1 : 0));
                }
            }
        }

        Assert.True(settled > 1000 && tooWeak > 1000);
    }

    [Theory]
    [MemberData(nameof(Tables.Seeds), 40, MemberType = typeof(Tables))]
    public void Mixed_data_gives_the_plain_graph(int seed)
    {
        var random = new Random(seed);
        AssertEveryPathIsPlain(RandomData.Mixed(random), RandomData.Settings(random) with { Test = IndependenceTest.Mixed }, random);
    }

    [Theory]
    [MemberData(nameof(Tables.Seeds), 30, MemberType = typeof(Tables))]
    public void Statistics_are_the_same_to_the_last_bit_for_any_order_of_rows_and_columns(int seed)
    {
        var random = new Random(seed);
        var dataset =
            seed % 2 == 0 ? RandomData.Categorical(random)
            : seed % 4 == 1 ? RandomData.Mixed(random)
            : RandomData.Continuous(random);
        var settings = new PcSettings
        {
            Test = seed % 4 == 0 ? IndependenceTest.ChiSquared : null,
            Robust = seed % 3 == 0 || dataset.HasBins,
        };
        Assert.Equal(Describe(PcStable.Learn(dataset, settings)), Describe(PcStable.Learn(RandomData.Shuffled(dataset, random), settings)));
    }

    [Theory]
    [MemberData(nameof(Tables.Seeds), 20, MemberType = typeof(Tables))]
    public void Lexicographic_runs_exactly_the_papers_tests_and_whole_groups(int seed)
    {
        var dataset = RandomData.Categorical(new Random(seed));
        var settings = new PcSettings
        {
            Search = SearchStrategy.Lexicographic,
            GroupSize = 1,
            Threads = 3,
        };
        long Count(int groupSize, Granularity granularity) =>
            Learn(dataset, settings with { GroupSize = groupSize, Granularity = granularity }, new()).Statistics.TestCount;
        var plain = new PlainPc(dataset, settings);
        Assert.All(Enum.GetValues<Granularity>(), granularity => Assert.Equal(plain.TestCount, Count(1, granularity)));
        Assert.InRange(
            Count(4, Granularity.CiTest),
            plain.TestCount,
            plain.TestCount + (3 * plain.SeparatingSets.Values.Count(set => set.Length > 0))
        );
    }

    private static BnGraph Learn(BnDataset dataset, PcSettings settings, CountingOptions counting) =>
        new PcRun(dataset, settings, new RunOptions { Counting = counting, Oversubscribe = true }).Learn();

    private static BnEvidence[] AbsentPairs(BnGraph graph)
    {
        var names = graph.Nodes.Order(StringComparer.Ordinal).ToArray();
        var pairs = names.SelectMany((x, i) => names[(i + 1)..].Select(y => (x, y))).Except(graph.Edges.Select(edge => edge.Ends));
        return Evidence.For(new(graph, null, [.. pairs]));
    }

    private static string Describe(BnGraph graph) =>
        $"{graph.EdgeText()} | {string.Join(", ", graph.Conflicts)} | {string.Join(", ", graph.Edges.Select(edge => (edge.Strength, edge.Sign)))} | {string.Join(", ", graph.Statistics.Depths.Select(depth => depth.EdgesLeft))} | "
        + string.Join(
            "; ",
            AbsentPairs(graph).Select(pair => $"{pair.X} {pair.Y} {string.Join(' ', pair.SeparatingSet)} {pair.Statistic:R}")
        );

    private static void AssertEveryPathIsPlain(BnDataset dataset, PcSettings settings, Random random)
    {
        settings = settings.WithTiers(dataset, random);
        var plain = new PlainPc(dataset, settings);
        var separatingSets = plain
            .SeparatingSets.OrderBy(entry => entry.Key)
            .Select(entry => string.Join(' ', entry.Value.Select(member => plain.Names[member])))
            .ToArray();
        foreach (var (path, search) in EveryPath.SelectMany(path => Enum.GetValues<SearchStrategy>().Select(search => (path, search))))
        {
            var graph = Learn(
                RandomData.Shuffled(dataset, random),
                settings with
                {
                    Search = search,
                    Threads = random.Pick(1, 1, 2, 5),
                    GroupSize = random.Pick(1, 2, 6, int.MaxValue),
                    Granularity = random.Pick(
                        Granularity.CiTest,
                        Granularity.CiTest,
                        Granularity.CiTest,
                        Granularity.Edge,
                        Granularity.Sample
                    ),
                },
                path
            );
            Assert.Equal(plain.EdgeText, graph.EdgeText());
            Assert.Equal(plain.Conflicts, graph.Conflicts.Select(conflict => conflict.ToString()));
            Assert.Equal(plain.Ambiguous, graph.AmbiguousTriples.Select(triple => triple.ToString()));
            Assert.Equal(separatingSets, AbsentPairs(graph).Select(pair => string.Join(' ', pair.SeparatingSet)));
            Acyclic.Check(graph);
        }
    }

    /// <summary>A class of their own lets these slow tests run beside the others.</summary>
    public class LargeHubs
    {
        [Theory]
        [MemberData(nameof(Tables.Seeds), 3, MemberType = typeof(Tables))]
        public void A_hub_past_the_bound_gives_the_plain_robust_graph(int seed)
        {
            var random = new Random(seed);
            var dataset = RandomData.Hub(random, 14, 200, noise: 0.6);
            var settings = new PcSettings { Robust = true, Alpha = 0.1, MaxDepth = 5, DegreesOfFreedom = DegreesOfFreedom.Adjusted };
            Assert.NotEmpty(PcStable.Learn(dataset, settings).BoundedNodes);
            AssertEveryPathIsPlain(dataset, settings, random);
        }

        [Theory]
        [Trait("Category", "Vector")]
        [MemberData(nameof(Tables.Seeds), 16, MemberType = typeof(Tables))]
        public void Guided_matches_lexicographic_on_hubs_too_large_for_the_plain_implementation(int seed)
        {
            var random = new Random(seed);
            var dataset = RandomData.Hub(random, 11, random.Pick(1500, 4000));
            var settings = new PcSettings
            {
                Alpha = random.Pick(0.05, 1e-4, 0.4),
                Threads = 3,
                Test = seed % 4 == 3 ? IndependenceTest.ChiSquared : null,
            };
            var expected = Describe(Learn(dataset, settings with { Search = SearchStrategy.Lexicographic }, new()));
            Assert.All(EveryPath, path => Assert.Equal(expected, Describe(Learn(dataset, settings, path))));
        }
    }
}
