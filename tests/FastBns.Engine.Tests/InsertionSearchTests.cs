using FastBns.OrderSearch;
using FastBns.Scoring;
using FastBns.Tests.Reference;
using static FastBns.Tests.Tables;

namespace FastBns.Tests;

public sealed class InsertionSearchTests
{
    private static readonly ScoreSettings Linear = new() { Robust = true, Score = ScoreKind.Bic };

    [Theory]
    [InlineData(40, 2)]
    [InlineData(40, 4)]
    [InlineData(40, 6)]
    [InlineData(60, 8)]
    public void A_dense_network_is_found_with_few_errors(int count, int parentsEach)
    {
        var runs = Enumerable.Range(1, 3).Select(seed => Dense(count, parentsEach, 2000, seed)).ToArray();
        var errors = runs.Sum(run => WrongPairs(ScoreSearch.Learn(run.Data, Linear), run.Parents));
        Assert.InRange(errors, 0, 0.03 * runs.Sum(run => run.Parents.Sum(own => own.Length)));
    }

    [Fact]
    public void A_limit_on_parents_that_the_truth_keeps_costs_nothing()
    {
        var (data, parents) = Dense(30, 3, 2000, 1);
        var limited = ScoreSearch.Learn(data, Linear with { MaxParents = parents.Max(own => own.Length) });
        Assert.InRange(WrongPairs(limited, parents), 0, 3);
    }

    [Fact]
    public void The_flexible_score_finds_a_dense_network_too()
    {
        var (data, parents) = Dense(25, 4, 1000, 1);
        Assert.InRange(WrongPairs(ScoreSearch.Learn(data, new() { Robust = true }), parents), 0, 3);
    }

    [Theory]
    [MemberData(nameof(Seeds), 30, MemberType = typeof(Tables))]
    public void No_parent_that_its_order_allows_would_gain_by_coming_or_going(int seed)
    {
        var variables = Dense(12, 3, 200, seed).Data.VariablesByName();
        var (order, parents) = Search(variables, seed, 1 << 20);
        double Plain(int node, IEnumerable<int> given) =>
            PlainScore.NormalBic(variables[node], [.. given.Select(parent => variables[parent])]) - given.Count();
        foreach (var (rank, node) in order.Index())
        {
            Assert.Empty(parents[node].Except(order[..rank]));
            var toggled = order[..rank]
                .Select(other => parents[node].Contains(other) ? parents[node].Except([other]) : parents[node].Append(other));
            Assert.All(toggled, given => Assert.True(Plain(node, given) < Plain(node, parents[node]) + 0.01));
        }

        // What is remembered only saves time.
        Assert.Equal(parents, Search(variables, seed, 0).Parents);
    }

    [Theory]
    [MemberData(nameof(Seeds), 40, MemberType = typeof(Tables))]
    public void Knowledge_and_the_limit_on_parents_hold(int seed)
    {
        var random = new Random(seed);
        var data = Dense(10, 3, 300, seed).Data;
        double Blanked(double value) => seed % 4 == 0 && random.Next(10) == 0 ? double.NaN : value;
        data = Simulation.Numbers([.. data.Variables.Select(each => Array.ConvertAll(each.Measurements, Blanked))]);
        var names = data.Names().Shuffle(random);
        var limit = random.Pick(2, 4, 100, 100);
        var graph = ScoreSearch.Learn(
            data,
            Linear with
            {
                Score = seed % 5 == 0 ? null : ScoreKind.Bic,
                MaxParents = limit,
                Required = [new(names[0], names[1], EdgeKind.Directed), new(names[1], names[2], EdgeKind.Undirected)],
                Forbidden = [new(names[3], names[4], EdgeKind.Undirected)],
                Tier = [names[5..7], names[7..]],
            }
        );
        var arrows = graph.Edges.Where(edge => edge.Kind == EdgeKind.Directed).ToList();
        bool Joins(int one, int other) =>
            graph.Edges.Any(edge => new[] { edge.From, edge.To }.Intersect([names[one], names[other]]).Count() == 2);
        Assert.Contains(arrows, edge => (edge.From, edge.To) == (names[0], names[1]));
        Assert.Equal((true, false), (Joins(1, 2), Joins(3, 4)));
        Assert.DoesNotContain(arrows, edge => names.IndexOf(edge.From) >= 7 && names.IndexOf(edge.To) is 5 or 6);
        Assert.All(arrows.CountBy(edge => edge.To), node => Assert.InRange(node.Value, 0, limit));
    }

