using System.Numerics;
using System.Runtime.CompilerServices;
using FastBns.Counting;
using FastBns.Data;

namespace FastBns.Screening;

/// <summary>
/// The rows in order of stratum and then of X, for a conditioning set that changes at its end. Strata in which X is constant
/// are dropped. A split only compares and closes up vectors, so it is several times faster per row than a <see cref="Partition"/>'s.
/// </summary>
internal sealed unsafe class SortedRows(int rowCount)
{
    private readonly LevelSplit split = new(rowCount);
    private readonly List<Level> stack = [];

    // The codes of several neighbours share a byte, so that looking them up once serves several splits.
    private readonly List<byte[]> packedColumns = [];
    private PackedField[] fields = [];
    private int valid;

    public GroupedRows Top => stack[valid].Rows;

    /// <summary>Rows are numbered in 16 bits.</summary>
    public static bool CanHold(int rowCount) => rowCount <= ushort.MaxValue;

    /// <summary>All the columns must have narrow codes.</summary>
    public void Reset(DiscreteColumn x, DiscreteColumn[] neighbours, int depth)
    {
        while (stack.Count <= depth)
        {
            stack.Add(new Level(rowCount));
        }

        Level root = stack[valid = 0];
        root.Rows.GroupBy(x);
        root.CodesOf = -1;
        Pack(neighbours);
    }

    /// <summary>Conditions on the neighbours at these positions, keeping the work done for those it shares with the last set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MoveTo(ReadOnlySpan<int> subset)
    {
        int shared = 0;
        while (shared < Math.Min(valid, subset.Length) && stack[shared + 1].Position == subset[shared])
        {
            shared++;
        }

        for (valid = shared; valid < subset.Length; valid++)
        {
            Level parent = stack[valid],
                child = stack[valid + 1];
            PackedField field = fields[subset[valid]];
            if (parent.CodesOf != field.Column)
            {
                Gather(parent, field.Column);
            }

            split.Run(parent.Rows, parent.Codes, field, child.Rows);
            child.Position = subset[valid];
            child.CodesOf = -1;
        }
    }

    /// <summary>From the last neighbour back, since the sets differ mostly in those.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pack(DiscreteColumn[] neighbours)
    {
        Buffers.Reserve(ref fields, neighbours.Length);
        for (int position = neighbours.Length - 1, column = -1, shift = 8; position >= 0; position--)
        {
            int bits = BitOperations.Log2((uint)((2 * neighbours[position].CodeCount) - 1));
            if (shift + Math.Max(1, bits) > 8)
            {
                shift = 0;
                if (++column == packedColumns.Count)
                {
                    packedColumns.Add(new byte[rowCount]);
                }

                Array.Clear(packedColumns[column]);
            }

            fields[position] = new PackedField(column, shift, (byte)(((1 << bits) - 1) << shift), neighbours[position].LevelCount);
            AddShifted(neighbours[position].Narrow!, shift, packedColumns[column]);
            shift += bits;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddShifted(byte[] codes, int shift, byte[] packed)
    {
        int row = 0;
        for (; row + Vector<byte>.Count <= codes.Length; row += Vector<byte>.Count)
        {
            (new Vector<byte>(packed, row) | (new Vector<byte>(codes, row) << shift)).CopyTo(packed, row);
        }

        for (; row < codes.Length; row++)
        {
            packed[row] |= (byte)(codes[row] << shift);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(Level level, int column)
    {
        level.CodesOf = column;
        fixed (ushort* first = level.Rows.Rows)
        fixed (
            byte* value = packedColumns[column],
                codes = level.Codes
        )
        {
            byte* code = codes;
            for (ushort* row = first, end = first + level.Rows.Count; row < end; row += 4, code += 4)
            {
                (code[0], code[1], code[2], code[3]) = (value[row[0]], value[row[1]], value[row[2]], value[row[3]]);
            }
        }
    }

    private sealed class Level(int rowCount)
    {
        public GroupedRows Rows { get; } = new(rowCount);

        /// <summary>Each row's byte of the packed column <see cref="CodesOf"/>.</summary>
        public byte[] Codes { get; } = new byte[rowCount + GroupedRows.Slack];

        public int CodesOf { get; set; }

        public int Position { get; set; }
    }
}
