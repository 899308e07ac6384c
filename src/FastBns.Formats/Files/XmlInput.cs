using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;

namespace FastBns.Formats.Files;

/// <summary>The one place that reads XML. It expands no entity, opens no other file, and bounds size and depth.</summary>
internal static partial class XmlInput
{
    private const int MaxDepth = 64,
        MaxNodes = 20_000_000;

    private static readonly XmlReaderSettings Settings = new()
    {
        DtdProcessing = DtdProcessing.Ignore,
        XmlResolver = null,
        IgnoreComments = true,
    };

    /// <summary>The name of the first element, or null if the file is not XML.</summary>
    public static string? RootNameOf(InputFile file) =>
        file.PeekText() is ['<', ..] head ? FirstElement().Match(Comment().Replace(head, "")).Groups[1].Value : null;

    public static XElement Load(InputFile file, string errorId)
    {
        string text = file.ReadAllText(DeclaredEncodingOf(file)).TrimStart();
        try
        {
            using (XmlReader scan = XmlReader.Create(new StringReader(text), Settings))
            {
                for (int nodes = 0; scan.Read(); nodes++)
                {
                    if (scan.Depth > MaxDepth || nodes > MaxNodes)
                    {
                        throw file.Error(
                            "TooLarge",
                            "the XML is nested too deeply or has too many elements. Check that it is the right file."
                        );
                    }
                }
            }

            using XmlReader reader = XmlReader.Create(new StringReader(text), Settings);
            return XElement.Load(reader, LoadOptions.SetLineInfo);
        }
        catch (XmlException exception)
        {
            throw file.Error(
                errorId,
                $"the XML is damaged or uses an entity ({exception.Message}) Correct it there.",
                exception.LineNumber,
                exception
            );
        }
    }

    /// <summary>The children of a name, in any namespace and case.</summary>
    public static IEnumerable<XElement> Named(this XElement parent, string name) =>
        parent.Elements().Where(child => child.Name.LocalName.Equals(name, StringComparison.OrdinalIgnoreCase));

    public static string? TextOf(this XElement parent, string name) => parent.Named(name).FirstOrDefault()?.Value.Trim();

    public static string[] WordsOf(this XElement parent, string name) =>
        parent.TextOf(name)?.Split([' ', '\t', '\r', '\n', ','], StringSplitOptions.RemoveEmptyEntries) ?? [];

    public static int LineOf(this XElement element) => ((IXmlLineInfo)element).LineNumber;

    // Unicode is told by the bytes, since editors convert a file and leave its declaration.
    private static Encoding? DeclaredEncodingOf(InputFile file) =>
        file.Content.Peek(2).Span is [(byte)'<', (byte)'?'] && Declaration().Match(file.PeekText(200)) is { Success: true } declared
            ? CodePagesEncodingProvider.Instance.GetEncoding(declared.Groups[1].Value)
            : null;

    [GeneratedRegex(@"<!--.*?(-->|\z)", RegexOptions.Singleline)]
    private static partial Regex Comment();

    [GeneratedRegex(@"<(?:\w+:)?(\w+)")]
    private static partial Regex FirstElement();

    [GeneratedRegex(@"^<\?xml[^>]*encoding\s*=\s*[""']([^""']+)")]
    private static partial Regex Declaration();
}
