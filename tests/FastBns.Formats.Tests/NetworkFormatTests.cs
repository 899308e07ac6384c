using FastBns.Formats.Files;
using FastBns.Formats.Networks;
using FastBns.Networks;
using static FastBns.Tests.Tables;

namespace FastBns.Tests;

public class NetworkFormatTests : Scratch
{
    private const string Expected = "A(x y|) 0.2 0.8; B(x y|) 0.5 0.5; C(p q r|A B) 1 0 0 0 1 0 0 0 1 0 1 0";

    private static readonly string[] Awkward =
    [
        "Sepal.Length",
        "blood-type",
        "default_probability",
        "été",
        "[1.5, 2]",
        "a b",
        " x ",
        "1st",
        "v_x_1",
        "_x0041_",
        "<&\"'>",
        "%",
        "a\r\nb",
        "\u0001",
    ];

    [Theory]
    [InlineData(NetworkFormat.Bif)]
    [InlineData(NetworkFormat.XmlBif)]
    [InlineData(NetworkFormat.Net)]
    [InlineData(NetworkFormat.Xdsl)]
    public void Any_names_and_tables_survive(NetworkFormat format)
    {
        var random = RandomNetwork.Create(Awkward.Length, 20, 4, 1);
        string Rename(string name) => Awkward[int.Parse(name[1..], System.Globalization.CultureInfo.InvariantCulture) - 1];
        var network = new BnNetwork(
            "my net",
            random.Nodes.Select(
                (node, i) =>
                    new BnNetworkNode(
                        Rename(node.Name),
                        node.Levels.Select((_, j) => Awkward[(i + j) % Awkward.Length]),
                        node.Parents.Select(Rename),
                        node.Table
                    )
            )
        );
        var back = ReadNetwork(OutputFile.ToText(output => NetworkFiles.Write(network, format, output)));
        Assert.Equal((network.Name, Describe(network)), (back.Name, Describe(back)));
    }

    [Theory]
    [InlineData(
        """
        <?xml version="1.0"?><!-- <smile> --><!DOCTYPE BIF [ <!ELEMENT BIF ( NETWORK )*> ]><BIF VERSION="0.3"><NETWORK>
        <VARIABLE TYPE="nature"><NAME>A</NAME><OUTCOME>x</OUTCOME><OUTCOME>y</OUTCOME><PROPERTY>position = (1, 2)</PROPERTY></VARIABLE>
        <VARIABLE><NAME>B</NAME><OUTCOME>x</OUTCOME><OUTCOME>y</OUTCOME></VARIABLE>
        <VARIABLE><NAME>C</NAME><OUTCOME>p</OUTCOME><OUTCOME>q</OUTCOME><OUTCOME>r</OUTCOME></VARIABLE>
        <DEFINITION><FOR>A</FOR><TABLE>0.2 0.8</TABLE></DEFINITION><DEFINITION><FOR>B</FOR><TABLE>.5 5e-1</TABLE></DEFINITION>
        <DEFINITION><FOR>C</FOR><GIVEN>A</GIVEN><GIVEN>B</GIVEN><TABLE>1 0 0 0 1 0 0 0 1 0 1 0</TABLE></DEFINITION></NETWORK></BIF>
        """
    )]
    [InlineData(
        """
        <smile id="n"><nodes><cpt id="A"><state id="x"/><state id="y"/><probabilities>0.2 0.8</probabilities></cpt>
        <cpt id="B"><state id="x"/><state id="y"/><probabilities>0.5 0.5</probabilities></cpt>
        <deterministic id="C"><state id="p"/><state id="q"/><state id="r"/><parents>A B</parents><resultingstates>p q r q</resultingstates></deterministic>
        </nodes></smile>
        """
    )]
    [InlineData(
        """
        % A comment
        net { node_size = (80 40); HR_Desc = "a \"b\"; }"; }
        discrete node A { label = ""; states = ("x" "y"); } node B { states = ("x" "y"); } node C { states = ("p" "q" "r"); }
        potential (A) { data = (0.2 0.8); } potential (B |) { data = (5 5); experience = 3; }
        potential (C | A B) { data = (((1 0 0) % A=x B=x
          (0 1 0)) ((0 0 1) (0 1 0))); }
        """
    )]
    [InlineData(
        """
        variable A { type discrete [ 2 ] { x y }; } variable B { type discrete[2] { "x", /* or */ "y" }; } variable C { type discrete [ 3 ] { p, q, r }; }
        probability (A) { table 0.2 0.8; } probability (B) { table 0.5, 0.5; }
        probability (C | A, B) { (x, x) 1, 0, 0; (y x) 0, 0, 1; default 0, 1, 0; }
        """
    )]
    public void The_same_network_in_each_format_has_the_same_tables(string text) => Assert.Equal(Expected, Describe(ReadNetwork(text)));

