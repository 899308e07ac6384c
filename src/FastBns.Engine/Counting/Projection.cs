using System.Runtime.CompilerServices;
using FastBns.Data;

namespace FastBns.Counting;

/// <summary>A few variables of the dataset, with rows that agree on all of them merged into one weighted row.</summary>
internal sealed class Projection : IRowSource
{
    private readonly int[] variables;
    private readonly DiscreteColumn[] columns;
    private readonly LevelRows?[] lists;

    private Projection(CountingIndex index, int[] variables, int[] rows, int[] weights)
    {
        this.variables = variables;
        Weights = weights;
        columns = Array.ConvertAll(variables, variable => index.Columns[variable].Select(rows));
        lists = new LevelRows[variables.Length];
    }

    public int RowCount => Weights.Length;

    public int[] Weights { get; }

    public int OffModeCountOf(int variable) => columns[variables.AsSpan().IndexOf(variable)].OffModeCount;

    // Workers may race here, but they all build the same lists.
    public LevelRows RowsOf(int variable)
    {
        int position = variables.AsSpan().IndexOf(variable);
        return lists[position] ??= LevelRows.Of(columns[position]);
    }

    /// <summary>The projection on <paramref name="variables"/>, or the whole dataset if too few rows merge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static IRowSource Create(CountingIndex index, int[] variables, CostModel costs, Scratch scratch)
    {
        // Each row's codes are digits of one number. When the next digit would not fit, equal numbers get one small number.
        Span<ulong> numbers = Buffers.Reserve(ref scratch.Numbers, index.RowCount);
        numbers.Clear();
        ulong range = 1;
        foreach (int variable in variables)
        {
            LevelRows rows = index.RowsOf(variable);
            if (range > ulong.MaxValue / (ulong)rows.CodeCount)
            {
                range = (ulong)Renumber(numbers, scratch);
                if (!costs.IsWorthWeighting((int)range))
                {
                    return index;
                }
            }

            for (int code = 0; code < rows.CodeCount; code++)
            {
                ulong digit = range * (ulong)(code < rows.Mode ? code + 1 : code);
                foreach (int row in rows[code])
                {
                    numbers[row] += digit;
                }
            }

            range *= (ulong)rows.CodeCount;
        }

        int distinct = Renumber(numbers, scratch);
        if (!costs.IsWorthWeighting(distinct))
        {
            return index;
        }

        int[] examples = new int[distinct], weights = new int[distinct];
        for (int row = 0; row < numbers.Length; row++)
        {
            examples[numbers[row]] = row;
            weights[numbers[row]]++;
        }

        return new Projection(index, variables, examples, weights);
    }

    /// <summary>Replaces each number by its order of first appearance, and returns how many differ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Renumber(Span<ulong> numbers, Scratch scratch)
    {
        int bits = System.Numerics.BitOperations.Log2((uint)numbers.Length) + 2, distinct = 0;
        Span<int> slots = Buffers.Reserve(ref scratch.Slots, 1 << bits);
        Span<ulong> seen = Buffers.Reserve(ref scratch.Seen, numbers.Length + 1);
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

    /// <summary>One worker's buffers for building projections.</summary>
    internal sealed class Scratch
    {
        public ulong[] Numbers = [];
        public ulong[] Seen = [];
        public int[] Slots = [];
    }
}
