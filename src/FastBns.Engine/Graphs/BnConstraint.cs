using FastBns.Data;
using FastBns.Graphs;

namespace FastBns;

/// <summary>An edge named by prior knowledge: one arrow if directed, else any edge between the two.</summary>
/// <param name="From">The tail, or one end.</param>
/// <param name="To">The head, or the other end.</param>
/// <param name="Kind">Whether the direction matters.</param>
public sealed record BnConstraint(string From, string To, EdgeKind Kind = EdgeKind.Directed)
{
    /// <summary>
    /// How many rows earlier From is. With none, a forbidden edge is forbidden at every lag, and a required one has no lag.
    /// </summary>
    public int? Lag { get; init; }

    /// <inheritdoc/>
    public override string ToString() => $"{(Lag == 0 ? $"{From}[t]" : new LaggedName(From, Lag ?? 0))}{EdgeType.Of(Kind).Symbol}{To}";

    /// <summary>Reads A->B, A&lt;-B or A--B. Names may hold those marks too: the split must leave a variable on each side.</summary>
    /// <param name="text">The edge.</param>
    /// <param name="names">The variables.</param>
    /// <param name="matchesAny">Whether a side that is no name is a pattern that matches some.</param>
    internal static BnConstraint Parse(string text, NameIndex names, Func<string, bool>? matchesAny = null)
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

        bool IsName(string side) => names.Find(side) >= 0;
        bool IsKnown(string side) => IsName(side) || matchesAny?.Invoke(side) == true;
        splits = splits.ConvertAll(split => split.WithLagsRead(text, IsName, IsKnown));
        List<BnConstraint> exact = splits.FindAll(split => IsName(split.From) && IsName(split.To));
        List<BnConstraint> readings = exact.Count > 0 ? exact : splits.FindAll(split => IsKnown(split.From) && IsKnown(split.To));
        if (readings.Count > 1)
        {
            throw new BnException("InvalidConstraint", $"'{text}' can be read in several ways. Pass @{{ From = ...; To = ... }} instead.");
        }

        if (readings.Count == 1)
        {
            return readings[0];
        }

        if (EdgeText.HasHiddenCause(text))
        {
            throw Unsupported(text);
        }

        if (splits.Count > 0)
        {
            throw names.Unknown(IsKnown(splits[0].From) ? splits[0].To : splits[0].From);
        }

        throw new BnException("InvalidConstraint", $"'{text}' is not an edge. Write 'A->B' for an arrow or 'A--B' for any edge.");
    }

    /// <summary>Takes a lag off the names, as in cpu[t-1], unless they are variables as they stand.</summary>
    private BnConstraint WithLagsRead(string text, Func<string, bool> isName, Func<string, bool> isKnown)
    {
        LaggedName? Read(string side) => !isName(side) && LaggedName.Parse(side) is { } past && isKnown(past.Column) ? past : null;
        LaggedName? from = Read(From),
            to = Read(To);
        if (to?.Lag > 0 && Kind == EdgeKind.Undirected && from?.Lag is null or 0)
        {
            return new BnConstraint(to.Value.Column, from?.Column ?? From) { Lag = to.Value.Lag };
        }

        if (to?.Lag > 0)
        {
            throw new BnException("InvalidConstraint", $"'{text}' ends in the past. Give the lag to the cause alone, as in 'A[t-1]->B'.");
        }

        return new BnConstraint(from?.Column ?? From, to?.Column ?? To, from?.Lag > 0 ? EdgeKind.Directed : Kind)
        {
            Lag = from?.Lag ?? to?.Lag,
        };
    }

    internal static BnException Unsupported(string edge) =>
        EdgeType.Refusal(edge, "Prior knowledge", "Write 'A->B' for an arrow or 'A--B' for any edge.");
}
