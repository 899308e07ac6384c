namespace FastBns.Inference;

/// <summary>
/// For each cell of a table in turn, the cell of another over some of its variables. It is the sum of an outer and an inner offset,
/// so the map stays small, and it ends in a run that is contiguous in both tables.
/// </summary>
internal sealed class CellMap
{
    private const int MostInnerCells = 1 << 10;

    /// <param name="levels">Those of the table's variables, the last varying fastest.</param>
    /// <param name="strides">The step of each in the other table; zero where it is absent.</param>
    public CellMap(ReadOnlySpan<int> levels, ReadOnlySpan<int> strides)
    {
        int end = levels.Length;
        for (; end > 0 && strides[end - 1] == Run; end--)
        {
            Run *= levels[end - 1];
        }

        int split = end;
        for (long cells = 1; split > 0 && cells * levels[split - 1] <= MostInnerCells; split--)
        {
            cells *= levels[split - 1];
        }

        Outer = OffsetsOf(levels[..split], strides[..split]);
        Inner = OffsetsOf(levels[split..end], strides[split..end]);
    }

    public int[] Outer { get; }

    public int[] Inner { get; }

    public int Run { get; } = 1;

    public static int[] OffsetsOf(ReadOnlySpan<int> levels, ReadOnlySpan<int> strides)
    {
        int[] offsets = [0];
        for (int i = 0; i < levels.Length; i++)
        {
            int[] longer = new int[offsets.Length * levels[i]];
            for (int cell = 0; cell < longer.Length; cell++)
            {
                longer[cell] = offsets[cell / levels[i]] + (cell % levels[i] * strides[i]);
            }

            offsets = longer;
        }

        return offsets;
    }
}
