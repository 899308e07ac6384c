using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FastBns.Categorical;
using FastBns.Counting;
using FastBns.Independence;
using FastBns.Screening;
using FastBns.Skeleton;

namespace FastBns.Guided;

/// <summary>
/// Tests all the open edges of a node at once, given one neighbour after another for as long as enough of them fall.
/// The next is always the one that the earlier ones explain least, which is likely to be a true neighbour.
/// </summary>
/// <param name="state">The depth.</param>
/// <param name="guide">The worker's tools.</param>
/// <param name="tryRemove">Is told of each test of the node and a neighbour, given a third, that did not find dependence.</param>
internal sealed class NodeSweeps(DepthState state, Guide guide, Func<int, int, int, Verdict, bool> tryRemove)
{
    private const int PoorSweepsAllowed = 2;

    private readonly DiscreteModel model = guide.Model;
    private readonly List<int> members = [];
    private readonly List<int> open = [];
    private float[] unexplained = [];

    /// <summary>Adds the neighbours that it conditioned on to <paramref name="tried"/>, and returns the number of tests.</summary>
    public long Run(int x, List<int> tried)
    {
        members.Clear();
        int levels = 0;
        foreach (int y in state.Plan.Frozen[x])
        {
            if (state.IsOpen(x, y) && LevelMatrix.CanHold(model.Index, y) && !model.Index.Columns[y].HasGaps)
            {
                members.Add(y);
                levels += model.Index.Columns[y].LevelCount;
            }
        }

        if (members.Count == 0 || !LevelMatrix.CanHold(model.Index, x) || !model.Costs.IsWorthSweepingNode(levels))
        {
            return 0;
        }

        SelectMembers(x);
        long tests = 0;
        for (int poor = 0; poor < PoorSweepsAllowed && TakeLeastExplained() is >= 0 and int z;)
        {
            state.Cancellation.ThrowIfCancellationRequested();
            int before = open.Count;
            tests += before;
            tried.Add(z);
            Sweep(x, z);
            int blocks = Math.Min(before, guide.PairSweep.Matrix.BlockCount);
            poor += model.Costs.IsWorthSweeping(x, z, z, guide.StatisticOf(x, z).Cells, 2.0 * (before - open.Count) / blocks) ? 0 : 1;
        }

        return tests;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SelectMembers(int x)
    {
        guide.PairSweep.Matrix.Select(CollectionsMarshal.AsSpan(members));
        Buffers.Reserve(ref unexplained, members.Count);
        open.Clear();
        for (int position = 0; position < members.Count && guide.PairSweep.CanChoose(position); position++)
        {
            unexplained[position] = guide.StatisticOf(x, members[position]).Statistic;
            open.Add(position);
        }
    }

    /// <summary>Its own edge is left to later tests.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int TakeLeastExplained()
    {
        if (open.Count < 2)
        {
            return -1;
        }

        int best = 0;
        for (int i = 1; i < open.Count; i++)
        {
            best = unexplained[open[i]] > unexplained[open[best]] ? i : best;
        }

        int z = members[open[best]];
        open.RemoveAt(best);
        return z;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sweep(int x, int z)
    {
        PairSweep sweep = guide.PairSweep;
        Span<int> positions = CollectionsMarshal.AsSpan(open);
        sweep.Choose(positions);
        sweep.Count(x, z);
        int kept = 0,
            rows = model.Index.RowCount - model.Index.Columns[x].MissingCount;
        for (int i = 0; i < positions.Length; i++)
        {
            int position = positions[i],
                y = members[position];
            Tally tally = sweep.TallyOf(i, out _);
            Verdict? verdict = model.TryDecide(tally, model.ShapeOf(x, y, model.Index.Columns[z].LevelCount), rows);
            unexplained[position] = Math.Min(unexplained[position], (float)((tally.Sum * model.Unit) - tally.AdjustedDf));
            positions[kept] = position;
            kept += verdict is Verdict.Independent or Verdict.Untestable && tryRemove(x, y, z, verdict.Value) ? 0 : 1;
        }

        CollectionsMarshal.SetCount(open, kept);
    }
}
