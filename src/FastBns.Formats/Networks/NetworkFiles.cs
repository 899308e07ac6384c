using System.Globalization;
using System.Text.RegularExpressions;
using FastBns.Formats.Files;

namespace FastBns.Formats.Networks;

/// <summary>The network formats. On the way in they are told apart by content, and on the way out by extension.</summary>
internal static partial class NetworkFiles
{
    // The first that recognises a file reads it.
    private static readonly Entry[] Formats =
    [
        new(NetworkFormat.Json, [".json"], NetworkJson.Recognizes, NetworkJson.Read, NetworkJson.Write),
        new(NetworkFormat.XmlBif, [".xmlbif", ".bifxml", ".xml"], XmlBif.Recognizes, XmlBif.Read, XmlBif.Write),
        new(NetworkFormat.Xdsl, [".xdsl"], Xdsl.Recognizes, Xdsl.Read, Xdsl.Write),
        new(NetworkFormat.Net, [".net"], HuginNet.Recognizes, HuginNet.Read, HuginNet.Write),
        new(NetworkFormat.Bif, [".bif"], file => BifStart().IsMatch(file.PeekText()), BifReader.Read, BifWriter.Write),
    ];

    public static bool Recognizes(InputFile file) =>
        Array.Exists(Formats, format => format.Recognizes(file)) || PgmpyJson.Recognizes(file);

    public static BnNetwork Read(string path, ReadLimits? limits = null) => InputFile.Read(path, Read, limits);

    public static BnNetwork Read(InputFile file) =>
        Array.Find(Formats, format => format.Recognizes(file)) is { } found ? found.Read(file)
        : PgmpyJson.Recognizes(file) ? PgmpyJson.Read(file)
        : file.PeekText() is ['{', ..] ? NetworkJson.Read(file)
        : XmlInput.RootNameOf(file) is { } root
            ? throw file.Error(
                "InvalidNetwork",
                $"this XML starts with <{root}>, so it is neither XMLBIF nor XDSL. Check that it is the right file."
            )
        : BifReader.Read(file);

    /// <summary>Null for an extension that none has.</summary>
    public static NetworkFormat? FormatOf(string? path) =>
        OutputFile.ExtensionOf(path) is ".html" or ".htm"
            ? NetworkFormat.Html
            : Array.Find(Formats, format => format.Extensions.Contains(OutputFile.ExtensionOf(path)))?.Format;

    public static void Write(BnNetwork network, NetworkFormat format, TextWriter output) =>
        Array.Find(Formats, entry => entry.Format == format)!.Write(network, output);

    public static string TextOf(double[] probabilities, string separator) =>
        string.Join(separator, probabilities.Select(value => value.ToString(CultureInfo.InvariantCulture).ToLowerInvariant()));

    /// <summary>A row for each generation, so that an editor does not show all nodes on one spot. Y grows downwards.</summary>
    public static (int X, int Y)[] PlacesOf(BnNetwork network)
    {
        const int Across = 140,
            Down = 90,
            Margin = 20;
        int[] generations = new int[network.Nodes.Count],
            filled = new int[network.Nodes.Count];
        (int X, int Y)[] places = new (int, int)[network.Nodes.Count];
        foreach (int node in network.TopologicalOrder())
        {
            generations[node] = network.ParentNumbers[node].Select(parent => generations[parent] + 1).DefaultIfEmpty().Max();
            places[node] = (Margin + (Across * filled[generations[node]]++), Margin + (Down * generations[node]));
        }

        return places;
    }

    [GeneratedRegex(
        @"\A(?>\s+|//.*|/\*(?s:.*?)\*/)*((network|variable)\s[^,;\t{]*\{|probability\s*\()",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex BifStart();

    private sealed record Entry(
        NetworkFormat Format,
        string[] Extensions,
        Func<InputFile, bool> Recognizes,
        Func<InputFile, BnNetwork> Read,
        Action<BnNetwork, TextWriter> Write
    );
}
