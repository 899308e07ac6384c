namespace FastBns.Graphs;

/// <summary>Whether a node is in the set that separates two others; null if that cannot be told.</summary>
internal delegate bool? SeparatorLookup(int one, int node, int other);

/// <summary>
/// The rules of Zhang (2008) for a graph whose unshielded colliders are marked. Without selection bias they find every mark that the
/// independences imply. The nodes a, b, c and d are the paper's α, β, γ and θ.
/// </summary>
/// <param name="pag">The graph, which is changed.</param>
/// <param name="ambiguous">Unshielded triples that may or may not be colliders. No rule rests on one.</param>
/// <param name="isInSeparator">Decides a discriminating path.</param>
/// <param name="cancellation">Checked for each edge.</param>
internal sealed class FciRules(
    Pag pag,
    IReadOnlySet<Triple> ambiguous,
    SeparatorLookup isInSeparator,
    CancellationToken cancellation = default
)
{
    // The graph as it was once the arrowheads were complete, in which paths are sought.
    private MarkedGraph? paths;

    public void Apply()
    {
        do
        {
            while (ApplyToEachEdge(Rule1) || ApplyToEachEdge(Rule2) || ApplyToEachEdge(Rule3) || ApplyToEachEdge(Rule4))
            {
                cancellation.ThrowIfCancellationRequested();
            }

            paths = pag.ToMarkedGraph();
        }
        while (ApplyToEachEdge(Rule8) || ApplyToEachEdge(Rule9) || ApplyToEachEdge(Rule10));
    }

    // If a *-> b o-* c, and a and c are not adjacent, then b --> c.
    private bool Rule1(int b, int c) =>
        pag.Is(b, "o-*", c) && pag.Where(b, "<-*").Any(a => IsNonCollider(a, b, c)) && pag.Orient(b, "-->", c, MarkReason.Zhang1);

    // If a --> b *-> c or a *-> b --> c, and a *-o c, then a *-> c.
    private bool Rule2(int a, int c) =>
        pag.Is(a, "*-o", c)
        && (pag.Where(a, "-->").Any(b => pag.Is(b, "*->", c)) || pag.Where(a, "*->").Any(b => pag.Is(b, "-->", c)))
        && pag.Orient(a, "*->", c, MarkReason.Zhang2);

    // If a *-> b <-* c, a *-o d o-* c, a and c are not adjacent, and d *-o b, then d *-> b.
    private bool Rule3(int d, int b)
    {
        int[] ends = pag.Is(d, "*-o", b) ? Array.FindAll(pag.Where(b, "<-*"), end => pag.Is(end, "*-o", d)) : [];
        return ends.Any(a => ends.Any(c => IsNonCollider(a, d, c))) && pag.Orient(d, "*->", b, MarkReason.Zhang3);
    }

    // If d, ..., a, b, c is a discriminating path for b, and b o-* c, then b --> c if b separates d from c, and otherwise a <-> b <-> c.
    private bool Rule4(int b, int c)
    {
        if (!pag.Is(b, "o-*", c))
        {
            return false;
        }

        foreach (int a in pag.Where(b, "*->").Where(a => pag.Is(a, "-->", c)))
        {
            bool? separates = StartOfDiscriminatingPath(a, b, c) is int d ? isInSeparator(d, b, c) : null;
            if (separates == true && pag.Orient(b, "-->", c, MarkReason.Zhang4))
            {
                return true;
            }

            if (separates == false && pag.Allows(a, "<->", b) && pag.Orient(b, "<->", c, MarkReason.Zhang4))
            {
                pag.Orient(a, "<->", b, MarkReason.Zhang4);
                return true;
            }
        }

        return false;
    }

    // If a --> b --> c, and a o-> c, then a --> c.
    private bool Rule8(int a, int c) =>
        pag.Is(a, "o->", c) && pag.Where(a, "-->").Any(b => pag.Is(b, "-->", c)) && pag.Orient(a, "-->", c, MarkReason.Zhang8);

    // If a o-> c, and a, b, ..., c is an uncovered potentially directed path on which b and c are not adjacent, then a --> c.
    private bool Rule9(int a, int c) =>
        pag.Is(a, "o->", c)
        && UncoveredPathsFrom(a, b => IsNonCollider(b, a, c)).Reaches(c)
        && pag.Orient(a, "-->", c, MarkReason.Zhang9);

    // If a o-> c, b --> c <-- d, and uncovered potentially directed paths go from a to b and to d by first nodes that are distinct and not
    // adjacent, then a --> c.
    private bool Rule10(int a, int c)
    {
        int[] parents = pag.Is(a, "o->", c) ? pag.Where(c, "<--") : [];
        if (parents.Length < 2)
        {
            return false;
        }

        // Were b and d one node, the conclusion would hold all the same.
        int[] firsts = Array.FindAll(pag.NeighboursOf(a), first => parents.Any(UncoveredPathsFrom(a, node => node == first).Reaches));
        return firsts.Any(one => firsts.Any(other => IsNonCollider(one, a, other))) && pag.Orient(a, "-->", c, MarkReason.Zhang10);
    }

    private bool ApplyToEachEdge(Func<int, int, bool> rule)
    {
        bool isChanged = false;
        for (int node = 0; node < pag.NodeCount; node++)
        {
            foreach (int other in pag.NeighboursOf(node))
            {
                cancellation.ThrowIfCancellationRequested();
                isChanged |= rule(node, other);
            }
        }

        return isChanged;
    }

    /// <summary>Goes back from a through colliders that are parents of c, to the nearest node that is not adjacent to c.</summary>
    private int? StartOfDiscriminatingPath(int a, int b, int c)
    {
        HashSet<int> seen = [a, b, c];
        Queue<int> colliders = new([a]);
        while (colliders.TryDequeue(out int collider))
        {
            foreach (int earlier in pag.Where(collider, "<-*").Where(node => !seen.Contains(node)))
            {
                if (!pag.AreAdjacent(earlier, c))
                {
                    return earlier;
                }

                if (pag.Is(earlier, "<->", collider) && pag.Is(earlier, "-->", c))
                {
                    seen.Add(earlier);
                    colliders.Enqueue(earlier);
                }
            }
        }

        return null;
    }

    private Walk UncoveredPathsFrom(int start, Func<int, bool> mayBeFirst) =>
        new(
            paths!,
            [start],
            (arrival, step) =>
                step.FromMark != EdgeMark.Arrow
                && (arrival is { } last ? IsNonCollider(last.From, step.From, step.To) : mayBeFirst(step.To)),
            looksBack: true
        );

    /// <summary>For a middle node that has a circle or a tail on one of the two edges.</summary>
    private bool IsNonCollider(int end, int middle, int otherEnd) =>
        end != otherEnd && !pag.AreAdjacent(end, otherEnd) && !ambiguous.Contains(Triple.Of(end, middle, otherEnd));
}
