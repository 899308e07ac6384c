using System.Runtime.CompilerServices;
using FastBns.Counting;
using FastBns.Scheduling;
using FastBns.Skeleton;

namespace FastBns.Guided;

/// <summary>Guided depths from 2: walks the subsets of a node's neighbours, so that each set's strata serve all its edges.</summary>
internal sealed class NodeSetsVisitor(DepthState state, Guide guide, Neighbourhoods neighbourhoods) : SearchVisitor(state)
{
    private readonly SetTests tests = new(guide, state.Plan.Depth, state.Cancellation);
    private readonly int[] subset = new int[state.Plan.Depth];
    private readonly int[] given = new int[state.Plan.Depth];
    private readonly List<int> openPositions = [];
    private readonly List<int> targets = [];
    private Neighbourhood? neighbourhood;
    private int x;
    private long firstRank;

    // Whether a verdict at this node has been overruled. Its other sets are then likely to be as thin.
    private bool lacksPower;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Visit(ref WorkItem item)
    {
        neighbourhood ??= Begin(item);
        for (
            long end = item.Next + Math.Min(item.Remaining, State.Options.GroupSize);
            item.Next < end && openPositions.Count > 0;
            item.Next++
        )
        {
            State.Cancellation.ThrowIfCancellationRequested();
            FindTargets(neighbourhood.Neighbours);
            if (lacksPower && targets.Count > 0)
            {
                DropProtectedTargets(neighbourhood.Neighbours);
            }

            if (targets.Count > 0)
            {
                foreach (Finding finding in tests.Run(subset, given, targets, openPositions))
                {
                    lacksPower |= !TryRemove(finding.Pair.Low, finding.Pair.High, given, finding.Verdict);
                }
            }

            Combinations.Advance(neighbourhood.OfferedCount, subset);
        }

        (Computed, Settled) = (tests.Computed, tests.Settled);
        if (item.Remaining == 0 || openPositions.Count == 0)
        {
            item.Next = item.End;
            neighbourhoods.Finish(x, item.End - firstRank);
            neighbourhood = null;
        }
    }

    private Neighbourhood Begin(WorkItem item)
    {
        (x, firstRank) = (item.Subject, item.Next);
        Neighbourhood found = neighbourhoods.Of(x, guide);
        lacksPower = false;
        openPositions.Clear();
        openPositions.AddRange(Enumerable.Range(0, found.Neighbours.Length));
        State.Plan.Combinations.Unrank(found.OfferedCount, item.Next, subset);
        tests.SelectNode(x, found);
        return found;
    }

    /// <summary>The positions of the neighbours to test against the current set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindTargets(int[] neighbours)
    {
        for (int i = 0; i < subset.Length; i++)
        {
            given[i] = neighbours[subset[i]];
        }

        targets.Clear();
        for (int i = 0, member = 0; i < openPositions.Count; i++)
        {
            int position = openPositions[i],
                y = neighbours[position];
            while (member < subset.Length - 1 && subset[member] < position)
            {
                member++;
            }

            if (!State.IsOpen(x, y))
            {
                openPositions.RemoveAt(i--);
            }
            else if (subset[member] != position && !(State.LeavesSharedSetsTo(y, x) && State.Offers(y, given)) && State.Admits(x, y, given))
            {
                targets.Add(position);
            }
        }
    }

    /// <summary>A set with an idle member can remove only edges that may be chance, so the others need no test.</summary>
    private void DropProtectedTargets(int[] neighbours)
    {
        if (Check!.HasIdleMember(x, given))
        {
            targets.RemoveAll(position => !Check.MayBeChance(x, neighbours[position]));
        }
    }
}
