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
                        : new XAttribute(attribute, ValueOf(value)),
                    string text => WordText.ForXml(text),
                    _ => item,
                }
            )
        );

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

    /// <summary>A page that can load nothing from elsewhere. The style and the script are resources of this assembly.</summary>
    public static void WritePage(TextWriter output, string title, string style, XElement content, string? script = null)
    {
        output.WriteLine(
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">"
        );
        output.WriteLine(
            "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'\">"
        );
        Write(Element("title", title), output);
        output.WriteLine($"<style>\n{Resource(style)}</style>\n</head>\n<body>");
        Write(content, output);
        output.WriteLine($"{(script is null ? "" : $"<script>\n{Resource(script)}</script>\n")}</body>\n</html>");
    }

    private static object ValueOf(object value) =>
        value switch
        {
            double number => Math.Round(number, 2),
            string text => WordText.ForXml(text),
            _ => value,
        };

    private static string Resource(string name)
    {
        using StreamReader reader = new(typeof(Markup).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
