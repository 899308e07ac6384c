using System.Runtime.InteropServices;

namespace FastBns.Inference;

/// <summary>Unobserved nodes that share tables, with those tables. Given the evidence, no two parts depend on each other.</summary>
/// <param name="Hidden">The nodes, ascending.</param>
/// <param name="Tables">The nodes whose tables hold any of them, ascending.</param>
internal sealed record HiddenComponent(int[] Hidden, int[] Tables)
{
    /// <summary>The hidden nodes whose most probable joint levels are sought, ascending. The others are summed out first.</summary>
    public int[] Maximized { get; init; } = [];

    /// <summary>
    /// The parts that bear on the wanted nodes or on the evidence. A hidden node with neither among its descendants sums to one,
    /// and is left out.
    /// </summary>
    /// <param name="network">The network.</param>
    /// <param name="hidden">The nodes that may be unobserved.</param>
    /// <param name="isNeeded">Whether a node is wanted, or may be observed. One that is set from outside is neither: its table is cut.</param>
    public static List<HiddenComponent> Of(BnNetwork network, IReadOnlyCollection<int> hidden, Func<int, bool> isNeeded)
    {
        HashSet<int> all = [.. hidden],
            left = [];
        bool IsEvidence(int node) => !all.Contains(node) && isNeeded(node);
        Stack<int> pending = new(hidden.Where(node => isNeeded(node) || network.ChildNumbers[node].Any(IsEvidence)));
        while (pending.TryPop(out int node))
        {
            foreach (int parent in left.Add(node) ? network.ParentNumbers[node].Where(all.Contains) : [])
            {
                pending.Push(parent);
            }
        }

        HashSet<int> kept = [.. left];
        List<HiddenComponent> parts = [];
        foreach (int first in hidden.Where(left.Remove))
        {
            List<int> members = [first];
            HashSet<int> tables = [];
            for (int i = 0; i < members.Count; i++)
            {
                foreach (int table in network.ChildNumbers[members[i]].Append(members[i]))
                {
                    if ((kept.Contains(table) || IsEvidence(table)) && tables.Add(table))
                    {
                        members.AddRange(network.Families[table].Where(left.Remove));
                    }
                }
            }

            parts.Add(new HiddenComponent([.. members.Order()], [.. tables.Order()]));
        }

        return parts;
    }

    public bool Equals(HiddenComponent? other) =>
        other is not null
        && Hidden.SequenceEqual(other.Hidden)
        && Tables.SequenceEqual(other.Tables)
        && Maximized.SequenceEqual(other.Maximized);

    public override int GetHashCode()
    {
        HashCode hash = default;
        hash.AddBytes(MemoryMarshal.AsBytes<int>(Hidden));
        hash.AddBytes(MemoryMarshal.AsBytes<int>(Tables));
        return hash.ToHashCode();
    }
}
