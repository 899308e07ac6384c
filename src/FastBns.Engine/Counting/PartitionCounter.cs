using System.Runtime.CompilerServices;

namespace FastBns.Counting;

/// <summary>Counts within a <see cref="Partition"/>, which suits any data.</summary>
internal sealed class PartitionCounter(CountingIndex index, CostModel costs, bool pearson) : ISetCounter
{
    private readonly Partition partition = new(index, costs);
    private readonly PartitionStatistic statistic = new(index, pearson);
    private Strata complete = null!;
    private int lastY;

    public PartitionCounter Reset(IRowSource source, int x)
    {
        partition.Reset(source, x);
        return this;
    }

    public void MoveTo(ReadOnlySpan<int> given) => partition.MoveTo(given, given.Length);

    public long EntropyGiven(int memberCount) => partition[memberCount].Entropy;

    public long DfLimit(int yLevels) => partition.Top.DfLimit(yLevels);

    public long InformationGivenFewer(int y) => statistic.Evaluate(partition[partition.Depth - 1], y, partition.Source.Weights).Information;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Tally? Evaluate(int y, long limit)
    {
        (complete, lastY) = (partition.Complete(y), y);
        return statistic.EvaluateUpTo(limit, complete, y, partition.Source.Weights);
    }

    public void ReadMargins(Margins margins) => margins.Read(complete, lastY, partition.Source.Weights);
}
