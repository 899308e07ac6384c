using FastBns.Learning;
using static FastBns.Tests.Tables;

namespace FastBns.Tests;

/// <summary>The classic method beside pcalg 2.7-12: fci with gaussCItest, alpha 0.01 and no selection bias, on the same tables.</summary>
public sealed class FciPeerTests
{
    // Where tests contradict each other, pcalg's marks follow the order of its rules, and may not be ancestral. These tables lead to no
    // such difference. Between them, Possible-D-Sep removes eight edges, and Zhang's rules 1, 2, 4 and 9 apply.
    [Theory]
    [InlineData(
        6,
        "V0 o-o V1, V0 o-> V5, V2 o-> V3, V2 o-> V5, V3 <-> V4",
        "V3 <-> V8, V4 <-> V9, V5 <-o V6, V7 o-> V8, V8 <-> V9"
    )]
    [InlineData(
        18,
        "V0 o-> V7, V0 o-> V8, V1 <-> V2, V1 <-> V4, V1 -> V8, V2 <-o V3",
        "V2 -> V4, V3 o-o V5, V5 o-o V6, V6 o-> V7, V7 -> V9"
    )]
    [InlineData(
        21,
        "V0 o-> V4, V1 o-o V2, V1 o-o V3, V2 o-> V4, V2 o-o V5",
        "V2 o-o V8, V4 -> V6, V5 -> V6, V7 o-o V9"
    )]
    [InlineData(
        24,
        "V0 -> V1, V0 -> V2, V0 <-> V5, V0 -> V6, V0 <-> V9, V1 <-> V8",
        "V2 <-> V4, V3 o-> V4, V3 o-o V7, V5 <-> V8, V5 -> V9, V6 <-> V9"
    )]
    [InlineData(
        40,
        "V0 <- V3, V0 <-> V5, V0 -> V7, V1 o-o V2, V1 o-> V5, V2 o-> V4, V3 -> V4",
        "V3 <-> V6, V3 <-> V8, V5 <-> V7, V5 <-> V8, V6 -> V8, V6 <-o V9"
    )]
    [InlineData(
        51,
        "V0 -> V1, V0 <-> V2, V0 -> V3, V0 <-o V9, V1 <-> V2, V1 -> V5",
        "V2 -> V7, V2 <-> V8, V3 <-> V8, V4 o-> V5, V4 o-o V6"
    )]
    [InlineData(
        84,
        "V0 o-o V1, V0 o-> V3, V0 o-> V6, V1 o-o V4, V1 o-o V8, V1 o-o V9",
        "V2 <-> V3, V2 <-> V5, V2 -> V6, V3 -> V5, V3 -> V7, V4 -> V7"
    )]
    public void The_classic_method_finds_the_PAG_of_pcalg(int seed, params string[] lines)
    {
        var learner = new FciLearner(new PcLearner(FciLearner.ClassicDefaults(isRobust: false)));
        var theirs = Typed([.. lines.SelectMany(line => line.Split(", "))]);
        Assert.Equal(theirs.EdgeText(), learner.LearnRows(Table(seed), new RunOptions()).EdgeText());
    }

    /// <summary>Ten measurements, each with one or two earlier ones as causes. Three hidden nodes cause up to two each.</summary>
    private static BnDataset Table(int seed)
    {
        const int Rows = 1000, Hidden = 3, Observed = 10;
        var random = new Random(seed);
        double[] Noise() => [.. Enumerable.Range(0, Rows).Select(_ => random.NextDouble() - random.NextDouble())];
        void Add(double[] cause, double[] effect)
        {
            var weight = (0.4 + (0.5 * random.NextDouble())) * (random.Next(2) == 0 ? 1 : -1);
            for (var row = 0; row < Rows; row++)
            {
                effect[row] += weight * cause[row];
            }
        }

        double[][] columns = [.. Enumerable.Range(0, Observed).Select(_ => Noise())];
        for (var hidden = 0; hidden < Hidden; hidden++)
        {
            var cause = Noise();
            Add(cause, columns[random.Next(Observed)]);
            Add(cause, columns[random.Next(Observed)]);
        }

        for (var node = 1; node < Observed; node++)
        {
            for (var left = random.Next(1, 3); left > 0; left--)
            {
                Add(columns[random.Next(node)], columns[node]);
            }
        }

        return new BnDataset("hidden", columns.Select((values, node) => BnVariable.FromNumbers($"V{node}", values)));
    }
}
