namespace FastBns.Graphs;

/// <summary>Meek's rules: the arrows that follow from there being no cycle and no further collider.</summary>
internal sealed class Meek(Pdag graph, IReadOnlySet<Triple> ambiguous, Func<int, int, bool> isAllowed)
{
    /// <param name="reason">What the new arrows are put down to, if not each to its rule.</param>
    public void Apply(ArrowReason? reason = null)
    {
        for (bool changed = true; changed;)
        {
            changed = false;
            for (int a = 0; a < graph.NodeCount; a++)
            {
                foreach (int b in graph.NeighboursOf(a))
                {
                    changed |=
                        graph.IsUndirected(a, b)
                        && isAllowed(a, b)
                        && !graph.WouldCloseCycle(a, b)
                        && RuleFor(a, b) is var rule and not ArrowReason.None
                        && graph.TryDirect(a, b, reason ?? rule);
                }
            }
        }
    }

    private ArrowReason RuleFor(int a, int b) =>
        Rule1(a, b) ? ArrowReason.Meek1
        : Rule2(a, b) ? ArrowReason.Meek2
        : Rule3(a, b) ? ArrowReason.Meek3
        : Rule4(a, b) ? ArrowReason.Meek4
        : ArrowReason.None;

    // c → a - b, and c - a - b is no collider.
    private bool Rule1(int a, int b)
    {
        foreach (int c in graph.ParentsOf(a))
        {
            if (IsNonCollider(c, a, b))
            {
                return true;
            }
        }

        return false;
    }

    // a → c → b.
    private bool Rule2(int a, int b)
    {
        foreach (int c in graph.ParentsOf(b))
        {
            if (graph.HasArrow(a, c))
            {
                return true;
            }
        }

        return false;
    }

    // a - c → b and a - d → b, and c - a - d is no collider.
    private bool Rule3(int a, int b)
    {
        ReadOnlySpan<int> parents = graph.ParentsOf(b);
        for (int i = 0; i < parents.Length; i++)
        {
            foreach (int d in graph.IsUndirected(a, parents[i]) ? parents[..i] : [])
            {
                if (graph.IsUndirected(a, d) && IsNonCollider(parents[i], a, d))
                {
                    return true;
                }
            }
        }

        return false;
    }

    // a - c → d → b, with a adjacent to d, and c - a - b is no collider.
    private bool Rule4(int a, int b)
    {
        foreach (int d in graph.ParentsOf(b))
        {
            foreach (int c in graph.AreAdjacent(a, d) ? graph.ParentsOf(d) : [])
            {
                if (graph.IsUndirected(a, c) && IsNonCollider(c, a, b))
                {
                    return true;
                }
            }
        }

        return false;
    }

    private bool IsNonCollider(int end, int middle, int otherEnd) =>
        !graph.AreAdjacent(end, otherEnd) && !ambiguous.Contains(Triple.Of(end, middle, otherEnd));
}
