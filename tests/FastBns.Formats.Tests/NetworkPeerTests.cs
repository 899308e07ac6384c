using System.Text.Json;
using FastBns.Formats.Files;
using FastBns.Formats.Networks;
using FastBns.Networks;

namespace FastBns.Tests;

/// <summary>What we write, pyAgrum and bnlearn read with the same probabilities. What they write, we do.</summary>
public class NetworkPeerTests : Scratch
{
    private const string AgrumScript = """
        import json, sys, itertools, pyagrum
        result = []
        for path in sys.argv[1:]:
            network = pyagrum.loadBN(path)
            nodes = []
            for name in network.names():
                family = sorted(network.cpt(name).names)
                cells = itertools.product(*[network.variable(member).labels() for member in family])
                nodes += [[name, dict(zip(family, cell)), network.cpt(name)[dict(zip(family, cell))]] for cell in cells]
            result.append(nodes)
        print(json.dumps(result))
        """;

    private const string BnlearnScript = """
        library(bnlearn)
        text <- function(x) paste0('"', x, '"')
        list_of <- function(items) paste0('[', paste(items, collapse = ','), ']')
        cells_of <- function(node) {
            grid <- as.matrix(expand.grid(dimnames(node$prob), stringsAsFactors = FALSE))
            levels <- apply(grid, 1, function(row) paste(text(c(node$node, node$parents)), text(row), sep = ':', collapse = ','))
            paste0('[', text(node$node), ',{', levels, '},', as.vector(node$prob), ']')
        }
        read <- function(path) if (endsWith(path, '.bif')) read.bif(path) else read.net(path)
        cat(list_of(sapply(commandArgs(TRUE), function(path) list_of(unlist(lapply(read(path), cells_of))))))
        """;

    private static readonly string[] Awkward =
    [
        .. "18-24 1 -1 01 1.5 -1.5 1. .5 +1 1e5 1E-05 1e 1st 1_2 2020-01-01 1.2.3 -a .a - . _ _a a.b a-b a? a% NA nan inf TRUE".Split(' '),
        .. "discrete type table default property network variable probability table1 mytable x_probability_y".Split(' '),
        .. "net node mynode nodes potential states data experience label position class continuous decision utility model_data".Split(' '),
        .. "été 温度 😀 v_x_1 _x0041_ a,b a;b a|b (a) {a} [1.5,2] (0,4] a//b /*a*/ a=b <&\"'> \\ # * A a".Split(' '),
        "a b",
        "a  b",
        " a ",
        "a\tb",
        "a\r\nb",
        "[1.5, 2]",
    ];

    [PeerFact("python3", "-c", "import pyagrum")]
    public void Pyagrum_reads_any_names_and_levels() => Compare("python3", AgrumScript, ".bif", ".net", ".bifxml");

    [PeerFact("Rscript", "-e", "library(bnlearn)")]
    public void Bnlearn_reads_any_names_and_levels() => Compare("Rscript", BnlearnScript, ".bif", ".net");

    [PeerFact("python3", "-c", "import pyagrum")]
    public void Every_format_of_pyagrum_gives_the_same_tables()
    {
        var network = RandomNetwork.Create(8, 18, 4, 1);
        string[] copies = [.. new[] { "bif", "net", "xdsl", "bifxml" }.Select(extension => Path.Combine(Folder, $"copy.{extension}"))];
        const string Script = "import sys, pyagrum; n = pyagrum.loadBN(sys.argv[1]); [pyagrum.saveBN(n, path) for path in sys.argv[2:]]";
        Peer.Run("python3", ["-c", Script, Write(network, "ours.bifxml"), .. copies]);
        Assert.All(copies, copy => AssertSame(CellsOf(network), CellsOf(NetworkFiles.Read(copy))));
    }

    /// <summary>Each word is a node's name once, and a level in several places.</summary>
    private static BnNetwork AwkwardNetwork(int seed)
    {
        var random = new Random(seed);
        string[] names = [.. Awkward];
        random.Shuffle(names);
        var plain = RandomNetwork.Create(names.Length, names.Length * 3 / 2, 3, seed);
        var nameOf = plain.Nodes.Index().ToDictionary(node => node.Item.Name, node => names[node.Index]);
        return new BnNetwork(
            Awkward[seed * 7 % Awkward.Length],
            plain.Nodes.Select((node, number) => new BnNetworkNode(
                nameOf[node.Name],
                node.Levels.Select((_, level) => names[(number + level + 1) % names.Length]),
                node.Parents.Select(parent => nameOf[parent]),
                node.Table
            ))
        );
    }

    private static string KeyOf(string node, IEnumerable<(string Name, string Level)> family) =>
        JsonSerializer.Serialize(family.Select(member => $"{member.Name} = {member.Level}").Order(StringComparer.Ordinal).Prepend(node));

    private static Dictionary<string, double> CellsOf(BnNetwork network)
    {
        var cells = new Dictionary<string, double>();
        foreach (var family in network.Families.Select(numbers => numbers.Select(number => network.Nodes[number]).ToArray()))
        {
            foreach (var (cell, probability) in family[^1].Table.Index())
            {
                var levels = BifTable.LevelsOf(cell, [.. family.Select(member => member.Levels)]);
                cells[KeyOf(family[^1].Name, family.Select(member => member.Name).Zip(levels))] = probability;
            }
        }

        return cells;
    }

    private static void AssertSame(Dictionary<string, double> expected, Dictionary<string, double> actual)
    {
        Assert.Empty(expected.Keys.Except(actual.Keys));
        Assert.Equal(expected.Count, actual.Count);
        Assert.All(expected, cell => Assert.Equal(cell.Value, actual[cell.Key], 1e-5));
    }

    private void Compare(string program, string script, params string[] extensions)
    {
        var files = Enumerable
            .Range(0, 3)
            .Select(AwkwardNetwork)
            .SelectMany((network, seed) => extensions.Select(extension => (Network: network, Path: Write(network, $"{seed}{extension}"))))
            .ToArray();
        using var answers = JsonDocument.Parse(Peer.Run(program, [Save(script, "script"), .. files.Select(file => file.Path)]));
        foreach (var ((network, path), cells) in files.Zip(answers.RootElement.EnumerateArray()))
        {
            Func<string, string> nameOf = path.EndsWith(".net", StringComparison.Ordinal) ? WordText.DecodeIdentifier : WordText.Decode;
            var read = cells.EnumerateArray().ToDictionary(
                cell => KeyOf(
                    nameOf(cell[0].GetString()),
                    cell[1].EnumerateObject().Select(member => (nameOf(member.Name), WordText.Decode(member.Value.GetString())))
                ),
                cell => cell[2].GetDouble()
            );
            AssertSame(CellsOf(network), read);
            AssertSame(CellsOf(network), CellsOf(NetworkFiles.Read(path)));
        }

        Assert.Equal(files.Length, answers.RootElement.GetArrayLength());
    }

    private string Write(BnNetwork network, string name) =>
        Save(OutputFile.ToText(output => NetworkFiles.Write(network, NetworkFiles.FormatOf(name).Value, output)), name);
}
