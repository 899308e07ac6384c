namespace FastBns.Counting;

/// <summary>The rows still worth visiting below some conditioning set, and each variable's lists cut down to them on first use.</summary>
internal sealed class LiveRows(int variableCount)
{
    private const int MaxListedRows = 1 << 22;

    private readonly List<(int Variable, LevelRows Rows)> lists = [];
    private LevelRows?[] listOf = [];
    private int[] rows = [];
    private int[] cellOfRow = [];
    private int rowCount;
    private int usedLists;
    private long listedRows;
    private LiveRows? parent;
    private IRowSource source = null!;

    public ReadOnlySpan<int> Rows => rows.AsSpan(0, rowCount);

    /// <summary>The dataset's rows that <see cref="Rows"/> stand for.</summary>
    public int Weight { get; private set; }

    public void SelectAll(IRowSource all, int weight)
    {
        (source, parent, rowCount, Weight) = (all, null, all.RowCount, weight);
        if (rows.Length < rowCount)
        {
            rows = [.. Enumerable.Range(0, rowCount)];
        }
    }

    /// <summary>Becomes the rows that <paramref name="strata"/> has outside cell 0.</summary>
    public void SelectFrom(Strata strata)
    {
        (parent, cellOfRow, Weight) = (strata.Live, strata.CellOfRow, strata.LiveWeight);
        rowCount = RowKernels.KeepKeyed(parent.Rows, cellOfRow, Buffers.Reserve(ref rows, parent.rowCount));
        Buffers.Reserve(ref listOf, variableCount);
        for (listedRows = 0; usedLists > 0; usedLists--)
        {
            listOf[lists[usedLists - 1].Variable] = null;
        }
    }

    public LevelRows RowsOf(int variable) => parent is null ? source.RowsOf(variable) : listOf[variable] ?? Filter(parent, variable);

    private LevelRows Filter(LiveRows wider, int variable)
    {
        LevelRows all = wider.RowsOf(variable);
        if (listedRows + all.Total > MaxListedRows)
        {
            return all;
        }

        if (usedLists == lists.Count)
        {
            lists.Add((variable, new LevelRows()));
        }

        LevelRows filtered = lists[usedLists].Rows;
        lists[usedLists++] = (variable, filtered);
        listedRows += all.Total;
        filtered.Filter(all, cellOfRow);
        return listOf[variable] = filtered;
    }
}
