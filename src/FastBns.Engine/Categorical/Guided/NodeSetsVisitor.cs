using System.Runtime.CompilerServices;
using FastBns.Scheduling;
using FastBns.Skeleton;

namespace FastBns.Categorical.Guided;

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
            if (targets.Count > 0)
            {
                foreach (Finding finding in tests.Run(subset, given, targets, openPositions))
                {
                    Remove(finding.Pair.Low, finding.Pair.High, finding.Verdict);
                }
            }

            Combinations.Advance(neighbourhood.Neighbours.Length, subset);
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
        openPositions.Clear();
        openPositions.AddRange(Enumerable.Range(0, found.Neighbours.Length));
        State.Plan.Combinations.Unrank(found.Neighbours.Length, item.Next, subset);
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
            else if (subset[member] != position && !(IsCheaperFrom(y) && State.Offers(y, given)))
            {
                targets.Add(position);
            }
        }
    }

    /// <summary>Of two ends that offer a set, the one with more neighbours tries it: it has the strata at hand more often.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsCheaperFrom(int y) =>
        State.Plan.Frozen[y].Length - State.Plan.Frozen[x].Length is int more && (more > 0 || (more == 0 && y < x));
}
