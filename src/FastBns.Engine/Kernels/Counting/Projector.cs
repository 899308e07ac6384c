using System.Numerics;
using System.Runtime.CompilerServices;
using FastBns.Data;

namespace FastBns.Counting;

/// <summary>
/// One worker's means of building a <see cref="Projection"/>. A row's codes are the digits of one number, and equal numbers merge.
/// </summary>
internal sealed class Projector(CountingIndex index, CostModel costs)
{
    // The keys of this many rows stay in the first-level cache while each variable is added to them.
    private const int BlockRows = 8192;

    private readonly ushort[] keys = new ushort[Math.Min(BlockRows, index.RowCount)];
    private ulong[] numberBuffer = [];
    private ulong[] seenBuffer = [];
    private int[] slotBuffer = [];

    /// <summary>The projection on <paramref name="variables"/>, or the whole dataset where that is cheaper for so many sets.</summary>
    public IRowSource Project(int[] variables, long setCount)
    {
        DiscreteColumn[] columns = Array.ConvertAll(variables, variable => index.Columns[variable]);
        (int fitting, int cells) = Group(columns);
        bool fitsTable = fitting == columns.Length && costs.IsWorthTabulating(cells);
        return !costs.IsWorthProjecting(setCount, variables.Length, fitsTable) ? index
            : fitsTable ? ByTable(variables, columns, cells)
            : ByHashing(variables, columns);
    }

    /// <summary>How many of the first columns fit one 16-bit key, and the range of that key.</summary>
    private static (int Count, int Cells) Group(ReadOnlySpan<DiscreteColumn> columns)
    {
        int count = 0,
            cells = 1;
        while (count < columns.Length && (long)cells * columns[count].CodeCount <= CostModel.MaxDenseCells)
        {
            cells *= columns[count++].CodeCount;
        }

        return (count, cells);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<ushort> KeysOfBlock(ReadOnlySpan<DiscreteColumn> columns, int firstRow)
    {
        Span<ushort> block = keys.AsSpan(0, Math.Min(BlockRows, index.RowCount - firstRow));
        for (int i = 0, stride = 1; i < columns.Length; stride *= columns[i++].CodeCount)
        {
            DenseCounter.ExtendKeys(i == 0 ? default : block, columns[i], firstRow, stride, block);
        }

        return block;
    }

    /// <summary>Counts the joint table, whose occupied cells are the distinct rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Projection ByTable(int[] variables, DiscreteColumn[] columns, int cells)
    {
        Span<int> table = Buffers.Reserve(ref slotBuffer, cells);
        table.Clear();
        for (int firstRow = 0; firstRow < index.RowCount; firstRow += BlockRows)
        {
            RowKernels.Histogram(KeysOfBlock(columns, firstRow), table);
        }

        int[] weights = new int[DenseCounter.Occupied(table)],
            digitsLeft = new int[weights.Length];
        for (int cell = 0, row = 0; row < weights.Length; cell++)
        {
            (weights[row], digitsLeft[row]) = (table[cell], cell);
            row += table[cell] != 0 ? 1 : 0;
        }

        DiscreteColumn NextDigit(DiscreteColumn column) => DiscreteColumn.Create(weights.Length, column.LevelCount, row =>
            {
                (digitsLeft[row], int code) = Math.DivRem(digitsLeft[row], column.CodeCount);
                return code;
            });
        return new Projection(variables, Array.ConvertAll(columns, NextDigit), weights);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private IRowSource ByHashing(int[] variables, DiscreteColumn[] columns)
    {
        Span<ulong> numbers = Buffers.Reserve(ref numberBuffer, index.RowCount);
        numbers.Clear();
        ulong range = 1;
        for (ReadOnlySpan<DiscreteColumn> left = columns; !left.IsEmpty;)
        {
            // When the next digits would not fit, equal numbers first get one small number.
            (int count, int cells) = Group(left);
            if (range > ulong.MaxValue / (ulong)cells && !costs.IsWorthWeighting((int)(range = (ulong)Renumber(numbers))))
            {
                return index;
            }

            for (int row = 0; row < numbers.Length;)
            {
                foreach (ushort key in KeysOfBlock(left[..count], row))
                {
                    numbers[row++] += key * range;
                }
            }

            range *= (ulong)cells;
            left = left[count..];
        }

        int distinct = Renumber(numbers);
        if (!costs.IsWorthWeighting(distinct))
        {
            return index;
        }

        int[] examples = new int[distinct],
            weights = new int[distinct];
        for (int row = 0; row < numbers.Length; row++)
        {
            examples[numbers[row]] = row;
            weights[numbers[row]]++;
        }

        return new Projection(variables, Array.ConvertAll(columns, column => column.Select(examples)), weights);
    }

    /// <summary>Replaces each number by its order of first appearance, and returns how many differ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Renumber(Span<ulong> numbers)
    {
        int bits = BitOperations.Log2((uint)numbers.Length) + 2,
            distinct = 0;
        Span<int> slots = Buffers.Reserve(ref slotBuffer, 1 << bits);
        Span<ulong> seen = Buffers.Reserve(ref seenBuffer, numbers.Length + 1);
        slots.Clear();
        foreach (ref ulong number in numbers)
        {
            int slot = (int)(((number ^ (number >> 32)) * 0x9E3779B97F4A7C15) >> (64 - bits));
            while (slots[slot] != 0 && seen[slots[slot]] != number)
            {
                slot = (slot + 1) & (slots.Length - 1);
            }

            if (slots[slot] == 0)
            {
                slots[slot] = ++distinct;
                seen[distinct] = number;
            }

            number = (ulong)(slots[slot] - 1);
        }

        return distinct;
    }
}
