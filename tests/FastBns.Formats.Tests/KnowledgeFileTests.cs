using FastBns.Data;
using FastBns.Formats.Graphs;
using static FastBns.Tests.Tables;

namespace FastBns.Tests;

public class KnowledgeFileTests : Scratch
{
    private static readonly NameIndex Names = new(["A", "B", "C1", "C2", "D e"]);

    public static TheoryData<string> RealFiles => [.. SharedFiles.Names("data/real", "*.knowledge.txt")];

    [Theory]
    [InlineData("/knowledge\r\naddtemporal\r\n\r\n2  b\r\n1 A // first\r\n3\r\n\r\nforbiddirect\r\n\r\nrequiredirect", "A / B", "", "")]
    [InlineData("addtemporal\n0 *\n1 C2 D.e", "A B C1 / C2 D e", "", "")]
    [InlineData("addtemporal\n1* A B\nrequiredirect\nA B", "A B", "B->A", "A->B")]
    [InlineData("addtemporal\n1- A\n2 B\n3 C*", "A / B / C1 C2", "A->C1 A->C2", "")]
    [InlineData("forbiddirect\nA\tB\nC* C*\nrequiredirect\nB D.e", "", "A->B C1->C2 C2->C1", "B->D e")]
    [InlineData("forbiddengroup\nA B\nC1\nrequiredgroup\nC2\nA B", "", "A->C1 B->C1", "C2->A C2->B")]
    public void Each_section_has_its_meaning(string text, string tiers, string forbidden, string required)
    {
        var knowledge = KnowledgeReader.Read(Save(text), Names, Assert.Fail);
        Assert.Equal(
            (tiers, forbidden, required),
            (
                string.Join(" / ", knowledge.Tiers.Select(tier => string.Join(' ', tier))),
                string.Join(' ', knowledge.Forbidden),
                string.Join(' ', knowledge.Required)
            )
        );
    }

    [Theory]
    [InlineData("/knowledge\nrequiredirect\nA Bee", "UnknownVariable", "line 3: the data has no variable 'Bee'. Did you mean 'B'?")]
    [InlineData("addtemporal\n1 X\n2 Y", "UnknownVariable", "the data has none of 'X', 'Y'")]
    [InlineData("addtemporal\nA B", "InvalidKnowledge", "line 2: a tier begins with its number")]
    [InlineData("requiredirect\nA B C1", "InvalidKnowledge", "line 2: an arrow needs two names")]
    [InlineData("forbiddengroup\nA B", "InvalidKnowledge", "two lines")]
    [InlineData("From,To\nA,B", "InvalidKnowledge", "line 1: expected addtemporal")]
    [InlineData("", "InvalidKnowledge", "expected addtemporal")]
    public void A_fault_is_named_with_its_line(string text, string errorId, string words) =>
        Assert.Contains(words, Refuses(errorId, () => KnowledgeReader.Read(Save(text), Names, Assert.Fail)).Message);

    [Fact]
    public void A_column_that_the_data_lacks_is_left_out_with_a_warning()
    {
        List<string> warnings = [];
        var knowledge = KnowledgeReader.Read(Save("addtemporal\n1 Id A\n2 B\nforbiddirect\nBee A"), Names, warnings.Add);
        Assert.Equal([["A"], ["B"]], knowledge.Tiers);
        Assert.Empty(knowledge.Forbidden);
        Assert.Contains("'Id', 'Bee' was left out", Assert.Single(warnings));
    }

    [SharedTheory]
    [MemberData(nameof(RealFiles))]
    public void A_graph_learned_with_a_real_file_obeys_it(string name)
    {
        var data = ReadFile(SharedFiles.PathOf($"data/real/{name.Split('.')[0]}.tsv.gz"), new() { MissingValue = ["*"] });
        var knowledge = KnowledgeReader.Read(SharedFiles.PathOf($"data/real/{name}"), NameIndex.Of(data), _ => { });
        var graph = PcStable.Learn(data, new() { Tier = knowledge.Tiers, Required = knowledge.Required, Forbidden = knowledge.Forbidden });
        int TierOf(string node) => knowledge.Tiers.ToList().FindIndex(tier => tier.Contains(node));
        var across = graph.Edges.Where(edge => Math.Min(TierOf(edge.From), TierOf(edge.To)) >= 0 && TierOf(edge.From) != TierOf(edge.To));
        Assert.NotEmpty(across);
        Assert.All(across, edge => Assert.True(edge.Kind == EdgeKind.Directed && TierOf(edge.From) < TierOf(edge.To), $"{edge}"));
        Assert.All(knowledge.Required, arrow => Assert.Contains(graph.Edges, edge => edge.Equals($"{arrow}")));
    }
}
