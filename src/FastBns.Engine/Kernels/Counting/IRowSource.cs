namespace FastBns.Counting;

/// <summary>Rows that a <see cref="Partition"/> can group: the whole dataset, or a <see cref="Projection"/> of it.</summary>
internal interface IRowSource
{
    int RowCount { get; }

    /// <summary>How many rows of the dataset each row stands for; null when that is always one.</summary>
    int[]? Weights { get; }

    int OffModeCountOf(int variable);

    long OffModeTotalOf(ReadOnlySpan<int> variables)
    {
        long total = 0;
        foreach (int variable in variables)
        {
            total += OffModeCountOf(variable);
        }

        return total;
    }

    LevelRows RowsOf(int variable);
}
