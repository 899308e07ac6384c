using System.Globalization;
using FastBns.Data;

namespace FastBns.Graphs;

/// <summary>A row of the one table of edges. Every format, picture and view takes its marks from here.</summary>
/// <param name="Kind">Its name.</param>
/// <param name="FromMark">The mark at From.</param>
/// <param name="ToMark">The mark at To.</param>
/// <param name="Words">What it says, with {0} for From and {1} for To.</param>
internal sealed record EdgeType(EdgeKind Kind, EdgeMark FromMark, EdgeMark ToMark, string Words)
{
    /// <summary>In the order of <see cref="EdgeKind"/>.</summary>
    public static readonly EdgeType[] All =
    [
        new(EdgeKind.Directed, EdgeMark.Tail, EdgeMark.Arrow, "{0} causes {1}"),
        new(EdgeKind.Undirected, EdgeMark.Tail, EdgeMark.Tail, "one causes the other"),
        new(EdgeKind.Bidirected, EdgeMark.Arrow, EdgeMark.Arrow, "something unmeasured causes both"),
        new(EdgeKind.PartlyDirected, EdgeMark.Circle, EdgeMark.Arrow, "{1} does not cause {0}"),
        new(EdgeKind.Nondirected, EdgeMark.Circle, EdgeMark.Circle, "one causes the other, or something unmeasured causes both"),
    ];

    public static string KindAdvice => $"Write one of {string.Join(", ", All.Select(type => type.Kind))}.";

    public bool IsSymmetric => FromMark == ToMark;

    /// <summary>Whether it allows for a cause that is no node, which the edges of a DAG or CPDAG do not.</summary>
    public bool AllowsHiddenCause => FromMark != EdgeMark.Tail;

    public string Symbol => SymbolOf(FromMark, ToMark);

    /// <summary>Its line in a legend, as in "A -> B: A causes B".</summary>
    public string Key => $"A {Symbol} B: {MeaningFor("A", "B")}";

    public string MeaningFor(string from, string to) => string.Format(CultureInfo.InvariantCulture, Words, from, to);

    public static EdgeType Of(EdgeKind kind) => All[(int)kind];

    /// <summary>Null if no edge has these marks in this order.</summary>
    public static EdgeType? Find(EdgeMark fromMark, EdgeMark toMark) =>
        Array.Find(All, type => type.FromMark == fromMark && type.ToMark == toMark);

    /// <summary>Three characters, as Tetrad writes them: --&gt;, ---, o-&gt;.</summary>
    public static string LongSymbolOf(EdgeMark left, EdgeMark right) => $"{CharacterOf(left, '<')}-{CharacterOf(right, '>')}";

    /// <summary>The same, but two characters for an arrow or an undirected edge.</summary>
    public static string SymbolOf(EdgeMark left, EdgeMark right) =>
        (left, right) switch
        {
            (EdgeMark.Tail, not EdgeMark.Circle) => LongSymbolOf(left, right)[1..],
            (EdgeMark.Arrow, EdgeMark.Tail) => LongSymbolOf(left, right)[..^1],
            _ => LongSymbolOf(left, right),
        };

    /// <summary>The marks of a symbol in either length, whose circles may be @ as in dagitty; null for any other text.</summary>
    public static (EdgeMark Left, EdgeMark Right)? MarksOf(string symbol)
    {
        string wanted = symbol.Replace('@', 'o');
        foreach (EdgeMark left in Enum.GetValues<EdgeMark>())
        {
            foreach (EdgeMark right in Enum.GetValues<EdgeMark>())
            {
                if (wanted == SymbolOf(left, right) || wanted == LongSymbolOf(left, right))
                {
                    return (left, right);
                }
            }
        }

        return null;
    }

    /// <summary>The same for a symbol or the name of a kind, in any case.</summary>
    public static (EdgeMark Left, EdgeMark Right)? MarksOfKind(string text) =>
        Array.Find(All, type => text.Equals(type.Kind.ToString(), StringComparison.OrdinalIgnoreCase)) is { } named
            ? (named.FromMark, named.ToMark)
            : MarksOf(text);

    public static EdgeMark? MarkNamed(string text) =>
        text.All(char.IsAsciiLetter) && Enum.TryParse(text, ignoreCase: true, out EdgeMark mark) ? mark : null;

    /// <summary>The error of a format or cmdlet that cannot hold an edge.</summary>
    /// <param name="edge">The edge.</param>
    /// <param name="holder">What cannot hold it, to begin a sentence.</param>
    /// <param name="cure">A sentence.</param>
    public static BnException Refusal(object edge, string holder, string cure) =>
        new("UnsupportedEdge", $"{holder} cannot take the edge {Wording.Quote($"{edge}")}. {cure}");

    private static char CharacterOf(EdgeMark mark, char arrowhead) =>
        mark switch
        {
            EdgeMark.Arrow => arrowhead,
            EdgeMark.Circle => 'o',
            _ => '-',
        };
}
