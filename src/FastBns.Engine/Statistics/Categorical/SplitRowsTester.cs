using System.Diagnostics;
using FastBns.Counting;
using FastBns.Scheduling;

namespace FastBns.Categorical;

/// <summary>Sample granularity: the workers split the rows of each test, count a table each, and the tables are added up.</summary>
internal sealed class SplitRowsTester : DiscreteTester
{
    private readonly WorkerCrew crew;
    private readonly Action<int, int> countShare;
    private readonly int[][] tables;
    private readonly ushort[][] keys;
    private int[] variables = [];
    private int variableCount;
    private int cells;

    public SplitRowsTester(DiscreteModel model, WorkerCrew crew, VisitObserver? observer, int depth)
        : base(model)
    {
        this.crew = crew;
        countShare = observer is null
            ? CountShare
            : (worker, share) =>
            {
                long start = Stopwatch.GetTimestamp();
                CountShare(worker, share);
                observer(worker, depth, share, Stopwatch.GetTimestamp() - start);
            };
        tables = [.. Enumerable.Repeat<int[]>([], crew.Size)];
        keys = [.. Enumerable.Repeat<ushort[]>([], crew.Size)];
    }

    protected override Tally Count(ReadOnlySpan<int> given, IsEnough? isEnough)
    {
        cells = DenseCells(given, ref variables);
        if (cells == 0)
        {
            return base.Count(given, isEnough);
        }

        variableCount = given.Length + 2;
        crew.For(crew.Size, countShare);
        Span<int> total = tables[0].AsSpan(0, cells);
        foreach (int[] table in tables.AsSpan(1))
        {
            for (int cell = 0; cell < total.Length; cell++)
            {
                total[cell] += table[cell];
            }
        }

        return DenseStatistic.Evaluate(total, variables.AsSpan(0, variableCount));
    }

    private void CountShare(int worker, int share)
    {
        long rows = Model.Index.RowCount;
        int first = (int)(rows * share / crew.Size),
            stride = 1;
        Span<ushort> rowKeys = Buffers.Reserve(ref keys[worker], (int)(rows * (share + 1) / crew.Size) - first);
        for (int i = 0; i < variableCount; i++)
        {
            DenseCounter.ExtendKeys(i == 0 ? default : rowKeys, Model.Index.Columns[variables[i]], first, stride, rowKeys);
            stride *= Model.Index.Columns[variables[i]].CodeCount;
        }

        Span<int> table = Buffers.Reserve(ref tables[share], cells);
        table.Clear();
        RowKernels.Histogram(rowKeys, table);
    }
}
