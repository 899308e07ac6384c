using System.Runtime.CompilerServices;
using FastBns.Categorical;
using FastBns.Categorical.Guided;
using FastBns.Independence;
using FastBns.Scheduling;

namespace FastBns.Skeleton;

/// <summary>Depth 0: one test per pair.</summary>
/// <param name="state">The depth.</param>
/// <param name="tester">The worker's tester.</param>
/// <param name="statistics">Where a guided search keeps each pair's table for its bounds.</param>
internal sealed class AllPairsVisitor(DepthState state, ITester tester, PairStatistics? statistics) : SearchVisitor(state)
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
            tester.SelectPair(x, y);
            Verdict verdict = statistics?.DecideAndRecord((DiscreteTester)tester, x, y) ?? tester.Decide([]);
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
