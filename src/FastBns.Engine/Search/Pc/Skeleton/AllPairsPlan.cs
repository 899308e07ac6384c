using System.Runtime.CompilerServices;
using FastBns.Counting;
using FastBns.Graphs;
using FastBns.Independence;
using FastBns.Scheduling;

namespace FastBns.Skeleton;

/// <summary>One worker's tests, given nothing, of X against each variable from <paramref name="firstY"/> on that has a place.</summary>
internal delegate void PairTests(int x, int firstY, Span<Verdict> verdicts);

/// <summary>Depth 0: one test per pair. An item is a group of consecutive nodes, and its ranks are the nodes after its first.</summary>
/// <param name="frontier">The depth.</param>
/// <param name="groupStarts">The first node of each group, and then the number of nodes.</param>
/// <param name="testsOf">Makes a worker's tests.</param>
internal sealed class AllPairsPlan(Frontier frontier, int[] groupStarts, Func<int, DepthState, PairTests> testsOf) : DepthPlan(frontier)
{
    public override WorkItem[] CreateItems() => ItemsOf(groupStarts.Length - 1, group => groupStarts[^1] - groupStarts[group] - 1);

    public override Func<int, SearchVisitor> Start(DepthState state, WorkItem[] items) =>
        worker => new Visitor(state, groupStarts, testsOf(worker, state));

    private sealed class Visitor(DepthState state, int[] groupStarts, PairTests tests) : SearchVisitor(state)
    {
        private Verdict[] verdicts = [];

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Visit(ref WorkItem item)
        {
            int first = groupStarts[item.Subject],
                x = first + 1 + (int)item.Next++,
                count = Math.Min(x, groupStarts[item.Subject + 1]) - first,
                tested = 0;
            tests(x, first, Buffers.Reserve(ref verdicts, count));
            bool reportedUntestable = false;
            for (int y = first; y < first + count; y++)
            {
                if (!State.IsOpen(x, y))
                {
                    continue;
                }

                // The first untestable pair is enough for the warning, and a constant column has one with every variable.
                Verdict verdict = verdicts[y - first];
                if (verdict == Verdict.Dependent || (verdict == Verdict.Untestable && !reportedUntestable))
                {
                    Findings.Add(new Finding(new Pair(y, x), verdict));
                    reportedUntestable |= verdict == Verdict.Untestable;
                }

                tested++;
            }

            Computed += tested;
        }
    }
}
