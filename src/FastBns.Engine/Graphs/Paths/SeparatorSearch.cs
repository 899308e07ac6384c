namespace FastBns.Graphs;

/// <summary>
/// Finds the sets that d-separate two nodes, by van der Zander, Liśkiewicz and Textor (2019). If any set does, then a set of their
/// ancestors does, and among those every collider is open.
/// </summary>
internal sealed class SeparatorSearch
{
    private readonly MarkedGraph dag;
    private readonly int x;
    private readonly int y;
    private readonly Func<Step, bool> isCut;
    private readonly Walk ancestors;
    private readonly HashSet<int> candidates;

    /// <param name="dag">The graph, with or without bidirected edges.</param>
    /// <param name="x">One node.</param>
    /// <param name="y">The other.</param>
    /// <param name="isAllowed">Whether a node may be in a set.</param>
    /// <param name="isCut">Whether an edge is to be taken as absent, whichever way it is walked.</param>
    /// <param name="given">Allowed nodes that are known in any case. A set separates together with them, and may omit them.</param>
    public SeparatorSearch(MarkedGraph dag, int x, int y, Func<int, bool> isAllowed, Func<Step, bool>? isCut = null, int[]? given = null)
    {
        this.dag = dag;
        this.x = x;
        this.y = y;
        this.isCut = isCut ?? (_ => false);
        ancestors = dag.Ancestors([x, y, .. given ?? []]);
        candidates = [.. ancestors.Nodes.Where(node => node != x && node != y && isAllowed(node))];
    }

    /// <summary>A path from X to Y that stays open whichever allowed nodes are given, unless another opens; null if a set exists.</summary>
    public List<Step>? UnblockablePath() => OpenPathGiven(candidates);

    /// <summary>A path from X to Y that a set leaves open; null if it separates them.</summary>
    public List<Step>? OpenPathGiven(IReadOnlySet<int> set) => dag.OpenPath([x], [y], set, isCut);

    /// <summary>
    /// The set that lies nearest to Y, ascending, or null if there is none. Without hidden causes, it is parents of Y's side.
    /// </summary>
    public int[]? NearestToY() => Nearest(y, x, candidates);

    /// <summary>
    /// Each set from which no node can be dropped, once, by Takata (2010). The sets after one are those that pass each of its nodes in
    /// turn and keep the earlier ones, so the wait between two is bounded.
    /// </summary>
    public IEnumerable<int[]> MinimalSets(CancellationToken cancellation)
    {
        Stack<(int[] Passed, int[] Kept)> pending = new([([], [])]);
        while (pending.TryPop(out (int[] Passed, int[] Kept) branch))
        {
            cancellation.ThrowIfCancellationRequested();
            if (Nearest(x, y, [.. candidates.Except(branch.Passed)]) is not { } aroundX)
            {
                continue;
            }

            int[] set = Nearest(y, x, [.. aroundX])!;
            if (branch.Kept.Except(set).Any())
            {
                continue;
            }

            yield return set;
            int[] free = [.. set.Except(branch.Kept)];
            for (int i = 0; i < free.Length; i++)
            {
                pending.Push(([.. branch.Passed, free[i]], [.. branch.Kept, .. free[..i]]));
            }
        }
    }

    private int[]? Nearest(int start, int goal, HashSet<int> blockers)
    {
        Walk walk = WalkFrom(start, blockers);
        return walk.Reaches(goal) ? null : [.. walk.Nodes.Where(blockers.Contains)];
    }

    private Walk WalkFrom(int start, HashSet<int> blockers) =>
        new(
            dag,
            [start],
            (arrival, step) =>
                ancestors.Reaches(step.To)
                && !isCut(step)
                && (arrival is not { } last || last.CollidesWith(step) || !blockers.Contains(step.From))
        );
}
