using System.Xml.Linq;
using FastBns.Data;
using FastBns.Formats.Files;
using static FastBns.Formats.Files.Markup;

namespace FastBns.Formats.Networks;

/// <summary>The format of GeNIe and SMILE, with its table nodes and deterministic nodes.</summary>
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

        foreach (XElement node in root.Named("nodes").Elements())
        {
            string name = IdOf(node),
                kind = node.Attribute("dynamic") is null ? node.Name.LocalName : "dynamic";
            List<string> levels = [.. node.Named("state").Select(IdOf)];
            double[] Fixed(string word) =>
                WordText.DecodeIdentifier(word) is string result && levels.Contains(result)
                    ? [.. levels.Select(level => level == result ? 1.0 : 0)]
                    : throw builder.Error(
                        $"{Wording.Quote(word)} is not a state of '{name}'. Use one of {Wording.Names(levels)}.",
                        node.LineOf()
                    );
            double[] values = kind switch
            {
                "cpt" => builder.ProbabilitiesOf(node.WordsOf("probabilities", file), node.LineOf()),
                "deterministic" when (long)node.WordsOf("resultingstates", file).Count() * levels.Count <= BnNetwork.MaxTableCells =>
                    [.. node.WordsOf("resultingstates", file).SelectMany(Fixed)],
                _ => throw builder.Unsupported(name, kind, node.LineOf()),
            };
            builder.AddVariable(name, levels, node.LineOf());
            builder.AddTable(name, [.. node.WordsOf("parents", file).Select(WordText.DecodeIdentifier)], values, node.LineOf());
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
