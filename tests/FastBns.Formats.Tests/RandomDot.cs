namespace FastBns.Tests;

/// <summary>Writes graphs that use every rule of DOT's grammar.</summary>
internal sealed class RandomDot(int seed)
{
    // Each row spells one node in several ways.
    private static readonly string[][] Spellings =
    [
        ["a", "\"a\""],
        ["ab", "\"a\" + \"b\"", "\"a\"/* + */+\n\"\"+\"b\"", "\"a\\\nb\""],
        ["B_2", "\"B_2\""],
        ["1", "\"1\""],
        ["-2.5", "\"-2.5\""],
        [".5"],
        ["été", "\"été\""],
        ["温度"],
        ["\"two words\"", "\"two \" + \"words\""],
        ["\"node\"", "\"no\" + \"de\""],
        ["\"->\""],
        ["\"+\""],
        ["\"q\\\"{[;,#//\""],
        ["s", "\"s\""],
        ["<<b>html</b> id>"],
        ["nodes"],
        ["A"],
        ["c"],
        ["d"],
        ["e"],
        ["f"],
        ["g"],
        ["h"],
    ];

    private readonly Random random = new(seed);
    private bool isDigraph;
    private bool isStrict;

    public string Write()
    {
        isDigraph = random.Next(4) > 0;
        isStrict = random.Next(3) == 0;
        return Join(
            Pick("", "", "// digraph {\n", "/* \" */", "# 1\n"),
            isStrict ? Pick("strict", "STRICT") : "",
            isDigraph ? Pick("digraph", "DiGraph") : Pick("graph", "Graph"),
            Pick("", "G", "\"my graph\"", "\"a\" + \"b\"", "<g>", "7"),
            Body(0)
        );
    }

    private string Pick(params string[] choices) => choices[random.Next(choices.Length)];

    private string Join(params string[] parts) =>
        string.Concat(parts.Select(part => part + Pick(" ", " ", " ", " ", "\n", "\t", "\r\n", "/* -> x */", " // y -> z\n", "\n# w\n")));

    private string[] Some(int least, int most, Func<string> make) =>
        [.. Enumerable.Range(0, random.Next(least, most + 1)).Select(_ => make())];

    private string Body(int depth) =>
        Join(["{", .. Some(depth == 0 ? 3 : 0, depth == 0 ? 7 : 3, () => Statement(depth) + Pick(";", "")), "}"]);

    private string Statement(int depth) =>
        random.Next(12) switch
        {
            0 or 1 => Join(Pick("edge", "Edge"), Attributes(least: 1, mayHaveKey: false)),
            2 => Join(Pick("node", "graph"), "[", Pick("", "color=red", "dir=back", "label=<<b>x</b> &gt; y>"), "]"),
            3 => Join(Pick("fontsize", "\"fontsize\""), "=", Pick("9", "\"1\" + \"2\"")),
            4 => Join(Nodes(), Pick("", "[shape=box]", "[label=<<table><tr><td>a -&gt; b</td></tr></table>>]")),
            5 or 6 when depth < 3 => Subgraph(depth),
            _ => Join(string.Join(isDigraph ? "->" : "--", Some(2, 3, () => End(depth))), Attributes(least: 0, mayHaveKey: !isStrict)),
        };

    private string End(int depth) => depth < 2 && random.Next(6) == 0 ? Subgraph(depth + 1) : Nodes();

    private string Subgraph(int depth) => Join(Pick("", "subgraph", "subgraph s", "Subgraph \"s\"", "subgraph t"), Body(depth + 1));

    private string Nodes() => string.Join(Pick(",", " , "), Some(1, random.Next(5) == 0 ? 3 : 1, Node));

    private string Node() => Pick(Spellings[random.Next(Spellings.Length)]) + Pick("", "", "", " ", " ", " ", ":n ", ":\"p\":se ");

    private string Attributes(int least, bool mayHaveKey) =>
        Join(Some(least, 2, () => Join(["[", .. Some(0, 2, () => Attribute(mayHaveKey) + Pick("", ",", ";")), "]"])));

    private string Attribute(bool mayHaveKey) =>
        random.Next(12) switch
        {
            0 or 1 or 2 => Join(Pick("dir", "\"dir\""), "=", Pick("forward", "back", "none", "\"ba\" + \"ck\"", "\"\"")),
            3 => Pick("dir=both arrowtail=none", "dir=both, arrowhead=none", "dir=both", "dir=forward arrowhead=odot"),
            9 => Pick("dir=both arrowtail=odot arrowhead=odot", "dir=both; arrowtail=odot arrowhead=normal", "weight=1"),
            4 or 5 => "arrowhead=" + Pick("none", "normal", "vee", "\"\""),
            6 => Pick("arrowtail=none", "arrowtail=normal", "dir=none arrowtail=normal", "dir=back arrowtail=vee"),
            7 => "style=" + Pick("invis", "dashed", "\"dashed, invis\"", "solid"),
            8 when mayHaveKey => "key=" + Pick("k", "l"),
            _ => Pick("color=blue", "weight=2", "label=\"a -> b\"", "label=<<i>x</i>>", "Dir=back"),
        };
}
