using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using FastBns.Counting;
using FastBns.Data;

namespace FastBns.Screening;

/// <summary>
/// Counts the joint table of one root of a <see cref="SubsetEntropies"/>, and sums variables out of it to get the table of each
/// subset below. X varies slowest, then come the variables still to be kept or summed out, and those of the root vary fastest.
/// </summary>
internal abstract class MarginWalk
{
    public static MarginWalk Create(CountingIndex index) =>
        Avx512BW.IsSupported ? new MarginWalk<Lanes512, Vector512<byte>>(index) : new MarginWalk<LanesPortable, Vector<byte>>(index);

    public abstract void Fill(SubsetEntropies entropies, SubsetEntropies.Root root);
}

internal sealed unsafe class MarginWalk<TLanes, TVector>(CountingIndex index) : MarginWalk
    where TLanes : struct, IWideLanes<TVector>
    where TVector : unmanaged
{
    private readonly (TVector First, TVector Second) rounded = TLanes.PackLookup([
        .. Enumerable
            .Range(0, TLanes.LookupEntries)
            .Select(n => (ushort)(n < 2 ? 0 : Math.Round(n * Math.Log(n) * SubsetEntropies.StepsPerNat))),
    ]);

    // Each table is at most half the one before, and has a vector or two of slack.
    private readonly ArraySegment<ulong> tables = Buffers.AlignedWords(((2 * CostModel.MaxDenseCells) + (2 * 64 * Count)) / 4);
    private readonly ushort[] keys = new ushort[index.RowCount];
    private SubsetEntropies target = null!;

    private static int Count => sizeof(TVector) / sizeof(ushort);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Fill(SubsetEntropies entropies, SubsetEntropies.Root root)
    {
        target = entropies;
        DiscreteColumn[] columns = entropies.Neighbours;
        int cells = 1,
            kept = 0;
        long rank = 0;
        Array.Clear(keys);
        for (ulong members = root.Members; members != 0; members &= members - 1)
        {
            int position = BitOperations.TrailingZeroCount(members);
            rank += entropies.Combinations.Count(position, ++kept);
            AddToKeys(columns[position], ref cells);
        }

        for (int position = columns.Length - 1; position >= root.Next; position--)
        {
            AddToKeys(columns[position], ref cells);
        }

        int slice = cells;
        AddToKeys(entropies.X, ref cells);
        fixed (ulong* words = tables.AsSpan())
        {
            ushort* table = (ushort*)words;
            new Span<ushort>(table, cells).Clear();
            foreach (ushort key in keys)
            {
                table[key]++;
            }

            Walk(table, entropies.X.LevelCount, slice, root.Next, kept, rank);
        }
    }

    private void AddToKeys(DiscreteColumn column, ref int cells)
    {
        DenseCounter.ExtendKeys(keys, column, 0, cells, keys);
        cells *= column.LevelCount;
    }

    /// <summary>The table is blocks of a slice each, within which the neighbour at <paramref name="position"/> varies slowest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Walk(ushort* table, int blocks, int slice, int position, int kept, long rank)
    {
        DiscreteColumn[] columns = target.Neighbours;
        for (; position < columns.Length; position++)
        {
            int levels = columns[position].LevelCount;
            ushort* margin = table + (((blocks * slice) + (2 * Count) - 1) & -Count);
            slice /= levels;
            if (kept + columns.Length - position > target.Size)
            {
                SumOut(table, blocks, levels, slice, margin);
                Walk(margin, blocks, slice, position + 1, kept, rank);
            }

            if (kept > target.Size)
            {
                return;
            }

            blocks *= levels;
            rank += target.Combinations.Count(position, ++kept);
        }

        Evaluate(table, blocks * slice / target.X.LevelCount, kept, rank);
    }

    /// <summary>A vector that runs past the end of a slice leaves rubbish there, which the next slice overwrites.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void SumOut(ushort* table, nint blocks, nint levels, nint slice, ushort* margin)
    {
        for (ushort* end = margin + (blocks * slice); margin < end; margin += slice, table += levels * slice)
        {
            for (nint at = 0; at < slice; at += Count)
            {
                TVector sum = TLanes.AddWide(Load(table + at), Load(table + slice + at));
                for (nint level = 2; level < levels; level++)
                {
                    sum = TLanes.AddWide(sum, Load(table + (level * slice) + at));
                }

                Unsafe.WriteUnaligned(margin + at, sum);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TVector Load(ushort* counts) => Unsafe.ReadUnaligned<TVector>(counts);

    /// <summary>Small strata take n ln n from a table in registers. The rest, and the last few, are summed one by one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Evaluate(ushort* table, nint strata, int size, long rank)
    {
        (TVector first, TVector second) = rounded;
        nint levels = target.X.LevelCount,
            at = 0;
        long exact = 0;
        TVector steps = default,
            dfs = default;
        fixed (long* nLogN = index.NLogN.Table)
        {
            for (; at + Count <= strata; at += Count)
            {
                TVector rows = default,
                    terms = default,
                    cells = default;
                for (ushort* cell = table + at, end = cell + (levels * strata); cell < end; cell += strata)
                {
                    TVector count = Load(cell);
                    rows = TLanes.AddWide(rows, count);
                    terms = TLanes.AddWide(terms, TLanes.LookupWide(first, second, count));
                    cells = TLanes.AddWide(cells, TLanes.AtMostOne(count));
                }

                TVector df = TLanes.SubtractWide(cells, TLanes.AtMostOne(rows));
                dfs = TLanes.AddWide(dfs, df);
                steps = TLanes.AddSmall(steps, TLanes.SubtractWide(TLanes.LookupWide(first, second, rows), terms), rows);
                for (ulong large = TLanes.WhereLargeAndLive(rows, df); large != 0; large &= large - 1)
                {
                    exact += EntropyOf(table + at + BitOperations.TrailingZeroCount(large), levels, strata, nLogN);
                }
            }

            long totalDf = TLanes.SumWide(dfs);
            for (; at < strata; at++)
            {
                exact += EntropyOf(table + at, levels, strata, nLogN);
                totalDf += DfOf(table + at, levels, strata);
            }

            double entropy = (exact * index.NLogN.GSquaredUnit / 2) + ((double)TLanes.SumPairs(steps) / SubsetEntropies.StepsPerNat);
            target.Keep(size, rank, entropy, (int)totalDf);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long EntropyOf(ushort* cell, nint levels, nint strata, long* nLogN)
    {
        long entropy = 0;
        nint rows = 0;
        for (ushort* end = cell + (levels * strata); cell < end; cell += strata)
        {
            rows += *cell;
            entropy -= nLogN[*cell];
        }

        return entropy + nLogN[rows];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int DfOf(ushort* cell, nint levels, nint strata)
    {
        int cells = 0;
        for (ushort* end = cell + (levels * strata); cell < end; cell += strata)
        {
            cells += *cell != 0 ? 1 : 0;
        }

        return Math.Max(0, cells - 1);
    }
}
