using FastBns.Gaussian;
using FastBns.Tests.Reference;

namespace FastBns.Tests;

[Trait("Category", "Vector")]
public sealed class CorrelationInputTests
{
    [Fact]
    public void Rows_with_ties_and_gaps_are_in_the_order_of_a_plain_sort()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 300; trial++)
        {
            var (rows, levels) = (random.Next(80), random.Pick(1, 3, 1000));
            double Cell() => random.Next(8) == 0 ? double.NaN : random.Next(levels) - 1;
            double[][] columns = [.. Enumerable.Range(0, 3).Select(_ => Enumerable.Range(0, rows).Select(_ => Cell()).ToArray())];
            var order = Enumerable.Range(0, rows).OrderBy(row => (columns[0][row], columns[1][row], columns[2][row]));
            Assert.Equal(columns.Select(column => order.Select(row => column[row]).ToArray()), SortedRows.Of(columns));
        }
    }

    [Fact]
    public void A_normalized_column_has_the_digits_of_plain_arithmetic()
    {
        var random = new Random(2);
        for (var rows = 2; rows < 70; rows++)
        {
            double[] values = [.. Enumerable.Range(0, rows).Select(_ => (random.NextDouble() - 0.3) * 1000)];
            double[] shifted = [.. values.Select(value => value - values.Min())];
            var mean = shifted.Aggregate((sum, value) => sum + value) / rows;
            double[] centred = [.. shifted.Select(value => value - mean)];
            var length = Math.Sqrt(Correlations.Dot(centred, centred));
            Correlations.Normalize(values);
            Assert.Equal(centred.Select(value => value / length), values);
        }
    }
}
