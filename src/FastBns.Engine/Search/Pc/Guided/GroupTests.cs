using System.Runtime.CompilerServices;
using FastBns.Categorical;
using FastBns.Counting;
using FastBns.Data;
using FastBns.Independence;
using FastBns.Screening;
using FastBns.Skeleton;

namespace FastBns.Guided;

/// <summary>One worker's tests of depth 0: a variable against a group of others at once where it can be, else pair by pair.</summary>
internal sealed class GroupTests(DiscreteModel model, PairStatistics statistics, int[] groupStarts, DepthState state)
{
    private const int LevelsPerGroup = 480;

    private readonly DiscreteTester tester = new(model);
    private readonly PairSweep? sweep = model.Costs.IsWorthSweepingPairs() ? new(model.Index, model.IsPearson) : null;
    private int[] chosen = [];
    private int groupStart = -1;

    /// <summary>Groups whose <see cref="LevelMatrix"/> stays in the second-level cache while the others are counted against it.</summary>
    public static int[] GroupStartsOf(DiscreteColumn[] columns)
    {
        List<int> starts = [0];
        for (int variable = 0, levels = 0; variable < columns.Length; levels += columns[variable++].LevelCount)
        {
            if (levels >= LevelsPerGroup)
            {
                starts.Add(variable);
                levels = 0;
            }
        }

        return [.. starts, columns.Length];
    }

    /// <summary>See <see cref="PairTests"/>.</summary>
    public void Run(int x, int firstY, Span<Verdict> verdicts)
    {
        // A constant has no stratum in which it varies, so the sweep would not count its cells.
        if (sweep is not null && LevelMatrix.CanHold(model.Index, x) && model.Index.Columns[x] is { HasGaps: false, OccupiedCodes: > 1 })
        {
            SelectGroup(sweep, firstY);
            Sweep(sweep, x, firstY, verdicts);
            return;
        }

        for (int i = 0; i < verdicts.Length; i++)
        {
            TestAlone(x, firstY + i, ref verdicts[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sweep(PairSweep pairs, int x, int firstY, Span<Verdict> verdicts)
    {
        pairs.Count(x);
        ReadOnlySpan<int> swept = chosen;
        for (int i = 0, next = 0, rows = model.Index.RowCount; i < verdicts.Length; i++)
        {
            int y = firstY + i;
            if (next < swept.Length && swept[next] == i)
            {
                Tally tally = pairs.TallyOf(next++, out int cells);
                statistics.Record(x, y, tally, cells);
                verdicts[i] = model.TryDecide(tally, model.ShapeOf(x, y, 1), rows) ?? DecideByMargins(x, y, tally);
            }
            else
            {
                TestAlone(x, y, ref verdicts[i]);
            }
        }
    }

    private void TestAlone(int x, int y, ref Verdict verdict)
    {
        if (state.IsOpen(x, y))
        {
            state.Cancellation.ThrowIfCancellationRequested();
            verdict = statistics.DecideAndRecord(tester, x, y);
        }
    }

    private void SelectGroup(PairSweep pairs, int first)
    {
        if (groupStart != first)
        {
            groupStart = first;
            int[] members = [.. Enumerable.Range(first, groupStarts[Array.BinarySearch(groupStarts, first) + 1] - first)];
            pairs.Matrix.Select(members);
            chosen = [.. Enumerable.Range(0, members.Length).Where(pairs.CanChoose)];
            pairs.Choose(chosen);
        }
    }

    private Verdict DecideByMargins(int x, int y, Tally tally)
    {
        tester.SelectPair(x, y);
        return tester.Decide(tally, []);
    }
}
