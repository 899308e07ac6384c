using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastBns.Counting;

/// <summary>
/// The tables of one pair given any subset of a few variables. Only that of them all is counted from the rows; each other
/// is a margin of the table with one more member.
/// </summary>
internal sealed unsafe class SubsetTables(CountingIndex index, CostModel costs)
{
    private const int MostCells = 4_000_000;

    private readonly List<int> pool = [];
    private int[] cells = [];

    // By the bits of a subset's positions in the pool. A table that is not made yet has no length.
    private (int Start, int Length)[] tables = [];
    private int pairCells;
    private int totalCells;
    private int used;

    private int All => (1 << pool.Count) - 1;

    /// <summary>
    /// Until <see cref="Forget"/>, takes the ascending <paramref name="variables"/> but for the pair, unless their subsets cost less
    /// one by one.
    /// </summary>
    public void Expect(ReadOnlySpan<int> pair, ReadOnlySpan<int> variables, int maxSize)
    {
        double largest = (double)index.Columns[pair[0]].CodeCount * index.Columns[pair[1]].CodeCount,
            total = largest;
        pairCells = (int)Math.Min(largest, MostCells);
        foreach (int variable in variables)
        {
            if (!pair.Contains(variable))
            {
                pool.Add(variable);
                largest *= index.Columns[variable].CodeCount;
                total *= index.Columns[variable].CodeCount + 1;
            }
        }

        if (largest > CostModel.MaxDenseCells || total > MostCells || !costs.IsWorthSummingOut(total, pool.Count, maxSize))
        {
            pool.Clear();
        }

        totalCells = (int)Math.Min(total, MostCells);
    }

    public void Forget()
    {
        SpareTables.Return(ref cells);
        pool.Clear();
        used = 0;
    }

    /// <summary>The table that <paramref name="counter"/> has selected, or nothing if it is not one of these.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Find(DenseCounter counter) => pool.Count > 0 ? FindInPool(counter) : default;

    private ReadOnlySpan<int> FindInPool(DenseCounter counter)
    {
        ReadOnlySpan<int> given = counter.Variables[2..];
        int subset = 0,
            found = 0;
        for (int position = 0; position < pool.Count && found < given.Length; position++)
        {
            int isMember = pool[position] == given[found] ? 1 : 0;
            subset |= isMember << position;
            found += isMember;
        }

        if (found < given.Length)
        {
            return default;
        }

        if (used == 0)
        {
            CountAll(counter);
        }

        (int start, int length) = TableOf(subset);
        return cells.AsSpan(start, length);
    }

    private void CountAll(DenseCounter counter)
    {
        int[] given = [.. counter.Variables[2..]];
        counter.SelectSet([.. pool]);
        ReadOnlySpan<int> table = counter.Count(Kernel.Histogram);
        cells = SpareTables.Take(totalCells + Vector<int>.Count);
        table.CopyTo(cells);
        Buffers.Reserve(ref tables, All + 1).Clear();
        tables[All] = (0, used = table.Length);
        counter.SelectSet(given);
    }

    /// <summary>Sums out the last variable that the subset lacks, since that has the longest slices.</summary>
    private (int Start, int Length) TableOf(int subset)
    {
        if (tables[subset].Length == 0)
        {
            int lacking = BitOperations.Log2((uint)(All & ~subset)),
                codes = index.Columns[pool[lacking]].CodeCount,
                slice = pairCells;
            for (int position = 0; position < lacking; position++)
            {
                slice *= (subset >> position & 1) == 0 ? 1 : index.Columns[pool[position]].CodeCount;
            }

            (int start, int length) = TableOf(subset | (1 << lacking));
            fixed (int* all = cells)
            {
                SumOut(all + start, all + start + length, slice, codes, all + used);
            }

            tables[subset] = (used, length / codes);
            used += length / codes;
        }

        return tables[subset];
    }

    /// <summary>What it writes past the end of a slice is overwritten by the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void SumOut(int* source, int* end, nint slice, nint codes, int* target)
    {
        for (nint block = slice * codes; source < end; source += block, target += slice)
        {
            nint cell = 0;
            do
            {
                int* first = source + cell;
                Vector<int> sum = Vector.Load(first);
                for (int* at = first + slice, after = first + block; at < after; at += slice)
                {
                    sum += Vector.Load(at);
                }

                sum.Store(target + cell);
            } while ((cell += Vector<int>.Count) < slice);
        }
    }
}
