using System.Runtime.CompilerServices;
using FastBns.Counting;
using FastBns.Data;
using FastBns.Independence;

namespace FastBns.Categorical;

/// <summary>Runs G² or Pearson tests one at a time, each on the kernel that <see cref="CostModel"/> picks.</summary>
internal class DiscreteTester : ITester
{
    private readonly DenseCounter dense;
    private readonly PartitionStatistic partitionStatistic;
    private readonly Partition partition;
    private readonly CompleteRows completeRows;
    private readonly EarlyStop stop;
    private ExpectedStatistic? expected;
    private (SubsetTables First, SubsetTables Second)? subsets;
    private Tally decided;
    private bool hasMargins;

    public DiscreteTester(DiscreteModel model)
    {
        Model = model;
        dense = new DenseCounter(model.Index, model.Costs);
        DenseStatistic = new DenseStatistic(model.Index, model.IsPearson);
        partition = new Partition(model.Index);
        partitionStatistic = new PartitionStatistic(model.Index, model.IsPearson);
        completeRows = new CompleteRows(model.Index);
        stop = new EarlyStop(model);
    }

    protected DiscreteModel Model { get; }

    protected DenseStatistic DenseStatistic { get; }

    protected int X { get; private set; }

    protected int Y { get; private set; }

    public void SelectPair(int x, int y)
    {
        (X, Y) = (x, y);
        dense.SelectPair(x, y);
    }

    public void ExpectSubsets(int[] some, int[] others, int maxSize)
    {
        (SubsetTables first, SubsetTables second) = subsets ??= (new(Model.Index, Model.Costs), new(Model.Index, Model.Costs));
        first.Expect([X, Y], some, maxSize);
        second.Expect([X, Y], others, maxSize);
    }

    public void ForgetSubsets()
    {
        subsets?.First.Forget();
        subsets?.Second.Forget();
    }

    public Verdict Decide(ReadOnlySpan<int> given)
    {
        (decided, hasMargins) = (Count(given, stop.Begin(Model.ShapeOf(X, Y, Model.StrataOf(given)))), false);
        return stop.HasProved ? Verdict.Dependent : Decide(decided, given);
    }

    public TestResult Measure(ReadOnlySpan<int> given) => Weigh(given).WithPValue();

    public TestResult MeasureDecided(ReadOnlySpan<int> given) => Weigh(decided, given, hasMargins ? expected : null).WithPValue();

    public Association Weigh(ReadOnlySpan<int> given) => Weigh(Count(given, null), given, null);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Verdict Decide(Tally tally, ReadOnlySpan<int> given)
    {
        TableShape shape = Model.ShapeOf(X, Y, Model.StrataOf(given));
        int rows = Model.HasRowRule ? completeRows.Count(X, Y, given) : 0;
        return Model.TryDecide(tally, shape, rows) ?? Model.DecideByMargins(tally, shape, rows, ReadMargins(given));
    }

    /// <summary>The full table, or nothing where a partition is the cheaper way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> TryCountTable(ReadOnlySpan<int> given) =>
        dense.SelectSet(given) is var kernel && kernel == Kernel.Partition ? default
        : subsets is not null && FindAmongSubsets() is { IsEmpty: false } table ? table
        : dense.Count(kernel);

    /// <summary>Finishes the test that <see cref="TryCountTable"/> began.</summary>
    public Tally Evaluate(ReadOnlySpan<int> table, ReadOnlySpan<int> given, IsEnough? isEnough = null) =>
        table.IsEmpty
            ? partitionStatistic.Evaluate(PartitionBy(given), dense.Variables[1], isEnough)
            : DenseStatistic.Evaluate(table, dense.Variables, isEnough);

    /// <summary>Lists X, Y and the set, and returns the size of their full table, or zero if that is too large to use.</summary>
    protected int DenseCells(ReadOnlySpan<int> given, ref int[] variables)
    {
        Span<int> all = Buffers.Reserve(ref variables, given.Length + 2);
        (all[0], all[1]) = (X, Y);
        given.CopyTo(all[2..]);
        double cells = 1;
        foreach (int variable in all)
        {
            cells *= Model.Index.Columns[variable].CodeCount;
        }

        return cells <= CostModel.MaxDenseCells ? (int)cells : 0;
    }

    protected virtual Tally Count(ReadOnlySpan<int> given, IsEnough? isEnough) => Evaluate(TryCountTable(given), given, isEnough);

    private ReadOnlySpan<int> FindAmongSubsets() =>
        subsets!.Value.First.Find(dense) is { IsEmpty: false } table ? table : subsets.Value.Second.Find(dense);

    private Association Weigh(Tally tally, ReadOnlySpan<int> given, ExpectedStatistic? margins)
    {
        TableShape shape = Model.ShapeOf(X, Y, Model.StrataOf(given));
        return Model.Judge(tally, shape, completeRows.Count(X, Y, given), Model.NeedsMargins(tally) ? margins ?? ReadMargins(given) : null);
    }

    private Strata PartitionBy(ReadOnlySpan<int> given)
    {
        if (partition.X != dense.Variables[0])
        {
            partition.Reset(Model.Index, dense.Variables[0]);
        }

        partition.MoveTo(given);
        return partition.Complete(dense.Variables[1]);
    }

    private ExpectedStatistic ReadMargins(ReadOnlySpan<int> given)
    {
        expected ??= new ExpectedStatistic(Model);
        hasMargins = true;
        ReadOnlySpan<int> table = TryCountTable(given),
            variables = dense.Variables;
        if (table.IsEmpty)
        {
            expected.Margins.Read(PartitionBy(given), variables[1]);
        }
        else
        {
            DiscreteColumn[] columns = Model.Index.Columns;
            expected.Margins.Read(
                DenseStatistic.Complete(table, variables),
                columns[variables[0]].CodeCount,
                columns[variables[1]].CodeCount
            );
        }

        return expected;
    }
}
