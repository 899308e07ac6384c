using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;
using FastBns.Data;

namespace FastBns.Formats.Files;

/// <summary>The one place that reads XML. It expands no entity, opens no other file, and bounds size and depth.</summary>
internal static partial class XmlInput
{
    private const int MaxDepth = 64,
        MaxNodes = 20_000_000;

    // An element, attribute or text in memory, with its line number.
    private const int BytesPerNode = 100;

    // What a word becomes: a number or a reference, in a list that doubles.
    private const int BytesPerWord = 24;

    private const string WordSeparators = " \t\r\n,";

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
            CheckSize(text, file);
            using XmlReader reader = Open(text, file);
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

    /// <summary>The words of a child's text, one at a time, since a table may have millions.</summary>
    public static IEnumerable<string> WordsOf(this XElement parent, string name, InputFile file)
    {
        string text = parent.Named(name).FirstOrDefault()?.Value ?? "";
        int line = parent.LineOf();
        for (int start = 0; start < text.Length;)
        {
            int length = text.AsSpan(start).IndexOfAny(WordSeparators);
            length = length < 0 ? text.Length - start : length;
            if (length > 0)
            {
                file.Charge(BytesPerWord + (sizeof(char) * length), line);
                yield return text.Substring(start, length);
            }

            start += length + 1;
        }
    }

    public static int LineOf(this XElement element) => ((IXmlLineInfo)element).LineNumber;

    private static XmlReader Open(string text, InputFile file) =>
        XmlReader.Create(new StoppableReader(text, file.Limits.Cancellation), Settings);

    /// <summary>A first pass, which keeps nothing.</summary>
    private static void CheckSize(string text, InputFile file)
    {
        using XmlReader scan = Open(text, file);
        IXmlLineInfo place = (IXmlLineInfo)scan;
        for (int nodes = 0; scan.Read(); nodes++)
        {
            if (scan.Depth > MaxDepth || nodes > MaxNodes)
            {
                string limit =
                    nodes > MaxNodes ? $"has more than {Wording.Number(MaxNodes)} tags and texts" : $"is nested more than {MaxDepth} deep";
                throw file.Error("TooLarge", $"the XML {limit}, which is the limit. Check that it is the right file.", place.LineNumber);
            }

            file.Charge(BytesPerNode * (1L + scan.AttributeCount), place.LineNumber);
        }
    }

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

    private sealed class StoppableReader(string text, CancellationToken cancellation) : StringReader(text)
    {
        public override int Read(char[] buffer, int index, int count)
        {
            cancellation.ThrowIfCancellationRequested();
            return base.Read(buffer, index, count);
        }
    }
}
