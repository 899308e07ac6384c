using FastBns.Graphs;

namespace FastBns.Fci;

/// <summary>
/// The nodes from which a separating set can be drawn once causes may be hidden (Spirtes, Glymour and Scheines, 2000): those at the end of
/// a path on which each inner node is a collider or the corner of a triangle.
/// </summary>
/// <param name="colliders">The skeleton with its unshielded colliders.</param>
/// <param name="ambiguous">The triples that may be colliders too.</param>
internal sealed class PossibleDSep(Pag colliders, IReadOnlySet<Triple> ambiguous)
{
    /// <summary>A node's members by the length of their shortest such path, each length ascending, until there are enough.</summary>
    public List<int[]> ByDistanceFrom(int node, int enough)
    {
        List<int[]> rings = [];
        HashSet<int> reached = [];
        HashSet<(int, int)> walked = [];
        List<(int From, int To)> steps = [.. colliders.NeighboursOf(node).Select(next => (node, next))];
        while (steps.Count > 0)
        {
            rings.Add([.. steps.Select(step => step.To).Where(reached.Add).Order()]);
            if (reached.Count >= enough)
            {
                break;
            }

            List<(int From, int To)> further = [];
            foreach ((int from, int to) in steps)
            {
                foreach (int next in colliders.NeighboursOf(to))
                {
                    if (next != node && next != from && MayPass(from, to, next) && walked.Add((to, next)))
                    {
                        further.Add((to, next));
                    }
                }
            }

            steps = further;
        }

        return rings;
    }

    /// <summary>
    /// The members that one end of an edge offers, ascending: at most <paramref name="most"/>, the nearest first. Among those equally near,
    /// the other end's neighbours come first, and then names decide.
    /// </summary>
    public int[] Nearest(List<int[]> rings, int otherEnd, int most)
    {
        List<int> members = new(most);
        foreach (int[] ring in rings)
        {
            foreach (bool isAdjacent in (ReadOnlySpan<bool>)[true, false])
            {
                foreach (int member in ring)
                {
                    if (members.Count < most && member != otherEnd && colliders.AreAdjacent(member, otherEnd) == isAdjacent)
                    {
                        members.Add(member);
                    }
                }
            }
        }

        members.Sort();
        return [.. members];
    }

    private bool MayPass(int end, int middle, int otherEnd) =>
        (colliders.MarkAt(middle, end) == EdgeMark.Arrow && colliders.MarkAt(middle, otherEnd) == EdgeMark.Arrow)
        || colliders.AreAdjacent(end, otherEnd)
        || ambiguous.Contains(Triple.Of(end, middle, otherEnd));
}
