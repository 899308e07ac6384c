using System.Runtime.CompilerServices;
using FastBns.Counting;
using FastBns.Data;

namespace FastBns.Screening;

/// <summary>
/// Limits of c(U) = rows × H(X | U) for every set U of <see cref="Size"/> neighbours and of one more, which bound a depth's tests.
/// Where the neighbours have few levels, a subset's table is much cheaper as a margin of a larger one than from the rows.
/// Workers fill it together, a root at a time.
/// </summary>
internal sealed class SubsetEntropies
{
    /// <summary>The steps to which n ln n of a small count is rounded. The entropy of a small stratum then fits 15 bits.</summary>
    public const int StepsPerNat = 120;

    private readonly List<Root> roots;
    private readonly (float Least, int Df)[] ofSets;
    private readonly float[] mostOfUnions;
    private int taken;
    private int left;

    private SubsetEntropies(DiscreteColumn x, DiscreteColumn[] neighbours, int size, Combinations combinations, List<Root> roots)
    {
        (X, Neighbours, Size, Combinations) = (x, neighbours, size, combinations);
        this.roots = roots;
        left = roots.Count;
        ofSets = new (float, int)[combinations.Count(neighbours.Length, size)];
        mostOfUnions = new float[combinations.Count(neighbours.Length, size + 1)];
    }

    public DiscreteColumn X { get; }

    public DiscreteColumn[] Neighbours { get; }

    public int Size { get; }

    public Combinations Combinations { get; }

    public bool IsComplete => Volatile.Read(ref left) == 0;

    /// <summary>Null if it would take more than so many roots, or cannot be had.</summary>
    public static SubsetEntropies? TryCreate(
        DiscreteColumn x,
        DiscreteColumn[] neighbours,
        int size,
        Combinations combinations,
        long mostRoots
    )
    {
        static bool CanTake(DiscreteColumn column) => column is { HasGaps: false, LevelCount: > 1, Length: <= ushort.MaxValue };
        return Lanes.IsSupported
            && neighbours.Length < 64
            && CanTake(x)
            && Array.TrueForAll(neighbours, CanTake)
            && new RootFinder(x, neighbours, size, mostRoots).Find() is { } roots
            ? new SubsetEntropies(x, neighbours, size, combinations, roots)
            : null;
    }

    /// <summary>False if other workers have taken all the roots.</summary>
    public bool TryFillNext(MarginWalk walk)
    {
        int next = taken < roots.Count ? Interlocked.Increment(ref taken) - 1 : int.MaxValue;
        if (next < roots.Count)
        {
            walk.Fill(this, roots[next]);
            Interlocked.Decrement(ref left);
        }

        return next < roots.Count;
    }

    /// <summary>Takes a set by its colexicographic rank. Only strata in which X varies are rounded: three terms a df at most.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Keep(int size, long rank, double entropy, int df)
    {
        double error = (1.5 * df / StepsPerNat) + (Limit.FloatStep * (entropy + 1));
        if (size == Size)
        {
            ofSets[rank] = ((float)(entropy - error), df);
        }
        else
        {
            mostOfUnions[rank] = (float)(entropy + error);
        }
    }

    /// <summary>Once complete: the limits of G² for each of the ascending <paramref name="targets"/>, given the subset.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FindLimits(ReadOnlySpan<int> subset, ReadOnlySpan<int> targets, Span<Limit> limits)
    {
        long rank = 0,
            others = 0;
        for (int i = 0; i < subset.Length; i++)
        {
            rank += Combinations.Count(subset[i], i + 1);
            others += Combinations.Count(subset[i], i + 2);
        }

        (float least, int df) = ofSets[rank];
        for (int i = 0, below = 0; i < targets.Length; i++)
        {
            for (; below < subset.Length && subset[below] < targets[i]; below++)
            {
                others += Combinations.Count(subset[below], below + 1) - Combinations.Count(subset[below], below + 2);
            }

            float most = mostOfUnions[others + Combinations.Count(targets[i], below + 1)];
            limits[i] = new Limit(2 * ((double)least - most), df * (Neighbours[targets[i]].LevelCount - 1L));
        }
    }

    /// <summary>The subsets that have just these members, a bit each, among the neighbours before the next.</summary>
    internal readonly record struct Root(ulong Members, int Next);

    /// <summary>Settles one neighbour after another, in or out, until the table of the members and all the rest is small enough.</summary>
    private sealed class RootFinder(DiscreteColumn x, DiscreteColumn[] neighbours, int size, long mostRoots)
    {
        private readonly List<Root> roots = [];

        // The members' cells are the shortest slices that a walk adds, so they should fill a good part of a vector.
        private readonly double leastCells = Math.Clamp(Math.Pow(neighbours.Average(column => column.LevelCount), size) / 16, 4, 32);

        public List<Root>? Find() => TryAdd(new Root(0, 0), 0, 1) ? roots : null;

        private bool TryAdd(Root root, int memberCount, double memberCells)
        {
            root = memberCount > size ? root with { Next = neighbours.Length } : root;
            double cells = memberCells * x.LevelCount;
            for (int position = root.Next; position < neighbours.Length && cells <= CostModel.MaxDenseCells; position++)
            {
                cells *= neighbours[position].LevelCount;
            }

            if (root.Next == neighbours.Length || (cells <= CostModel.MaxDenseCells && memberCells >= leastCells))
            {
                roots.Add(root);
                return cells <= CostModel.MaxDenseCells && roots.Count <= mostRoots;
            }

            Root without = root with { Next = root.Next + 1 },
                including = without with { Members = root.Members | (1UL << root.Next) };
            return TryAdd(including, memberCount + 1, memberCells * neighbours[root.Next].LevelCount)
                && (memberCount + neighbours.Length - without.Next < size || TryAdd(without, memberCount, memberCells));
        }
    }
}
