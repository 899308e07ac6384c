using System.Runtime.CompilerServices;

namespace FastBns.Counting;

/// <summary>
/// A bit per row for every level of a list of variables. OR-ing the rows of a stratum shows which levels occur in it,
/// so one pass gives the adjusted degrees of freedom of X against all the variables at once.
/// </summary>
internal sealed unsafe class LevelMasks
{
    private readonly int[] firstBit;
    private readonly ulong[][] masks;

    public LevelMasks(IRowSource source, int[] variables)
    {
        firstBit = new int[variables.Length + 1];
        for (int i = 0; i < variables.Length; i++)
        {
            firstBit[i + 1] = firstBit[i] + source.RowsOf(variables[i]).LevelCount;
        }

        masks = [.. Enumerable.Range(0, WordsFor(firstBit[^1])).Select(_ => new ulong[source.RowCount])];
        for (int i = 0; i < variables.Length; i++)
        {
            Mark(source.RowsOf(variables[i]), firstBit[i]);
        }
    }

    public static int WordsFor(long levels) => (int)((levels + 63) / 64);

    /// <summary>Sums are 16 bits wide.</summary>
    public static bool CanSum(Strata strata) => strata.TotalDf <= ushort.MaxValue;

    /// <summary>For each level, the sum of <see cref="Strata.StratumDf"/> over the strata in which it occurs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sum(Strata strata, Scratch scratch)
    {
        Span<ushort> sums = Buffers.Reserve(ref scratch.Sums, masks.Length * 64);
        Span<ulong> inCell = Buffers.Reserve(ref scratch.InCell, strata.CellCount);
        Span<ulong> inStratum = Buffers.Reserve(ref scratch.InStratum, strata.StratumCount);
        for (int word = 0; word < masks.Length; word++)
        {
            inCell.Clear();
            inStratum.Clear();
            fixed (ulong* ofRow = masks[word], ofCell = inCell, ofStratum = inStratum)
            fixed (int* cellOfRow = strata.CellOfRow, stratumOf = strata.CellStratum)
            {
                foreach (int row in strata.Live.Rows)
                {
                    ofCell[(uint)cellOfRow[(uint)row]] |= ofRow[(uint)row];
                }

                for (nint cell = 1; cell < inCell.Length; cell++)
                {
                    ofStratum[(uint)stratumOf[cell]] |= ofCell[cell];
                }
            }

            VectorKernels.Widest.SumByBit(inStratum, strata.StratumDf, sums.Slice(word * 64, 64));
        }
    }

    /// <summary>After <see cref="Sum"/>, the adjusted df against the variable at <paramref name="position"/>, which has no gaps.</summary>
    public long AdjustedDf(int position, Strata strata, Scratch scratch)
    {
        long df = -strata.TotalDf;
        for (int bit = firstBit[position]; bit < firstBit[position + 1]; bit++)
        {
            df += scratch.Sums[bit];
        }

        return df;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Mark(LevelRows rows, int first)
    {
        ulong[] modeWords = masks[(first + rows.Mode) / 64];
        ulong modeBit = 1UL << (first + rows.Mode);
        foreach (ref ulong word in modeWords.AsSpan())
        {
            word |= modeBit;
        }

        for (int level = 0; level < rows.LevelCount; level++)
        {
            ulong[] words = masks[(first + level) / 64];
            foreach (int row in rows[level])
            {
                modeWords[row] ^= modeBit;
                words[row] |= 1UL << (first + level);
            }
        }
    }

    /// <summary>One worker's buffers.</summary>
    internal sealed class Scratch
    {
        public ushort[] Sums = [];
        public ulong[] InCell = [];
        public ulong[] InStratum = [];
    }
}
