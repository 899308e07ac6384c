using System.Xml;
using System.Xml.Linq;

namespace FastBns.Formats.Files;

/// <summary>XML, SVG and HTML are built as trees, so users' text is always escaped.</summary>
internal static class Markup
{
    public const string XmlDeclaration = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>";

    public static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    /// <summary>An SVG element. A pair of name and value among the content is an attribute.</summary>
    public static XElement Shape(string name, params object?[] content) => Element(Svg + name, content);

    public static XElement Element(XName name, params object?[] content) =>
        new(
            name,
            content.Select(item =>
                item switch
                {
                    System.Runtime.CompilerServices.ITuple and [string attribute, var value] => value is null
                        ? null
                        : Attribute(attribute, value),
                    string text => WordText.ForXml(text),
                    _ => item,
                }
            )
        );

    public static XAttribute Attribute(string name, object value) => new(name, ValueOf(value));

    public static void Write(XElement element, TextWriter output)
    {
        XmlWriterSettings settings = new()
        {
            Indent = true,
            OmitXmlDeclaration = true,
            NewLineChars = "\n",
            NewLineHandling = NewLineHandling.Entitize,
        };
        using (XmlWriter writer = XmlWriter.Create(output, settings))
        {
            element.WriteTo(writer);
        }

        output.WriteLine();
    }

    private static object ValueOf(object value) =>
        value switch
        {
            double number => Math.Round(number, 2),
            string text => WordText.ForXml(text),
            _ => value,
        };
}
