using System.Xml.Linq;
using static FastBns.Formats.Files.Markup;

namespace FastBns.Formats.Reports;

/// <summary>The parts that reports share.</summary>
internal static class Blocks
{
    public static XElement Section(string heading, params object?[] parts) => Element("section", Element("h2", heading), parts);

    public static XElement Warning(string text) => Element("p", ("class", "warning"), ("role", "note"), text);

    public static XElement Aside(string text) => Element("p", ("class", "aside"), text);

    /// <summary>On a narrow screen it scrolls by itself, which the keyboard can do too.</summary>
    public static XElement Wide(XElement content) => Element("div", ("class", "wide"), ("tabindex", 0), content);

    public static XElement Definitions(IEnumerable<(string Term, string Meaning)> terms) =>
        Element("dl", terms.SelectMany(each => new[] { Element("dt", each.Term), Element("dd", each.Meaning) }));

    public static XElement Table(string[] headings, IEnumerable<string[]> lines)
    {
        XElement CellOf(string text, int place) => place == 0 ? Element("th", text) : Element("td", ("data-column", headings[place]), text);
        return Element(
            "table",
            Element("tr", headings.Select(heading => Element("th", heading))),
            lines.Select(cells => Element("tr", cells.Select(CellOf)))
        );
    }

    /// <summary>For a table of sentences. On a narrow screen each of its lines becomes a block.</summary>
    public static XElement Stacked(XElement table) => Element("div", ("class", "wide stacked"), table);
}
