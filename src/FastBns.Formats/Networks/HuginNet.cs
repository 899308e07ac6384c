using System.Globalization;
using System.Text.RegularExpressions;
using FastBns.Formats.Files;

namespace FastBns.Formats.Networks;

/// <summary>Hugin's NET language, with discrete chance nodes whose tables are written out.</summary>
internal sealed partial class HuginNet(InputFile file)
{
    private readonly Tokens tokens = new(file, Syntax);
    private readonly NetworkBuilder network = new(file, Syntax.ErrorId);

    private static TokenSyntax Syntax => new("NET", "InvalidNetwork", "{}(),;|=", "%") { HasEscapes = true };

    public static bool Recognizes(InputFile file) => Start().IsMatch(file.PeekText());

    public static BnNetwork Read(InputFile file) => new HuginNet(file).ReadBlocks();

    /// <summary>In the layout that bnlearn writes, which it needs in order to read.</summary>
    public static void Write(BnNetwork network, TextWriter output)
    {
        output.WriteLine($"net\n{{\n  name = \"{WordText.ForNetText(network.Name)}\";");
        foreach ((string name, string value) in FittingNote.PropertiesOf(network))
        {
            output.WriteLine($"  {name} = \"{value}\";");
        }

        output.WriteLine("}");
        (int X, int Y)[] places = NetworkFiles.PlacesOf(network);
        int bottom = places.Max(place => place.Y);
        foreach ((int number, BnNetworkNode node) in network.Nodes.Index())
        {
            output.WriteLine($"node {WordText.ForNetName(node.Name)}\n{{");
            output.WriteLine($"  states = ( {string.Join(' ', node.Levels.Select(level => $"\"{WordText.ForNetText(level)}\""))} );");
            output.WriteLine(FormattableString.Invariant($"  position = ( {places[number].X} {bottom - places[number].Y} );\n}}"));
        }

        foreach ((int number, BnNetworkNode node) in network.Nodes.Index())
        {
            string parents = node.Parents.Count == 0 ? "" : $" | {string.Join(' ', node.Parents.Select(WordText.ForNetName))}";
            int[] sizes = Array.ConvertAll(network.ParentNumbers[number], parent => network.Nodes[parent].Levels.Count);
            output.WriteLine($"potential ( {WordText.ForNetName(node.Name)}{parents} )\n{{");
            output.WriteLine(
                $"  data = {(sizes.Length == 0 ? $"( {NetworkFiles.TextOf(node.Table, " ")} )" : Nested(node.Table, sizes))};\n}}"
            );
        }
    }

    private static string Nested(double[] table, int[] sizes) =>
        $"({(sizes.Length == 0 ? NetworkFiles.TextOf(table, " ") : string.Concat(table.Chunk(table.Length / sizes[0]).Select(part => Nested(part, sizes[1..]))))})";

    [GeneratedRegex(@"\A(?>\s+|%.*)*(net\s*(%.*\s*)*\{|(class|node|discrete|continuous|decision|utility)\s)")]
    private static partial Regex Start();

    private BnNetwork ReadBlocks()
    {
        // A file of one class is an ordinary network in another wrapper.
        bool isClass = tokens.TakeKeyword("class");
        if (isClass)
        {
            network.Name = tokens.TakeWord("the class's name");
            tokens.Expect('{');
        }

        while (!(isClass && tokens.TakeMark('}')) && tokens.Current is not null)
        {
            ReadBlock();
        }

        return tokens.Current is null ? network.Build() : throw tokens.Unexpected("the end of the file after one class");
    }

    private void ReadBlock()
    {
        int line = tokens.Line;
        tokens.TakeKeyword("discrete");
        string kind = tokens.TakeWord("'net', 'node' or 'potential'");
        if (tokens.TakeMark('='))
        {
            network.AddProperty(kind, string.Concat(ReadValues()), line);
        }
        else if (kind == "net")
        {
            Dictionary<string, List<string>> attributes = ReadAttributes();
            network.Name = attributes.GetValueOrDefault("name") is [string name] ? WordText.Decode(name) : null;
            foreach ((string attribute, List<string> values) in attributes)
            {
                network.AddProperty(attribute, string.Concat(values), line);
            }
        }
        else if (kind == "potential")
        {
            ReadPotential(line);
        }
        else if (kind == "node")
        {
            ReadNode(line);
        }
        else if (kind is "continuous" or "decision" or "utility" or "function" or "instance" or "temporal")
        {
            tokens.TakeKeyword("node");
            throw network.Unsupported(tokens.Current ?? "", kind, line);
        }
        else
        {
            throw tokens.Error($"expected 'net', 'node' or 'potential' but found '{kind}'. Correct the NET there.", line);
        }
    }

    /// <summary>A numbered or interval node may leave its labels empty.</summary>
    private void ReadNode(int line)
    {
        string name = WordText.DecodeIdentifier(tokens.TakeWord("a node's name"));
        Dictionary<string, List<string>> attributes = ReadAttributes();
        List<string> levels = attributes.GetValueOrDefault("states", []).ConvertAll(WordText.Decode),
            values = attributes.GetValueOrDefault("state_values", []);
        bool isNumeric = levels.Contains("") || attributes.GetValueOrDefault("subtype") is ["interval" or "number"];
        network.AddVariable(name, levels, isNumeric ? values : [], line);
    }

    private void ReadPotential(int line)
    {
        tokens.Expect('(');
        string name = WordText.DecodeIdentifier(tokens.TakeWord("a node's name"));
        List<string> parents = tokens.TakeMark('|') ? tokens.TakeWords().ConvertAll(WordText.DecodeIdentifier) : [];
        tokens.Expect(')');
        Dictionary<string, List<string>> attributes = ReadAttributes();

        // Beside an expression, the table may be stale.
        List<string> data = attributes.GetValueOrDefault("model_data") is [_, ..]
            ? throw network.Unsupported(name, "expression", line)
            : attributes.GetValueOrDefault("data") ?? throw network.Error($"'{name}' has no data. Add its probabilities.", line);
        double WeightOf(string word) =>
            double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double weight) && weight is >= 0 and < 1e300
                ? weight
                : network.ProbabilityOf(word, line);
        new ListedTable(name, [.. data.Select(WeightOf)], line, network) { MayBeWeights = true }.Add(parents);
    }

    private Dictionary<string, List<string>> ReadAttributes()
    {
        Dictionary<string, List<string>> attributes = [];
        tokens.Expect('{');
        while (!tokens.TakeMark('}'))
        {
            string name = tokens.TakeWord("an attribute or '}'");
            tokens.Expect('=');
            attributes[name] = ReadValues();
        }

        return attributes;
    }

    /// <summary>The words up to a semicolon, whatever their brackets.</summary>
    private List<string> ReadValues()
    {
        List<string> words = [];
        for (; !tokens.TakeMark(';'); tokens.Advance())
        {
            if (tokens.Current is null || tokens.AtMark('}'))
            {
                throw tokens.Unexpected("';'");
            }

            if (tokens.AtWord)
            {
                words.Add(tokens.Current);
            }
        }

        return words;
    }
}
