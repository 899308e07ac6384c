using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using FastBns.Counting;
using FastBns.Data;

namespace FastBns.Screening;

/// <summary>
/// Some variables' bitmaps turned on their side: a vector for each row, with a bit, or lane, for each level. Adding up the vectors
/// of a list of rows counts a whole block of lanes in a few operations per row.
/// </summary>
internal sealed unsafe class LevelMatrix(CountingIndex index)
{
    private const int MaxBytes = 32 << 20,
        PlanesPerStep = 4,
        RowsPerStep = 1 << PlanesPerStep,
        CountBits = 16,
        Unused = -1;

    private readonly ulong[] noRows = GC.AllocateArray<ulong>(index.Words, pinned: true);
    private readonly int paddedRows = (index.Words * 64) + 1;
    private readonly Vector<ulong>[] carries = new Vector<ulong>[StepsFor(index.RowCount) + RowsPerStep];
    private readonly int[] inOrder = [.. Enumerable.Range(0, StepsFor(index.RowCount) + RowsPerStep)];
    private readonly List<(int Variable, int Level)> lanes = [];
    private readonly List<ArraySegment<ulong>> blocks = [];
    private readonly List<int> blockEnds = [];
    private (int First, int End)[] lanesOf = [];
    private ushort[] totals = [];
    private bool[] isBuilt = [];

    public static int BlockLanes => 8 * Vector<byte>.Count;

    public int LaneCount => lanes.Count;

    public int BlockCount => (lanes.Count / BlockLanes) + 1;

    /// <summary>Changes with each <see cref="Select"/>.</summary>
    public int Selection { get; private set; }

    /// <summary>Counts are 16 bits wide.</summary>
    public static bool CanHold(CountingIndex index, int variable) =>
        Vector.IsHardwareAccelerated && index.RowCount <= ushort.MaxValue && index.HasBitmaps(variable);

    /// <summary>The lanes of the variable at this position, all in one block: one a level, or none if it could not be held.</summary>
    public (int First, int End) LanesOf(int position) => lanesOf[position];

    /// <summary>The position after those whose lanes end in this block or before.</summary>
    public int EndOf(int block) => blockEnds[block];

    /// <summary>Less than zero if it could not be held.</summary>
    public int VariableAt(int position) => lanesOf[position] is var (first, end) && first < end ? lanes[first].Variable : Unused;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Select(ReadOnlySpan<int> variables)
    {
        long mostLanes = 8L * MaxBytes / paddedRows;
        lanes.Clear();
        blockEnds.Clear();
        Buffers.Reserve(ref lanesOf, variables.Length);
        for (int position = 0; position < variables.Length; position++)
        {
            int variable = variables[position],
                levels = CanHold(index, variable) && lanes.Count < mostLanes ? index.Columns[variable].LevelCount : 0;
            while ((lanes.Count % BlockLanes) + levels > BlockLanes)
            {
                lanes.Add((Unused, 0));
            }

            if (lanes.Count + levels > (blockEnds.Count + 1) * BlockLanes)
            {
                blockEnds.Add(position);
            }

            lanesOf[position] = (lanes.Count, lanes.Count + levels);
            for (int level = 0; level < levels; level++)
            {
                lanes.Add((variable, level));
            }
        }

        blockEnds.Add(variables.Length);
        Selection++;
        Buffers.Reserve(ref isBuilt, BlockCount).Clear();
        Buffers.Reserve(ref totals, BlockCount * BlockLanes);
    }

    /// <summary>What <see cref="Count"/> would give for all the rows.</summary>
    public ReadOnlySpan<ushort> TotalsOf(int block)
    {
        Build(block);
        return totals.AsSpan(block * BlockLanes, BlockLanes);
    }

