using System.Runtime.CompilerServices;
using FastBns.Independence;
using FastBns.Scheduling;

namespace FastBns.Skeleton;

/// <summary>One worker's test of a pair given nothing.</summary>
internal delegate Verdict PairTest(int x, int y);

/// <summary>Depth 0: one test per pair. An item is a node, and its ranks are the lower-numbered nodes.</summary>
internal sealed class AllPairsPlan(Frontier frontier, int variableCount, Func<int, PairTest> testOf) : DepthPlan(frontier)
{
    public override WorkItem[] CreateItems() => ItemsOf(variableCount, node => node);

    public override Func<int, SearchVisitor> Start(DepthState state, WorkItem[] items) => worker => new Visitor(state, testOf(worker));

    private sealed class Visitor(DepthState state, PairTest test) : SearchVisitor(state)
    {
        private const int PairsPerVisit = 32;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Visit(ref WorkItem item)
        {
            int x = item.Subject;
            bool reportedUntestable = false;
            for (long end = Math.Min(item.End, item.Next + PairsPerVisit); item.Next < end; item.Next++)
            {
                int y = (int)item.Next;
                if (!State.IsOpen(x, y))
                {
                    continue;
                }

                State.Cancellation.ThrowIfCancellationRequested();
                Verdict verdict = test(x, y);
                Computed++;

                // The first untestable pair is enough for the warning, and a constant column has one with every variable.
                if (verdict == Verdict.Dependent || (verdict == Verdict.Untestable && !reportedUntestable))
                {
                    Findings.Add(new Finding(new Pair(y, x), verdict));
                    reportedUntestable |= verdict == Verdict.Untestable;
                }
            }
        }
    }
}
