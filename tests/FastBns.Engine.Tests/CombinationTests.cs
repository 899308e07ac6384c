using FastBns.Counting;
using FastBns.Tests.Reference;

namespace FastBns.Tests;

public class CombinationTests
{
    [Theory]
    [InlineData(1, 1)]
    [InlineData(7, 3)]
    [InlineData(9, 9)]
    [InlineData(12, 5)]
    public void Ranks_and_steps_give_the_subsets_in_lexicographic_order(int items, int size)
    {
        var combinations = new Combinations(items, size);
        var expected = PlainPc.Subsets([.. Enumerable.Range(0, items)], size).ToArray();
        int[] stepped = [.. expected[0]],
            unranked = new int[size];
        Assert.Equal(expected.Length, combinations.Count(items, size));
        foreach (var (rank, subset) in expected.Index())
        {
            combinations.Unrank(items, rank, unranked);
            Assert.Equal(subset, unranked);
            Assert.Equal(subset, stepped);
            Assert.Equal(rank < expected.Length - 1, Combinations.Advance(items, stepped));
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1L << 40)]
    [InlineData(Combinations.Limit - 2)]
    public void Ranks_stay_right_where_the_count_exceeds_a_long(long rank)
    {
        var combinations = new Combinations(1000, 30);
        int[] subset = new int[30],
            next = new int[30];
        combinations.Unrank(1000, rank, subset);
        combinations.Unrank(1000, rank + 1, next);
        Assert.Equal(Combinations.Limit, combinations.Count(1000, 30));
        Assert.True(Combinations.Advance(1000, subset));
        Assert.Equal(next, subset);
    }
}
