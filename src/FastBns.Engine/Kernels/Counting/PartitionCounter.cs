namespace FastBns.Counting;

/// <summary>Counts within a <see cref="Partition"/>, which suits any data.</summary>
internal sealed class PartitionCounter(CountingIndex index, bool pearson) : ISetCounter
{
    private readonly Partition partition = new(index);
    private readonly PartitionStatistic statistic = new(index, pearson);
    private Strata complete = null!;
    private int lastY;

    public PartitionCounter Reset(IRowSource source, int x)
    {
        partition.Reset(source, x);
        return this;
    }

    public void MoveTo(ReadOnlySpan<int> given) => partition.MoveTo(given);

    public long EntropyGiven(int memberCount) => partition[memberCount].Entropy;

    public long DfLimit(int yLevels) => partition.Top.DfLimit(yLevels);

    public long InformationGivenFewer(int y) => statistic.Evaluate(partition[partition.Depth - 1], y).Information;

    public Tally Evaluate(int y, IsEnough? isEnough)
    {
        (complete, lastY) = (partition.Complete(y), y);
        return statistic.Evaluate(complete, y, isEnough);
    }

    public void ReadMargins(Margins margins) => margins.Read(complete, lastY);
}
