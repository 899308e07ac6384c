using FastBns.Independence;
using FastBns.Learning;
using FastBns.Mixed;
using FastBns.Tests.Reference;
using static FastBns.Tests.Tables;

namespace FastBns.Tests;

/// <summary>Tests with gaps are decided from the whole table's products where that is sure.</summary>
[Trait("Category", "Vector")]
public sealed class GapEstimateTests
{
    [Theory]
    [MemberData(nameof(Seeds), 60, MemberType = typeof(Tables))]
    public void A_verdict_is_that_of_the_complete_rows_even_at_the_edge_of_significance(int seed)
    {
        var random = new Random(seed);
        var test = seed % 2 == 0 ? IndependenceTest.Mixed : IndependenceTest.FisherZ;
        var variables = Awkward(random, hasCategories: test == IndependenceTest.Mixed);
        ITester TesterAt(double alpha) =>
            Models.Create(variables, new(test, Alpha: alpha), new() { CacheBytes = seed % 3 == 0 ? 0 : 1 << 24 }).CreateTester();
        var usual = TesterAt(0.05);
        for (var round = 0; round < 30; round++)
        {
            var all = Enumerable.Range(0, variables.Length).Shuffle(random)[..random.Next(2, 6)];
            usual.SelectPair(all[0], all[1]);
            var measured = usual.Measure(all.AsSpan(2));
            Assert.Equal(measured.Verdict, usual.Decide(all.AsSpan(2)));
            if (round < 4 && measured.PValue is > 1e-6 and < 0.9)
            {
                var close = TesterAt(measured.PValue * (1 + random.Pick(-1e-4, -1e-9, 0, 1e-9, 1e-4)));
                close.SelectPair(all[0], all[1]);
                Assert.Equal(close.Measure(all.AsSpan(2)).Verdict, close.Decide(all.AsSpan(2)));
            }
        }
    }

    [Theory]
    [MemberData(nameof(Seeds), 30, MemberType = typeof(Tables))]
    public void The_sums_are_those_of_the_complete_rows(int seed)
    {
        var random = new Random(seed);
        var variables = Awkward(random, hasCategories: true);
        var table = new GappyTable([.. variables.Select((each, key) => new MixedColumn(each, key))], variables[0].Length, seed % 2 << 24);
        var sums = new CompleteSums(table);
        var found = 0;
        for (var round = 0; round < 20; round++)
        {
            var measurements = Enumerable.Range(0, variables.Length).Where(i => variables[i].Measurements is not null).Shuffle(random)[..3];
            var category = Enumerable.Range(0, variables.Length).Where(i => variables[i].Measurements is null).Shuffle(random)[0];
            if (!sums.TryFind(measurements.AsSpan(1), [category, measurements[0]]))
            {
                continue;
            }

            found++;
            var rows = Enumerable
                .Range(0, table.RowCount)
                .Where(row => !measurements.Append(category).Any(i => variables[i].IsMissing(row)))
                .ToArray();
            double At(int place, int row) => table.Terms[measurements[place]].Values[row];
            var inLast = rows.Where(row => variables[category].Codes[row] == sums.Counts.Length - 1).ToArray();
            Assert.Equal((rows.Length, inLast.Length), (sums.RowCount, (int)sums.Counts[^1]));
            Assert.Equal(inLast.Sum(row => At(2, row)), sums.Sums[^1], 1e-12);
            Assert.Equal(rows.Sum(row => At(2, row) * At(0, row)), sums.Products[6], 1e-12);
            Assert.Equal(rows.Sum(row => At(1, row) * At(1, row)), sums.Products[4], 1e-12);
        }

        Assert.NotEqual(0, found);
    }

    /// <summary>Few or many gaps, a total, a near copy, a large offset, and a wild value that only some sets keep.</summary>
    private static BnVariable[] Awkward(Random random, bool hasCategories)
    {
        var rows = random.Pick(30, 300, 2500);
        var columns = Enumerable.Range(0, 10).Select(_ => Simulation.Column(rows, _ => random.NextNormal())).ToArray();
        columns[1] = Simulation.Column(rows, row => columns[1][row] + (2 * columns[0][row] / Math.Sqrt(rows)));
        columns[2] = Simulation.Column(rows, row => columns[0][row] + columns[1][row]);
        columns[3] = Simulation.Column(rows, row => columns[0][row] + (random.Pick(1e-5, 1e-2) * columns[3][row]));
        columns[4] = Simulation.Column(rows, row => 1e9 + columns[4][row]);
        columns[5][random.Next(rows)] = 1e8;
        columns[9] = columns[random.Pick(0, 8)];
        var share = random.Pick(0.02, 0.06, 0.2);
        foreach (var column in Enumerable.Range(0, 10).Shuffle(random).Take(8))
        {
            columns[column] =
            [
                .. columns[column].Select((value, row) => row == column || random.NextDouble() < share ? double.NaN : value),
            ];
        }

        return (hasCategories ? Simulation.MixedTable(columns, column => column >= 7) : Simulation.Numbers(columns)).VariablesByName();
    }
}
