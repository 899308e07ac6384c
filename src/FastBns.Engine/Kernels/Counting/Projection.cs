using System.Runtime.CompilerServices;
using FastBns.Data;

namespace FastBns.Counting;

/// <summary>A few variables of the dataset, with rows that agree on all of them merged into one weighted row.</summary>
internal sealed class Projection(int[] variables, DiscreteColumn[] columns, int[] weights) : IRowSource
{
    private readonly LevelRows?[] lists = new LevelRows[variables.Length];

    public int RowCount => weights.Length;

    public int[] Weights => weights;

    public int OffModeCountOf(int variable) => columns[variables.AsSpan().IndexOf(variable)].OffModeCount;

    // Workers may race here, but they all build the same lists.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public LevelRows RowsOf(int variable)
    {
        int position = variables.AsSpan().IndexOf(variable);
        return lists[position] ??= LevelRows.Of(columns[position]);
    }
}