    /// <summary>For each lane of a block, how many of the rows have its level.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public void Count(int block, ReadOnlySpan<int> rows, ushort* counts)
    {
        Build(block);
        Span<int> lastRows = stackalloc int[RowsPerStep];
        int whole = rows.Length & -RowsPerStep;
        Vector256.Create(paddedRows - 1).CopyTo(lastRows);
        Vector256.Create(paddedRows - 1).CopyTo(lastRows[8..]);
        rows[whole..].CopyTo(lastRows);
        for (nint plane = 0; plane < CountBits; plane++)
        {
            ((Vector<ulong>*)counts)[plane] = default;
        }

        fixed (ulong* matrix = blocks[block].AsSpan())
        fixed (Vector<ulong>* carried = carries)
        {
            // Plane k holds bit k of every count. The carries out of four planes are the rows of the next four.
            Vector<ulong>* planes = (Vector<ulong>*)counts;
            AddRows((Vector<ulong>*)matrix, rows[..whole], planes, carried);
            AddRows((Vector<ulong>*)matrix, whole < rows.Length ? lastRows : default, planes, carried + (whole / RowsPerStep));
            for (int count = StepsFor(rows.Length), most = rows.Length / RowsPerStep; most > 0; most /= RowsPerStep)
            {
                new Span<Vector<ulong>>(carried + count, -count & (RowsPerStep - 1)).Clear();
                count = StepsFor(count);
                AddRows(carried, inOrder.AsSpan(0, count * RowsPerStep), planes += PlanesPerStep, carried);
            }

            BitTranspose.OfShorts((Vector<ulong>*)counts);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int StepsFor(int rows) => (rows + RowsPerStep - 1) / RowsPerStep;

    /// <summary>The adder tree of Harley and Seal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void AddRows(Vector<ulong>* matrix, ReadOnlySpan<int> rows, Vector<ulong>* planes, Vector<ulong>* carries)
    {
        Vector<ulong> ones = planes[0],
            twos = planes[1],
            fours = planes[2],
            eights = planes[3];
        fixed (int* first = rows)
        {
            for (uint* row = (uint*)first, end = row + rows.Length; row < end; row += RowsPerStep)
            {
                Vector<ulong> low = Add(ref fours, AddFour(matrix, row, ref ones, ref twos), AddFour(matrix, row + 4, ref ones, ref twos)),
                    high = Add(ref fours, AddFour(matrix, row + 8, ref ones, ref twos), AddFour(matrix, row + 12, ref ones, ref twos));
                *carries++ = Add(ref eights, low, high);
            }
        }

        (planes[0], planes[1], planes[2], planes[3]) = (ones, twos, fours, eights);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<ulong> AddFour(Vector<ulong>* matrix, uint* row, ref Vector<ulong> ones, ref Vector<ulong> twos) =>
        Add(ref twos, Add(ref ones, matrix[row[0]], matrix[row[1]]), Add(ref ones, matrix[row[2]], matrix[row[3]]));

    /// <summary>Adds two bits to the one in each lane of <paramref name="sum"/>, and returns the carries.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<ulong> Add(ref Vector<ulong> sum, Vector<ulong> a, Vector<ulong> b)
    {
        Vector<ulong> differ = a ^ b,
            carry = Vector.ConditionalSelect(differ, sum, a);
        sum ^= differ;
        return carry;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Build(int block)
    {
        if (!isBuilt[block])
        {
            Fill(block);
            isBuilt[block] = true;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(int block)
    {
        while (blocks.Count <= block)
        {
            blocks.Add(Buffers.AlignedWords(paddedRows * Vector<ulong>.Count));
            blocks[^1].AsSpan(^Vector<ulong>.Count).Clear();
        }

        ulong** sources = stackalloc ulong*[BlockLanes];
        for (int i = 0; i < BlockLanes; i++)
        {
            // The bit that Count leaves in this lane. The bitmaps are pinned, so their addresses can be kept.
            int lane = (block * BlockLanes) + i,
                bit = (i % Vector<ushort>.Count * CountBits) + (i / Vector<ushort>.Count);
            ReadOnlySpan<ulong> bitmap = BitmapOf(lane, out totals[lane]);
            sources[(bit % 64 * Vector<ulong>.Count) + (bit / 64)] = (ulong*)Unsafe.AsPointer(ref MemoryMarshal.GetReference(bitmap));
        }

        fixed (ulong* matrix = blocks[block].AsSpan())
        {
            for (nint word = 0, words = index.Words; word < words; word += Vector<ulong>.Count)
            {
                Vector<ulong>* tiles = (Vector<ulong>*)(matrix + (word * BlockLanes));
                for (nint bit = 0; bit < 64; bit++)
                {
                    Gather(sources + (bit * Vector<ulong>.Count), word, tiles + bit);
                }

                for (nint tile = 0; tile < Vector<ulong>.Count; tile++)
                {
                    BitTranspose.OfWords(tiles + (tile * 64));
                }
            }
        }
    }

    /// <summary>Deals the next words of as many bitmaps as a vector has room for out to as many tiles of 64 rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Gather(ulong** bitmaps, nint word, Vector<ulong>* tiles)
    {
        if (Avx2.IsSupported && Vector<ulong>.Count == 4)
        {
            for (int half = 0; half < 4; half += 2)
            {
                nint at = word + half;
                Vector256<ulong> even = Vector256.Create(Vector128.Load(bitmaps[0] + at), Vector128.Load(bitmaps[2] + at)),
                    odd = Vector256.Create(Vector128.Load(bitmaps[1] + at), Vector128.Load(bitmaps[3] + at));
                tiles[half * 64] = Avx2.UnpackLow(even, odd).AsVector();
                tiles[(half + 1) * 64] = Avx2.UnpackHigh(even, odd).AsVector();
            }

            return;
        }

        for (int tile = 0; tile < Vector<ulong>.Count; tile++)
        {
            for (int bitmap = 0; bitmap < Vector<ulong>.Count; bitmap++)
            {
                ((ulong*)(tiles + (tile * 64)))[bitmap] = bitmaps[bitmap][word + tile];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<ulong> BitmapOf(int lane, out ushort total)
    {
        (int variable, int level) = lane < lanes.Count ? lanes[lane] : (Unused, 0);
        if (variable == Unused)
        {
            total = 0;
            return noRows;
        }

        DiscreteColumn column = index.Columns[variable];
        total = (ushort)column.CodeCounts[level];
        return index.BitmapsOf(variable)[(CountingIndex.CodeAt(column, level) * index.Words)..];
    }
}
