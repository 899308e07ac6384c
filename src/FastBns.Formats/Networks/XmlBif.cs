using System.Xml.Linq;
using FastBns.Formats.Files;
using static FastBns.Formats.Files.Markup;

namespace FastBns.Formats.Networks;

/// <summary>XMLBIF 0.3, as Weka, pgmpy and aGrUM have it.</summary>
internal static class XmlBif
{
    private const string ErrorId = "InvalidNetwork";

    public static bool Recognizes(InputFile file) => XmlInput.RootNameOf(file)?.ToUpperInvariant() is "BIF" or "XMLBIF";

    public static BnNetwork Read(InputFile file)
    {
        NetworkBuilder builder = new(file, ErrorId);
        XElement root = XmlInput.Load(file, ErrorId),
            network = root.Named("NETWORK").FirstOrDefault() ?? root;
        static string NameIn(XElement element) => WordText.Decode(element.Value.Trim());
        builder.Name = WordText.Decode(network.TextOf("NAME") ?? "");
        if (network.Named("PROBABILITY").FirstOrDefault() is { } older)
        {
            throw builder.Error(
                "this is XMLBIF from before 0.3, whose writers order a table in different ways. Save it as 0.3 or as BIF.",
                older.LineOf()
            );
        }

        foreach (XElement property in network.Named("PROPERTY"))
        {
            builder.AddProperty(property.Value, property.LineOf());
        }

        foreach (XElement variable in network.Named("VARIABLE"))
        {
            string name = WordText.Decode(variable.TextOf("NAME") ?? ""),
                type = variable.Attribute("TYPE")?.Value ?? "nature";
            if (type.ToUpperInvariant() is not ("NATURE" or "DISCRETE" or "CHANCE"))
            {
                throw builder.Unsupported(name, type, variable.LineOf());
            }

            builder.AddVariable(name, [.. variable.Named("OUTCOME").Select(NameIn)], variable.LineOf());
        }

        foreach (XElement table in network.Named("DEFINITION"))
        {
            double[] values = builder.ProbabilitiesOf(table.WordsOf("TABLE", file), table.LineOf());
            new ListedTable(WordText.Decode(table.TextOf("FOR") ?? ""), values, table.LineOf(), builder).Add(
                [.. table.Named("GIVEN").Select(NameIn)]
            );
        }

        return builder.Build();
    }

    public static void Write(BnNetwork network, TextWriter output)
    {
        static XElement Text(string name, string text) => Element(name, WordText.ForElement(text));
        output.WriteLine(XmlDeclaration);
        Markup.Write(
            Element(
                "BIF",
                ("VERSION", "0.3"),
                Element(
                    "NETWORK",
                    Text("NAME", network.Name),
                    FittingNote.PropertiesOf(network).Select(property => Element("PROPERTY", $"{property.Name} = {property.Value}")),
                    network.Nodes.Select(node =>
                        Element(
                            "VARIABLE",
                            ("TYPE", "nature"),
                            Text("NAME", node.Name),
                            node.Levels.Select(level => Text("OUTCOME", level))
                        )
                    ),
                    network.Nodes.Select(node =>
                        Element(
                            "DEFINITION",
                            Text("FOR", node.Name),
                            node.Parents.Select(parent => Text("GIVEN", parent)),
                            Element("TABLE", NetworkFiles.TextOf(node.Table, " "))
                        )
                    )
                )
            ),
            output
        );
    }
}
