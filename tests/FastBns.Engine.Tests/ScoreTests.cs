using FastBns.Counting;
using FastBns.Data;
using FastBns.Scoring;
using FastBns.Tests.Reference;
using static FastBns.Tests.Tables;

namespace FastBns.Tests;

[Trait("Category", "Vector")]
public class ScoreTests
{
    public static TheoryData<int> Cases => Seeds(60);

    [Theory]
    [MemberData(nameof(Cases))]
    public void Every_kernel_gives_the_textbook_score_of_categories(int seed)
    {
        var random = new Random(seed);
        var variables = RandomData.Categorical(random).WithoutGaps().VariablesByName();
        var sampleSize = random.Pick<double?>(null, 1, 10);
        int[] order = [.. Enumerable.Range(0, variables.Length).Shuffle(random)];
        var (node, parents) = (order[0], order[1..random.Next(1, Math.Min(5, order.Length))]);
        var candidates = order[(parents.Length + 1)..];
        double Plain(int[] given) =>
            sampleSize is { } size
                ? PlainScore.BDeu(variables[node], [.. given.Select(i => variables[i])], size)
                : PlainScore.Bic(variables[node], [.. given.Select(i => variables[i])]);
        foreach (var kernel in new Kernel?[] { null, Kernel.Bitmap, Kernel.Partition })
        {
            var scorer = new CategoricalScore([.. variables.Select(each => each.Codes)], sampleSize, new() { ForcedKernel = kernel })
                .CreateScorer();
            var own = scorer.Score(node, parents);
            Assert.Equal(Plain(parents), Points.ToNats(own), 0.01);
            long[] all = new long[candidates.Length],
                bounded = new long[candidates.Length];
            scorer.ScoreEach(node, parents, candidates, all, Points.Impossible);
            scorer.ScoreEach(node, parents, candidates, bounded, own);
            foreach (var (i, candidate) in candidates.Index().Where(each => Plain([.. parents, each.Item]) > -1e9))
            {
                Assert.Equal(Plain([.. parents, candidate]), Points.ToNats(all[i]), 0.01);
                Assert.Equal(scorer.Score(node, [candidate, .. parents]), all[i]);
                Assert.Equal(Math.Max(own, all[i]), Math.Max(own, bounded[i]));
            }
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Measurements_score_as_a_regression(int seed)
    {
        var random = new Random(seed);
        var variables = (seed % 2 == 0 ? RandomData.Mixed(random) : RandomData.Continuous(random)).VariablesByName();
        variables =
        [
            .. variables.Where(each => each.MissingCount == 0),
            BnVariable.FromNumbers("noise", Noise(variables[0].Length, random)),
        ];
        var node = Array.FindIndex(variables, each => each.Measurements is not null);
        int[] parents = [.. Enumerable.Range(0, variables.Length).Where(other => other != node).Shuffle(random).Take(random.Next(3))];
        var scorer = new MixedScore(variables, 1, new()).CreateScorer();
        Assert.Equal(
            PlainScore.NormalBic(variables[node], [.. parents.Select(i => variables[i])]) - PlainScore.NormalBic(variables[node], []),
            Points.ToNats(scorer.Score(node, parents) - scorer.Score(node, [])),
            0.001
        );
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void One_fit_gives_the_scores_with_a_parent_more_or_less(int seed)
    {
        var random = new Random(seed);
        var rows = random.Pick(12, 200);
        var columns = Enumerable.Range(0, 9).Select(_ => Simulation.Column(rows, _ => random.NextNormal())).ToArray();
        columns[1] = Simulation.Column(rows, row => columns[0][row] + columns[1][row]);
        columns[2] = Simulation.Column(rows, row => columns[0][row] - columns[1][row]);
        columns[3] = seed % 5 == 0 ? new double[rows] : columns[3];
        var isLinear = seed % 2 == 0;
        var variables = (isLinear ? Simulation.Numbers(columns) : Simulation.MixedTable(columns, column => column > 5)).VariablesByName();
        var plain = new MixedScore(variables, 1, new()).CreateScorer();
        var quick = (isLinear ? new LinearScore(variables) : (ILocalScore)new MixedScore(variables, 1, new())).CreateScorer();
        for (var round = 0; round < 20; round++)
        {
            var order = Enumerable.Range(0, 9).Shuffle(random);
            var (node, parents) = (order[0], order[1..random.Next(1, 6)]);
            var candidates = order[(parents.Length + 1)..random.Next(7, 10)];
            double Expected(int[] given, long floor) => Points.ToNats(Math.Max(floor, plain.Score(node, given)));
            var own = quick.Score(node, parents);
            Assert.Equal(Expected(parents, long.MinValue), Points.ToNats(own), 1e-4);
            var scores = new long[candidates.Length];
            var floor = Math.Max(Points.Impossible / 2, random.Pick(own, Points.Impossible));
            quick.ScoreEach(node, parents, candidates, scores, floor);
            Assert.All(candidates, (each, i) =>
                Assert.Equal(Expected([.. parents, each], floor), Points.ToNats(Math.Max(floor, scores[i])), 1e-4)
            );
            scores = new long[parents.Length];
            if (quick.TryScoreWithoutEach(node, parents, scores))
            {
                Assert.All(parents, (each, i) =>
                    Assert.Equal(Expected([.. parents.Except([each])], long.MinValue), Points.ToNats(scores[i]), 1e-4)
                );
            }
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Equivalent_DAGs_score_alike(int seed)
    {
        var random = new Random(seed);
        var dataset = RandomData.Any(random);
        var settings = new ScoreSettings { Score = seed % 3 == 0 ? ScoreKind.Bic : null }.For(dataset);
        using var crew = new Scheduling.WorkerCrew(1, default);
        var empty = dataset.Variables.Select(_ => Array.Empty<int>()).ToArray();
        var objective = new ScoreModel(dataset, settings.ScoreOptions, new()).Given(empty, crew).CreateObjective(default);
        int[] order = [.. Enumerable.Range(0, empty.Length).Shuffle(random)];
        var shared = order[2..Math.Min(order.Length, random.Next(2, 4))];
        long Arrow(int from, int to) => objective.Score(from, shared) + objective.Score(to, [from, .. shared]);
        Assert.InRange(Arrow(order[0], order[1]) - Arrow(order[1], order[0]), -Points.Tie, Points.Tie);
    }

    // From bnlearn 5.2.1's score(by.node = TRUE).
    [Theory]
    [InlineData(1.0, -1316.77432073)]
    [InlineData(10.0, -1302.76327381)]
    [InlineData(null, -1336.26647061)]
    public void Categories_score_as_in_bnlearn(double? sampleSize, double expected)
    {
        var alarm = Case("alarm.csv");
        var score = new CategoricalScore(
            [alarm.Column("CO").Codes, alarm.Column("HR").Codes, alarm.Column("STROKEVOLUME").Codes],
            sampleSize,
            new()
        );
        Assert.Equal(expected, Points.ToNats(score.CreateScorer().Score(0, [1, 2])), 1e-4);
    }

    [SharedFact]
    public void Measurements_score_as_in_bnlearn()
    {
        var dataset = Formats.Tables.DatasetReader.Read(SharedFiles.PathOf("data/mixed/gauss200.csv.gz"));
        var score = new FilledScore(new MixedScore(dataset.VariablesByName()[..3], 1, new()), null, 0);
        Assert.Equal(-1425.82768578 - 1425.86587928 - 1432.09282061, score.Of([[], [], [0, 1]], default), 1e-4);
    }

    [Fact]
    public void The_portable_functions_agree_with_the_libraries()
    {
        foreach (var x in Enumerable.Range(-60, 121).Select(power => Math.Pow(1.37, power)))
        {
            Assert.Equal(Math.Log(x), PortableMath.Log(x), 1e-13);
            Assert.Equal(1, PortableMath.Exp(Math.Log(x)) / x, 1e-13);
            var expected = MathNet.Numerics.SpecialFunctions.GammaLn(x);
            Assert.Equal(expected, PortableMath.LogGamma(x), 1e-11 * Math.Max(1, Math.Abs(expected)));
        }
    }

    private static double[] Noise(int rows, Random random) => [.. Enumerable.Range(0, rows).Select(_ => random.NextDouble())];
}
