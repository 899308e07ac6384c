using System.Runtime.CompilerServices;
using FastBns.Counting;

namespace FastBns.Skeleton;

/// <summary>
/// Steps through the conditioning sets of one size for a pair, in the canonical order: the subsets of X's other
/// neighbours lexicographically, then those of Y's. No list of sets is stored; any one follows from its rank.
/// </summary>
internal sealed class EdgeSets
{
    private int[] positions = [];
    private int[] members = [];
    private int[] neighbours = [];
    private int[][] lists = [];
    private int size;
    private int skipped;
    private int candidates;
    private int x;
    private int y;

    public ReadOnlySpan<int> Current => members.AsSpan(0, size);

    public bool IsFromY { get; private set; }

    /// <summary>Whether the current set is one of Y's that X offered before.</summary>
    public bool IsRepeat
    {
        get
        {
            bool repeat = IsFromY;
            for (int i = 0; repeat && i < size; i++)
            {
                repeat = Array.BinarySearch(lists[x], members[i]) >= 0;
            }

            return repeat;
        }
    }

    /// <summary>Moves to the set at <paramref name="rank"/>. False if there is none.</summary>
    public bool Start(int[][] neighbourLists, Combinations combinations, int first, int second, int setSize, long rank = 0)
    {
        (lists, x, y, size) = (neighbourLists, first, second, setSize);
        Buffers.Reserve(ref members, size);
        Span<int> subset = Buffers.Reserve(ref positions, size);
        SelectEnd(fromY: false);
        if (rank >= combinations.Count(candidates, size))
        {
            rank -= combinations.Count(candidates, size);
            SelectEnd(fromY: true);
            if (rank >= combinations.Count(candidates, size))
            {
                return false;
            }
        }

        combinations.Unrank(candidates, rank, subset);
        return FillMembers();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool MoveNext()
    {
        if (Combinations.Advance(candidates, positions.AsSpan(0, size)))
        {
            return FillMembers();
        }

        if (IsFromY)
        {
            return false;
        }

        SelectEnd(fromY: true);
        for (int i = 0; i < size; i++)
        {
            positions[i] = i;
        }

        return candidates >= size && FillMembers();
    }

    private void SelectEnd(bool fromY)
    {
        (IsFromY, neighbours) = (fromY, lists[fromY ? y : x]);
        int other = neighbours.AsSpan().IndexOf(fromY ? x : y);
        (skipped, candidates) = other < 0 ? (int.MaxValue, neighbours.Length) : (other, neighbours.Length - 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool FillMembers()
    {
        for (int i = 0; i < size; i++)
        {
            members[i] = neighbours[positions[i] + (positions[i] >= skipped ? 1 : 0)];
        }

        return true;
    }
}