    [Theory]
    [MemberData(nameof(Seeds), 40, MemberType = typeof(Tables))]
    public void The_order_of_rows_and_columns_and_the_threads_change_nothing(int seed)
    {
        var random = new Random(seed);
        var data = seed % 2 == 0 ? RandomData.Continuous(random) : Dense(15, 3, 100, seed).Data;
        var first = ScoreSearch.Learn(data, Linear with { Threads = 1 });
        var second = ScoreSearch.Learn(RandomData.Shuffled(data, random), Linear with { Threads = 2 });
        Assert.Equal((first.EdgeText(), first.Score), (second.EdgeText(), second.Score));
    }

    [Fact]
    public void A_limit_on_parents_that_is_given_wins_and_a_time_limit_leaves_a_graph()
    {
        var data = Dense(30, 4, 300, 1).Data;
        int LimitOf(ScoreSettings settings) => settings.For(data).MaxParents;
        Assert.Equal(
            [12, 100, 24, 12],
            new[] { new(), Linear, Linear with { Score = null }, Linear with { MaxParents = 12 } }.Select(LimitOf)
        );
        Assert.All(new[] { Linear, Linear with { Score = null } }, settings =>
        {
            var graph = ScoreSearch.Learn(data, settings with { TimeLimit = TimeSpan.FromTicks(1) });
            Assert.True(graph.TimedOut && graph.Edges.Count > 30);
        });
    }

    private static (int[] Order, int[][] Parents) Search(BnVariable[] variables, int seed, long cacheBytes)
    {
        var objective = new FilledScore(new LinearScore(variables), null, Points.Of(1)).CreateObjective(default);
        var knowledge = new ScoreSettings().KnowledgeOf(Data.NameIndex.Of(new BnDataset("dense", variables)));
        var search = new InsertionSearch(objective, knowledge, new SearchLimits(variables.Length, 100, seed, cacheBytes), default);
        search.Begin(Enumerable.Range(0, variables.Length).Shuffle(new Random(seed)));
        search.Run(1);
        return search.Best();
    }

    /// <summary>The pairs that are joined in only one of the graphs, or by an arrow against the true one.</summary>
    private static int WrongPairs(BnGraph graph, int[][] parents)
    {
        var truth = parents
            .SelectMany((own, node) => own.Select(parent => (Simulation.NameOf(parent), Simulation.NameOf(node))))
            .ToHashSet();
        var right = graph.Edges.Count(edge =>
            truth.Contains((edge.From, edge.To)) || (edge.Kind != EdgeKind.Directed && truth.Contains((edge.To, edge.From)))
        );
        return Math.Max(truth.Count, graph.Edges.Count) - right;
    }

    private static (BnDataset Data, int[][] Parents) Dense(int count, int parentsEach, int rows, int seed)
    {
        var random = new Random(seed);
        double[][] columns = new double[count][];
        int[][] parents = new int[count][];
        int[] order = Enumerable.Range(0, count).Shuffle(random);
        foreach (var (rank, node) in order.Index())
        {
            parents[node] = [.. order[..rank].Where(_ => random.NextDouble() < 2.0 * parentsEach / (count - 1))];
            var weights = Array.ConvertAll(parents[node], _ => random.Pick(-1, 1) * (0.25 + (0.75 * random.NextDouble())));
            columns[node] = Simulation.Column(rows, row =>
                random.NextNormal() + parents[node].Zip(weights, (parent, weight) => weight * columns[parent][row]).Sum()
            );
        }

        return (Simulation.Numbers(columns), parents);
    }
}
