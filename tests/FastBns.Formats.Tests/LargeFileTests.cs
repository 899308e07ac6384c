using System.Text;
using FastBns.Formats.Files;
using FastBns.Formats.Graphs;
using FastBns.Formats.Networks;
using static FastBns.Tests.Tables;

namespace FastBns.Tests;

/// <summary>Every reader of graphs and networks takes a large file, stops when told to, and refuses what does not fit.</summary>
public class LargeFileTests : Scratch
{
    private static readonly ReadLimits Small = new() { MaxBytes = 6 << 20 };

    public static TheoryData<string> Formats => ["Dot", "Json", "GraphML", "Csv", "Tetrad", "Bif", "XmlBif", "Net", "Xdsl"];

    [Theory]
    [MemberData(nameof(Formats))]
    public void A_long_chain_is_read_or_stopped_or_refused(string format)
    {
        var path = SaveChain(format, 30_000);
        Assert.Equal(29_999, GraphReader.ReadReference(path, Assert.Fail).Edges.Count(edge => edge.Kind == EdgeKind.Directed));
        Assert.ThrowsAny<OperationCanceledException>(() =>
            GraphReader.ReadReference(path, Assert.Fail, new() { Cancellation = new CancellationToken(true) })
        );
        var message = Refuses("TooLarge", () => GraphReader.ReadReference(path, Assert.Fail, Small)).Message;
        Assert.Contains(path, message);
        Assert.Contains("6 MB, a third of the memory", message);
    }

    [Fact]
    public void An_edge_between_two_large_sets_is_refused_before_it_is_spelled_out()
    {
        static string Set(char letter) => $"{{{string.Join(' ', Enumerable.Range(0, 10_000).Select(node => $"{letter}{node}"))}}}";
        var path = Save($"digraph {{\n{Set('a')} -> {Set('b')} }}");
        Assert.Contains(
            "line 2: the 100,000,000 edges of this statement would need more than 341 MB",
            Refuses("TooLarge", () => GraphReader.Read(path, null, Assert.Fail, new() { MaxBytes = 341 << 20 })).Message
        );
    }

    [Fact]
    public void A_packed_file_is_unpacked_only_up_to_the_limit() =>
        Assert.Contains(
            "unpacks to more than 2 MB",
            Refuses("TooLarge", () =>
                NetworkFiles.Read(Save(Gzip(Encoding.ASCII.GetBytes("network n {}" + new string(' ', 3 << 20)))), Small)
            ).Message
        );

    [Fact]
    public void Tables_count_though_their_text_is_short()
    {
        var parents = Enumerable.Range(0, 20).Select(node => $"P{node}").ToArray();
        var path = Save(
            string.Concat(parents.Append("Y").Select(node => $"variable {node} {{ type discrete [ 2 ] {{ a, b }}; }}"))
                + string.Concat(parents.Select(node => $"probability ( {node} ) {{ table 0.5, 0.5; }}"))
                + $"probability ( Y | {string.Join(", ", parents)} ) {{ default 0.5, 0.5; }}"
        );
        Assert.Contains("its tables", Refuses("TooLarge", () => NetworkFiles.Read(path, Small)).Message);
    }

    [Theory]
    [InlineData("digraph { ", "n{0} ", "InvalidGraph", "100,000 nodes")]
    [InlineData("net { } ", "node n{0} {{ states = (\"a\"); }}", "InvalidNetwork", "100,000 variables")]
    public void Too_many_nodes_are_refused_as_they_come(string start, string node, string errorId, string words)
    {
        var text = start + string.Concat(Enumerable.Range(0, 100_002).Select(number => string.Format(null, node, number)));
        Assert.Contains(words, Refuses(errorId, () => GraphReader.ReadReference(Save(text), Assert.Fail)).Message);
    }

    /// <summary>The collider at its head makes every arrow of the CPDAG follow from the one before.</summary>
    private string SaveChain(string format, int length)
    {
        var network = new BnNetwork(
            "chain",
            Enumerable.Range(0, length).Select(node =>
            {
                string[] parents = node < 2 ? [] : node == 2 ? ["N0", "N1"] : [$"N{node - 1}"];
                return new BnNetworkNode($"N{node}", ["a"], parents, [1]);
            })
        );
        return Save(
            OutputFile.ToText(output =>
            {
                if (Enum.TryParse(format, out NetworkFormat networkFormat))
                {
                    NetworkFiles.Write(network, networkFormat, output);
                }
                else
                {
                    GraphWriter.Write(network.ToCpdag(), Enum.Parse<GraphFormat>(format), output);
                }
            })
        );
    }
}
