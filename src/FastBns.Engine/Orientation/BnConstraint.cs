using FastBns.Data;

namespace FastBns;

/// <summary>Whether an edge is an arrow.</summary>
public enum EdgeKind
{
    /// <summary>An arrow from From to To.</summary>
    Directed,

    /// <summary>An edge with no direction.</summary>
    Undirected,
}

/// <summary>An edge named by prior knowledge: one arrow if directed, else any edge between the two.</summary>
/// <param name="From">The tail, or one end.</param>
/// <param name="To">The head, or the other end.</param>
/// <param name="Kind">Whether the direction matters.</param>
public sealed record BnConstraint(string From, string To, EdgeKind Kind = EdgeKind.Directed)
{
    /// <inheritdoc/>
    public override string ToString() => $"{From}{(Kind == EdgeKind.Directed ? "->" : "--")}{To}";

    /// <summary>Reads A->B, A&lt;-B or A--B. Names may hold those marks too: the split must leave a variable on each side.</summary>
    internal static BnConstraint Parse(string text, NameIndex names)
    {
        List<BnConstraint> splits = [];
        for (int at = 0; at + 2 <= text.Length; at++)
        {
            string left = text[..at].Trim(),
                right = text[(at + 2)..].Trim();
            splits.AddRange(
                text.Substring(at, 2) switch
                {
                    "->" => [new BnConstraint(left, right)],
                    "<-" => [new BnConstraint(right, left)],
                    "--" => [new BnConstraint(left, right, EdgeKind.Undirected)],
                    _ => [],
                }
            );
        }

        return splits.FindAll(split => names.Find(split.From) >= 0 && names.Find(split.To) >= 0) switch
        {
            [BnConstraint only] => only,
            [] when splits.Count > 0 => throw names.Unknown(names.Find(splits[0].From) < 0 ? splits[0].From : splits[0].To),
            [] => throw new BnException("InvalidConstraint", $"'{text}' is not an edge. Write 'A->B' for an arrow or 'A--B' for any edge."),
            _ => throw new BnException(
                "InvalidConstraint",
                $"'{text}' can be read in several ways. Pass @{{ From = ...; To = ... }} instead."
            ),
        };
    }
}
