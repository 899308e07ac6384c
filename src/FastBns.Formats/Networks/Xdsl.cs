using System.Xml.Linq;
using FastBns.Data;
using FastBns.Formats.Files;
using static FastBns.Formats.Files.Markup;

namespace FastBns.Formats.Networks;

/// <summary>The format of GeNIe and SMILE, with its table, deterministic and noisy-max nodes.</summary>
internal static class Xdsl
{
    private const string ErrorId = "InvalidNetwork";

    public static bool Recognizes(InputFile file) => XmlInput.RootNameOf(file) == "smile";

    public static BnNetwork Read(InputFile file)
    {
        XElement root = XmlInput.Load(file, ErrorId);
        NetworkBuilder builder = new(file, ErrorId) { Name = IdOf(root) };
        foreach (XElement property in root.Named("properties").Elements())
        {
            builder.AddProperty(property.Attribute("id")?.Value ?? "", property.Value, property.LineOf());
        }

        bool isFromAgrum = IsFromAgrum(root, file);
        foreach (XElement node in root.Named("nodes").Elements())
        {
            ReadNode(node, builder, isFromAgrum);
        }

        return builder.Build();
    }

    /// <summary>SMILE wants parents before their children. GeNIe shows the names and places in the extension.</summary>
    public static void Write(BnNetwork network, TextWriter output)
    {
        static (string, string) Id(string name) => ("id", WordText.ForIdentifier(name));
        List<int> order = network.TopologicalOrder();
        (int X, int Y)[] places = NetworkFiles.PlacesOf(network);
        output.WriteLine(XmlDeclaration);
        Markup.Write(
            Element(
                "smile",
                ("version", "1.0"),
                Id(network.Name),
                ("numsamples", 10_000),
                FittingNote.PropertiesOf(network) is [_, ..] properties
                    ? Element("properties", properties.Select(property => Element("property", ("id", property.Name), property.Value)))
                    : null,
                Element(
                    "nodes",
                    order.Select(number => network.Nodes[number]).Select(node =>
                        Element(
                            "cpt",
                            Id(node.Name),
                            node.Levels.Select(level => Element("state", Id(level))),
                            node.Parents.Count == 0
                                ? null
                                : Element("parents", string.Join(' ', node.Parents.Select(WordText.ForIdentifier))),
                            Element("probabilities", NetworkFiles.TextOf(node.Table, " "))
                        )
                    )
                ),
                Element(
                    "extensions",
                    Element(
                        "genie",
                        ("version", "1.0"),
                        ("app", "FastBns"),
                        ("name", network.Name),
                        order.Select(number => Drawing(network.Nodes[number].Name, places[number].X, places[number].Y))
                    )
                )
            ),
            output
        );
    }

    /// <summary>aGrUM names itself as the application, and in a comment at the top.</summary>
    private static bool IsFromAgrum(XElement root, InputFile file) =>
        root.Named("extensions").Elements().Attributes("app").FirstOrDefault() is { } application
            ? application.Value.StartsWith("aGrUM", StringComparison.OrdinalIgnoreCase)
            : file.PeekText(200).Contains("created by pyAgrum", StringComparison.OrdinalIgnoreCase);

    private static void ReadNode(XElement node, NetworkBuilder builder, bool isFromAgrum)
    {
        int line = node.LineOf();
        string name = IdOf(node),
            kind = node.Attribute("dynamic") is null ? node.Name.LocalName : "dynamic";
        if (kind is not ("cpt" or "deterministic" or "noisymax"))
        {
            throw builder.Unsupported(name, kind, line);
        }

        IEnumerable<string> Words(string child) => node.WordsOf(child, builder.File);
        List<string> labels = [.. node.Named("state").Select(IdOf)],
            limits = [.. Words("intervals")],
            numbers = limits.Count > 0 ? limits : [.. Words("pointvalues")],
            parents = [.. Words("parents").Select(WordText.DecodeIdentifier)];
        if (labels.Count == 0)
        {
            labels.AddRange(Enumerable.Repeat("", limits.Count > 0 ? limits.Count - 1 : numbers.Count));
        }

        builder.AddVariable(name, labels, numbers, line);
        if (kind == "noisymax")
        {
            NoisyMax noisy = new(name, [.. Words("strengths")], builder.ProbabilitiesOf(Words("parameters"), line), line, builder);
            builder.AddTable(name, new TableEntry(parents, line, noisy.Build));
            return;
        }

        double[] values =
            kind == "cpt"
                ? builder.ProbabilitiesOf(Words("probabilities"), line)
                : CertainOf(name, [.. Words("resultingstates")], builder, line);
        new ListedTable(name, values, line, builder) { FirstParentIsFastest = isFromAgrum }.Add(parents);
    }

    /// <summary>The table of a deterministic node.</summary>
    private static double[] CertainOf(string name, List<string> results, NetworkBuilder builder, int line)
    {
        Dictionary<string, int> levels = builder.LevelNumbersOf(name);
        long cells = (long)results.Count * levels.Count;
        builder.CheckCells(name, cells, line);
        builder.File.Charge(sizeof(double) * cells, line, "its tables");
        double[] table = new double[cells];
        foreach ((int combination, string word) in results.Index())
        {
            if (!levels.TryGetValue(WordText.DecodeIdentifier(word), out int level))
            {
                throw builder.Error($"{Wording.Quote(word)} is not a state of '{name}'. Use one of {Wording.Names(levels.Keys)}.", line);
            }

            table[(combination * levels.Count) + level] = 1;
        }

        return table;
    }

    private static XElement Drawing(string name, int x, int y) =>
        Element(
            "node",
            ("id", WordText.ForIdentifier(name)),
            Element("name", name),
            Element("interior", ("color", "e5f6f7")),
            Element("outline", ("color", "000080")),
            Element("font", ("color", "000000"), ("name", "Arial"), ("size", 8)),
            Element("position", FormattableString.Invariant($"{x} {y} {x + 100} {y + 40}"))
        );

    private static string IdOf(XElement element) => WordText.DecodeIdentifier(element.Attribute("id")?.Value ?? "");
}
