using System.Runtime.CompilerServices;
using FastBns.Categorical;
using FastBns.Counting;
using FastBns.Screening;

namespace FastBns.Guided;

/// <summary>One worker's tools for a guided search of categorical data, kept from depth to depth.</summary>
internal sealed class Guide
{
    private readonly PairStatistics statistics;
    private readonly DiscreteTester spare;

    public Guide(DiscreteModel model, PairStatistics statistics)
    {
        (Model, this.statistics) = (model, statistics);
        spare = new DiscreteTester(model);
        SingleTests = new SingleConditionTests(this);
        CompleteRows = new CompleteRows(model.Index);
    }

    public DiscreteModel Model { get; }

    public SingleConditionTests SingleTests { get; }

    public PartitionCounter PartitionCounter => field ??= new PartitionCounter(Model.Index, Model.IsPearson);

    public BitmapCounter BitmapCounter => field ??= new BitmapCounter(Model.Index, Model.IsPearson);

    public MarginWalk MarginWalk => field ??= MarginWalk.Create(Model.Index);

    public Screen Screen => field ??= new Screen(Model.Index, Model.IsPearson);

    public PairSweep PairSweep => field ??= new PairSweep(Model.Index, Model.IsPearson);

    public TripleSweep TripleSweep => field ??= new TripleSweep(Model.Index, Model.IsPearson);

    public CompleteRows CompleteRows { get; }

    public ExpectedStatistic Expected => field ??= new ExpectedStatistic(Model);

    public Projector Projector => field ??= new Projector(Model.Index, Model.Costs);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PairStatistic StatisticOf(int a, int b) => statistics.Of(a, b, spare);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float InverseEntropyOf(int variable) => statistics.InverseEntropies[variable];

    /// <summary>The neighbours that say most about the node come first: they are the likeliest to separate it from the rest.</summary>
    public int[] StrongestFirst(int node, int[] neighbours)
    {
        long[] keys = new long[neighbours.Length];
        for (int i = 0; i < keys.Length; i++)
        {
            // The bits of floats that are not negative sort as the floats do.
            int strength = Math.Max(0, BitConverter.SingleToInt32Bits(StatisticOf(node, neighbours[i]).Statistic));
            keys[i] = ((long)~strength << 32) | (uint)neighbours[i];
        }

        Array.Sort(keys);
        return Array.ConvertAll(keys, static key => (int)key);
    }
}
