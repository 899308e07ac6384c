using System.Text.RegularExpressions;
using System.Xml.Linq;
using static FastBns.Formats.Files.Markup;

namespace FastBns.Formats.Pages;

/// <summary>An HTML file that can load nothing from elsewhere. Its styles and scripts are resources of this assembly.</summary>
internal sealed partial record Page(string Title, XElement Content, string[] Styles)
{
    private const string Head = """
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
        """;

    private const string RightToLeftLetter = @"[\u0590-\u08FF\uFB1D-\uFDFF\uFE70-\uFEFC]";

    public string[] Scripts { get; init; } = [];

    /// <summary>JSON for the scripts, in which every &lt; is escaped.</summary>
    public string? Model { get; init; }

    public void WriteTo(TextWriter output)
    {
        // To a browser, <td /> opens a cell and does not close it.
        foreach (XElement empty in Content.Descendants().Where(NeedsClosingTag).ToArray())
        {
            empty.Value = "";
        }

        IsolateRightToLeft();
        output.WriteLine(Head);
        Write(Element("title", Title), output);
        output.WriteLine($"<style>\n{Read(["Page.css", .. Styles])}</style>\n</head>\n<body>");
        Write(Content, output);
        if (Model is not null)
        {
            output.WriteLine($"<script id=\"model\" type=\"application/json\">{Model}</script>");
        }

        if (Scripts.Length > 0)
        {
            output.WriteLine($"<script>\n'use strict';\n{Read(Scripts)}</script>");
        }

        output.WriteLine("</body>\n</html>");
    }

    private static bool NeedsClosingTag(XElement element) =>
        element.IsEmpty && element.Name.Namespace == XNamespace.None && element.Name != "input";

    private static string Read(string[] resources) =>
        string.Join('\n', resources.Select(name =>
        {
            using StreamReader reader = new(typeof(Page).Assembly.GetManifestResourceStream(name)!);
            return reader.ReadToEnd();
        }));

    [GeneratedRegex($"({RightToLeftLetter}(?:[ _.-]?(?:{RightToLeftLetter}|[0-9]))*)")]
    private static partial Regex RightToLeftWords();

    /// <summary>A browser would swap two Hebrew or Arabic names around an arrow, which then points at the cause.</summary>
    private void IsolateRightToLeft()
    {
        static bool IsAffected(XText text) => text.Parent!.Name.Namespace == XNamespace.None && RightToLeftWords().IsMatch(text.Value);
        foreach (XText text in Content.DescendantNodes().OfType<XText>().Where(IsAffected).ToArray())
        {
            string[] pieces = RightToLeftWords().Split(text.Value);
            text.ReplaceWith(pieces.Select((piece, place) => place % 2 == 0 ? new XText(piece) : (XNode)new XElement("bdi", piece)));
        }
    }
}
