using FastBns.Data;
using FastBns.Screening;
using FastBns.Tests.Reference;

namespace FastBns.Tests;

[Trait("Category", "Vector")]
public class SortedRowsTests
{
    [Theory]
    [MemberData(nameof(Tables.Seeds), 24, MemberType = typeof(Tables))]
    public void Each_set_keeps_just_the_strata_in_which_X_varies_with_their_cells(int seed)
    {
        var random = new Random(seed);
        var rowCount = seed == 1 ? ushort.MaxValue : random.Pick(1, 63, 64, 128, 700, 3000);
        DiscreteColumn[] columns = [.. Enumerable.Range(0, 5).Select(_ => Column(random, rowCount))];
        var (x, neighbours, depth) = (columns[0], columns[1..], random.Next(1, 4));
        var sorted = new SortedRows(rowCount);
        sorted.Reset(x, neighbours, depth);
        foreach (var subset in PlainPc.Subsets([0, 1, 2, 3], depth))
        {
            sorted.MoveTo(subset);
            DiscreteColumn[] given = [.. subset.Select(position => neighbours[position])];
            var expected = Enumerable
                .Range(0, rowCount)
                .Where(row => given.Append(x).All(column => column[row] < column.LevelCount))
                .GroupBy(row => given.Aggregate(0, (key, column) => (key * column.LevelCount) + column[row]))
                .Select(stratum => stratum.GroupBy(row => x[row]).OrderBy(cell => cell.Key).Select(cell => string.Join(' ', cell)).ToList())
                .Where(cells => cells.Count > 1)
                .Select(cells => string.Join(',', cells));
            Assert.Equal(expected.Order(StringComparer.Ordinal), StrataOf(sorted.Top).Order(StringComparer.Ordinal));
        }
    }

    /// <summary>Skewed, so that some strata span many words of bits and a level is absent from many in a row.</summary>
    private static DiscreteColumn Column(Random random, int rowCount)
    {
        var (levels, skew, gaps) = (random.Pick(1, 2, 3, 4, 5, 9, 20), random.Pick(1, 4, 200), random.Pick(0, 0, 0.1));
        int Code(int row) => random.NextDouble() < gaps ? levels : (int)(levels * Math.Pow(random.NextDouble(), skew));
        return DiscreteColumn.Create(rowCount, levels, Code);
    }

    private static string[] StrataOf(GroupedRows rows)
    {
        char Before(int place) =>
            (rows.Starts[place / 64].Strata >> place & 1) == 1 ? ';'
            : (rows.Starts[place / 64].Cells >> place & 1) == 1 ? ','
            : ' ';
        var text = string.Concat(Enumerable.Range(0, rows.Count).Select(place => $"{Before(place)}{rows.Rows[place]}"));
        return text.Split(';')[1..];
    }
}
