namespace FastBns.Counting;

/// <summary>Counts the rows that have a value in every variable of a test, visiting only the gaps.</summary>
internal sealed class CompleteRows(CountingIndex index)
{
    private long[] lastSeen = [];
    private long visit;

    public int Count(int x, int y, ReadOnlySpan<int> given)
    {
        visit++;
        int rows = index.RowCount - NewGaps(x) - NewGaps(y);
        foreach (int variable in given)
        {
            rows -= NewGaps(variable);
        }

        return rows;
    }

    private int NewGaps(int variable)
    {
        if (!index.Columns[variable].HasGaps)
        {
            return 0;
        }

        Span<long> seen = Buffers.Reserve(ref lastSeen, index.RowCount);
        int count = 0;
        foreach (int row in index.RowsOf(variable)[index.Columns[variable].LevelCount])
        {
            count += seen[row] != visit ? 1 : 0;
            seen[row] = visit;
        }

        return count;
    }
}