    [Fact]
    public void The_cases_are_told_by_content()
    {
        Assert.Equal(["high school", "university"], NetworkFiles.Read(CasePath("bnlearn-spaces.bif")).Nodes[0].Levels);
        Assert.Equal("a(y n|) 0.5 0.5", Describe(NetworkFiles.Read(CasePath("weka-xml.bif"))));
    }

    [Fact]
    public void What_bnlearn_writes_for_cut_levels_and_unseen_rows_is_read() =>
        Assert.Equal(
            "A([0_1] _1_2] a; b|) 0.5 0.5 0; B(n y|A) 1 0 0 1 0.5 0.5",
            Describe(
                ReadNetwork(
                    "variable A { type discrete [ 3 ] { [0_1], _1_2], a; b }; } variable B { type discrete [ 2 ] { n, y }; }"
                        + "probability ( A ) { table 0.5, 0.5, 0.0; } probability ( B | A ) { ([0_1]) 1, 0; (_1_2]) 0, 1; (a; b) NaN, NaN; }"
                )
            )
        );

    [Fact]
    public void Bif_names_are_plain_words_without_a_keyword_in_them()
    {
        Assert.Equal(
            "Sepal_x002E_Length blood_x002D_type default__x0070_robability stable",
            string.Join(' ', Awkward[..3].Append("stable").Select(WordText.ForName))
        );
        Assert.Equal(
            "_x00E9_t_x00E9_ 1_x002E_5-2 a.5-2 -12",
            string.Join(' ', new[] { "été", "1.5-2", "a.5-2", "-12" }.Select(WordText.ForBifLevel))
        );
    }

    [Fact]
    public void Bif_as_release_1_0_wrote_it_still_opens() =>
        Assert.Equal(
            "Sepal.Length-2(été a b|) 0.5 0.5",
            Describe(
                ReadNetwork(
                    "network n {\n}\nvariable Sepal.Length-2 {\n  type discrete [ 2 ] { été, a_x0020_b };\n}\nprobability ( Sepal.Length-2 ) {\n  table 0.5, 0.5;\n}\n"
                )
            )
        );

    [Theory]
    [InlineData(
        "<BIF><NETWORK><VARIABLE TYPE='decision'><NAME>D</NAME></VARIABLE></NETWORK></BIF>",
        "UnsupportedNode",
        "'D' is a node of type 'decision'"
    )]
    [InlineData("<smile><nodes><noisyadder id='D'/></nodes></smile>", "UnsupportedNode", "'D' is a node of type 'noisyadder'")]
    [InlineData("net { }\ncontinuous node D { }", "UnsupportedNode", "line 2: 'D' is a node of type 'continuous'")]
    [InlineData("net { } node D { states = (\"a\"); } potential (D) { model_data = (Poisson (2)); }", "UnsupportedNode", "'expression'")]
    [InlineData(
        "net { } node D { states = (\"a\" \"b\"); }\npotential (D) { data = (1); }",
        "InvalidNetwork",
        "line 2: 'D' needs 2 probabilities"
    )]
    [InlineData(
        "<smile><nodes>\n<cpt id='D'><state id='a'/><probabilities>0.5</probabilities></cpt></nodes></smile>",
        "InvalidNetwork",
        "line 2: the probabilities of 'D' sum"
    )]
    [InlineData("<BIF><NETWORK><PROBABILITY/></NETWORK></BIF>", "InvalidNetwork", "before 0.3")]
    [InlineData("<html></html>", "InvalidNetwork", "<html>")]
    [InlineData("<BIF><NETWORK>\n</BIF>", "InvalidNetwork", "line 2")]
    public void What_cannot_be_held_is_named(string text, string errorId, string words) =>
        Assert.Contains(words, Refuses(errorId, () => ReadNetwork(text)).Message);

    [Fact]
    public void Xml_expands_no_entity_and_is_bounded()
    {
        var other = new Uri(Save("secret", "other.txt"));
        var error = Refuses("InvalidNetwork", () =>
            ReadNetwork($"<!DOCTYPE BIF [<!ENTITY e SYSTEM '{other}'>]><BIF><NETWORK><NAME>&e;</NAME></NETWORK></BIF>")
        );
        Assert.DoesNotContain("secret", error.Message);
        Refuses("TooLarge", () => ReadNetwork("<BIF>" + string.Concat(Enumerable.Repeat("<a>", 100_000))));
    }

    private static string Describe(BnNetwork network) =>
        string.Join(
            "; ",
            network.Nodes.OrderBy(node => node.Name, StringComparer.Ordinal).Select(node =>
                $"{node.Name}({string.Join(' ', node.Levels)}|{string.Join(' ', node.Parents)}) {NetworkFiles.TextOf(node.Table, " ")}"
            )
        );

    private BnNetwork ReadNetwork(string text) => NetworkFiles.Read(Save(text));
}
