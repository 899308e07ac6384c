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
    private const int Unreached = int.MaxValue;

    /// <summary>The members for a node, each with the length of its shortest such path.</summary>
    public Dictionary<int, int> Of(int node)
    {
        Dictionary<int, int> distances = [];
        HashSet<(int, int)> walked = [];
        Queue<(int From, int To, int Length)> pending = new(colliders.NeighboursOf(node).Select(next => (node, next, 1)));
        while (pending.TryDequeue(out (int From, int To, int Length) step))
        {
            distances.TryAdd(step.To, step.Length);
            foreach (int next in colliders.NeighboursOf(step.To))
            {
                if (next != node && next != step.From && MayPass(step.From, step.To, next) && walked.Add((step.To, next)))
                {
                    pending.Enqueue((step.To, next, step.Length + 1));
                }
            }
        }

        return distances;
    }

    /// <summary>
    /// The members that one end of an edge offers, ascending: at most <paramref name="most"/>, the nearest to that end first, then the
    /// nearest to the other end, then by name.
    /// </summary>
    public static int[] Nearest(Dictionary<int, int> ofEnd, Dictionary<int, int> ofOtherEnd, int otherEnd, int most)
    {
        List<int> members = [.. ofEnd.Keys];
        members.Remove(otherEnd);
        if (members.Count > most)
        {
            (int, int, int) RankOf(int member) => (ofEnd[member], ofOtherEnd.GetValueOrDefault(member, Unreached), member);
            members.Sort((a, b) => RankOf(a).CompareTo(RankOf(b)));
            members.RemoveRange(most, members.Count - most);
        }

        members.Sort();
        return [.. members];
    }

    private bool MayPass(int end, int middle, int otherEnd) =>
        (colliders.MarkAt(middle, end) == EdgeMark.Arrow && colliders.MarkAt(middle, otherEnd) == EdgeMark.Arrow)
        || colliders.AreAdjacent(end, otherEnd)
        || ambiguous.Contains(Triple.Of(end, middle, otherEnd));
}
