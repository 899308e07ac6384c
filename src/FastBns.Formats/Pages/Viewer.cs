using System.Xml.Linq;
using FastBns.Data;
using static FastBns.Formats.Files.Markup;

namespace FastBns.Formats.Pages;

/// <summary>The frame around a picture that one can explore: a search, buttons, a panel, warnings and a key.</summary>
internal sealed record Viewer(string Title, string Heading, XElement Picture)
{
    public const string HowToMove =
        "Drag to move, and scroll or pinch to zoom. Tab and Enter reach the same, and Escape closes the panel.";

    private static readonly string[] SharedScripts = ["panzoom.min.js", "Viewport.js", "Diagram.js", "Panel.js", "Search.js", "Viewer.js"];

    public required string Hint { get; init; }

    public required IEnumerable<XElement> Key { get; init; }

    public required IReadOnlyList<string> Warnings { get; init; }

    /// <summary>For each edge its plot, or null.</summary>
    public required IEnumerable<XElement?> Plots { get; init; }

    /// <summary>A further row of controls.</summary>
    public XElement? Controls { get; init; }

    /// <param name="scripts">They run after the shared ones, and the last starts the page.</param>
    public Page With(params string[] scripts)
    {
        Picture.SetAttributeValue("id", "picture");
        Picture.SetAttributeValue("role", "group");
        Picture.SetAttributeValue("aria-label", "The graph. Tab reaches its parts, the arrow keys move it, and + and - zoom.");
        XElement content = Element(
            "main",
            Header(),
            Controls,
            Element(
                "details",
                ("id", "warnings"),
                ("open", ""),
                ("hidden", Warnings.Count == 0 ? "" : null),
                Element("summary", Wording.Count(Warnings.Count, "warning")),
                Element("div", ("aria-live", "polite"), Warnings.Select(text => Element("p", ("class", "warning"), ("role", "note"), text)))
            ),
            Element("noscript", "This viewer runs no scripts, so the picture stands still. Open the file in a browser to explore it."),
            Element("div", ("id", "workspace"), Element("div", ("id", "stage"), Picture), Panel()),
            Element("details", ("id", "key"), ("open", ""), Element("summary", "Key and help"), Element("p", Hint), Legend.ListOf(Key)),
            Plots.Select((plot, edge) => plot is null ? null : Element("template", ("id", $"plot-{edge}"), plot))
        );
        return new Page(Title, content, ["Viewer.css"]) { Scripts = [.. SharedScripts, .. scripts] };
    }

    private static XElement Button(string id, string label, string text) =>
        Element("button", ("id", id), ("type", "button"), ("aria-label", label), ("title", label), text);

    private static XElement Panel() =>
        Element(
            "aside",
            ("id", "panel"),
            ("hidden", ""),
            ("aria-label", "Details"),
            Button("close", "Close the panel", "\u00D7"),
            Element("div", ("id", "details"))
        );

    private XElement Header() =>
        Element(
            "header",
            Element("h1", Heading),
            Element("input", ("id", "search"), ("type", "search"), ("placeholder", "Find a node"), ("aria-label", "Find a node")),
            Button("zoom-out", "Zoom out", "\u2212"),
            Button("zoom-in", "Zoom in", "+"),
            Button("fit", "Fit the whole graph", "Fit")
        );
}
