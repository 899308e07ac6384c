using FastBns.Graphs;
using static FastBns.Tests.Tables;

namespace FastBns.Tests;

public class DagTests
{
    public static TheoryData<int> Graphs => Seeds(10);

    [Theory]
    [MemberData(nameof(Graphs))]
    public void Compelled_arrows_are_those_that_meeks_rules_give(int seed)
    {
        var random = new Random(seed);
        for (var trial = 0; trial < 200; trial++)
        {
            var parents = RandomDag(random);
            string[] names = [.. parents.Select((_, node) => $"N{node}")];
            Assert.Equal(
                new BnGraph("", names, BnGraph.EdgesOf(Equivalence.CpdagOf(parents), names)).EdgeText(),
                new BnGraph("", names, BnGraph.CpdagEdgesOf(parents, names)).EdgeText()
            );
        }
    }

    [Theory]
    [MemberData(nameof(Graphs))]
    public void A_cycle_is_found_exactly_when_an_arrow_closes_one(int seed)
    {
        var random = new Random(seed);
        for (var trial = 0; trial < 200; trial++)
        {
            var parents = RandomDag(random);
            var (from, to) = (random.Next(parents.Length), random.Next(parents.Length));
            var closes = from == to || Pdag.FromParents(parents).WouldCloseCycle(from, to);
            parents[to] = [.. parents[to].Union([from])];
            var cycle = Dag.FindCycle(parents);
            Assert.Equal(closes, cycle.Count > 0);
            Assert.All(cycle.Index(), step => Assert.Contains(step.Item, parents[cycle[(step.Index + 1) % cycle.Count]]));
        }
    }

    private static int[][] RandomDag(Random random)
    {
        int[] ranks = [.. Enumerable.Range(0, random.Next(2, 12))];
        random.Shuffle(ranks);
        var density = random.NextDouble();
        int[] ParentsAt(int rank) =>
            [.. Enumerable.Range(0, ranks.Length).Where(node => ranks[node] < rank && random.NextDouble() < density)];
        return Array.ConvertAll(ranks, ParentsAt);
    }
}
