using FastBns.Formats.Files;
using FastBns.Formats.Networks;
using FastBns.Networks;
using static FastBns.Tests.Tables;

namespace FastBns.Tests;

public class BifTests : Scratch
{
    private const string Variables = """
        variable A { type discrete [ 2 ] { a0, a1 }; }
        variable B { type discrete [ 3 ] { b0, b1, b2 }; }
        variable C { type discrete [ 2 ] { c0, c1 }; }
        probability ( A ) { table 0.5, 0.5; }
        probability ( B ) { table 0.2, 0.3, 0.5; }

        """;

    public static TheoryData<string> Networks => [.. SharedFiles.Names("networks", "*.bif.gz")];

    [Theory]
    [InlineData(
        "probability ( C | A, B ) { (a0, b0) 0.1, 0.9; (a1, b2) 0.6, 0.4; (a0, b1) 0.2, 0.8; (a0, b2) 0.2, 0.8; (a1, b0) 0.2, 0.8; (a1, b1) 0.2, 0.8; }"
    )]
    [InlineData("probability ( C | A, B ) { table 0.1, 0.2, 0.2, 0.2, 0.2, 0.6, 0.9, 0.8, 0.8, 0.8, 0.8, 0.4; }")]
    [InlineData("probability ( C | A, B ) { (a0, b0) 0.1, 0.9; default 0.2, 0.8; (a1, b2) 6e-1, .4; }")]
    [InlineData(
        "probability ( \"C\" \"A\" \"B\" ) { //3 variables\n property \"note; with } marks\" ; property position = (1, 2) ;\n table 0.1 0.2 0.2 0.2 0.2 0.6 /* half */ 0.9 0.8 0.8 0.8 0.8 0.4 ; }"
    )]
    public void The_forms_that_tools_write_give_the_same_table(string block)
    {
        var network = NetworkFiles.Read(Save($"// by a tool\r\nnetwork \"My net\" {{ property software x; }}\r\n{block}\n{Variables}"));
        Assert.Equal("My net", network.Name);
        Assert.Equal(["A", "B"], network.Nodes[2].Parents);
        Assert.Equal([0.1, 0.9, 0.2, 0.8, 0.2, 0.8, 0.2, 0.8, 0.2, 0.8, 0.6, 0.4], network.Nodes[2].Probabilities);
    }

    [Theory]
    [InlineData("probability ( C | A ) {\n(a0) 0.5, 0.5; }", "line 6: 'C' has no probabilities for (a1)")]
    [InlineData("probability ( C | A ) {\n(a9) 0.5, 0.5; }", "line 7: 'a9' is not a level of 'A'")]
    [InlineData("probability ( C | A ) {\n(a0) 0.5, 0.5;\n(a0) 0.5, 0.5; }", "line 8: 'C' is given twice")]
    [InlineData("probability ( C ) {\n\ntable 0.5, 0.2; }", "line 8: the probabilities of 'C' sum to 0.7")]
    [InlineData("probability ( C ) { table 1; }", "line 6: 'C' needs 2 probabilities")]
    [InlineData("probability ( C ) { table 0.5, half; }", "line 6: expected a probability")]
    [InlineData("probability ( C | AA ) { default 0.5, 0.5; }", "line 6: 'AA' is not declared. Did you mean 'A'?")]
    [InlineData("", "line 3: 'C' has no probability block")]
    [InlineData("probability ( C ) { table 0.5, 0.5;", "found the end of the file")]
    [InlineData("\n/* open", "line 7: a comment")]
    [InlineData("variable D { type discrete [ 3 ] { x, y }; }", "line 6: 'D' should have 3 levels")]
    [InlineData(
        "variable D { type discrete [ 1 ] { x }; } probability ( D | C ) { default 1; }\nprobability ( C | D ) { default 0.5 0.5; }",
        "line 7: there is a cycle among 'C', 'D'"
    )]
    public void A_fault_is_reported_with_its_line(string rest, string words) =>
        Assert.Contains(words, Refuses("InvalidBif", () => NetworkFiles.Read(Save(Variables + rest))).Message);

    [SharedTheory]
    [MemberData(nameof(Networks))]
    public void Every_published_network_reads_samples_and_survives_a_round_trip(string file)
    {
        var network = NetworkFiles.Read(SharedFiles.PathOf($"networks/{file}"));
        Assert.Equal(network.Nodes.Count, Sampler.Draw(network, 50, 1).Variables.Count);
        AssertRoundTrip(network);
    }

    [Fact]
    public void Any_name_survives_a_round_trip()
    {
        string[] names = ["</script>", "a\"b\\", "=1+1", "end", "温度", "M. Work", "table", "[1, 2]", "_x0041_", "a//b", "😀"];
        AssertRoundTrip(
            new BnNetwork(
                "odd names",
                names.Select(
                    (name, i) =>
                        new BnNetworkNode(
                            name,
                            names,
                            i == 0 ? [] : [names[i - 1]],
                            [.. Enumerable.Repeat(1.0 / names.Length, names.Length * (i == 0 ? 1 : names.Length))]
                        )
                )
            )
        );
    }

    private void AssertRoundTrip(BnNetwork network)
    {
        var path = Path.Combine(Folder, "copy.bif.gz");
        OutputFile.WriteText(path, output => BifWriter.Write(network, output));
        var copy = NetworkFiles.Read(path);
        Assert.Equal(network.Name, copy.Name);
        Assert.Equal(
            network.Nodes.SelectMany(node => node.Levels.Concat(node.Parents).Append(node.Name)),
            copy.Nodes.SelectMany(node => node.Levels.Concat(node.Parents).Append(node.Name))
        );
        Assert.True(network.Nodes.SelectMany(node => node.Table).SequenceEqual(copy.Nodes.SelectMany(node => node.Table)));
    }
}
