using FastBns.Data;
using FastBns.Graphs;

namespace FastBns.Inference;

/// <summary>Finds the arrows that fitting dropped, and the directions that it chose, on which an answer rests.</summary>
internal sealed class LostStructure
{
    private readonly BnNetwork network;
    private readonly int[] targets;
    private readonly NodeState[] states;

    // The DAG before any arrow was dropped.
    private readonly int[][] parents;
    private readonly int[][] children;

    private LostStructure(BnNetwork network, int[] targets, NodeState[] states)
    {
        this.network = network;
        this.targets = targets;
        this.states = states;
        ILookup<int, int> dropped = network.DroppedEdges.ToLookup(edge => network.Resolve(edge.To), edge => network.Resolve(edge.From));
        parents = [.. network.ParentNumbers.Select((own, node) => own.Concat(dropped[node]).ToArray())];
        children = Dag.ChildrenOf(parents);
    }

    /// <summary>What a warning should say, with the cures.</summary>
    /// <param name="network">The network.</param>
    /// <param name="targets">The nodes asked about, without those whose level the question fixes.</param>
    /// <param name="states">What is known of each node.</param>
    /// <param name="subject">What to call the answer, such as "This answer".</param>
    public static List<string> Describe(BnNetwork network, int[] targets, NodeState[] states, string subject)
    {
        List<string> sentences = [];
        if (targets.Length == 0 || network.DroppedEdges.Count + network.UndirectedEdges.Count + network.ShapeEdges.Count == 0)
        {
            return sentences;
        }

        LostStructure lost = new(network, targets, states);
        if (lost.MissedArrows() is [_, ..] dropped)
        {
            sentences.Add($"{subject} may be far off, since fitting dropped {Wording.Edges(dropped)}. Fit with -Model Regression.");
        }

        if (lost.DecidingEdges() is [_, ..] undirected)
        {
            sentences.Add(
                $"{subject} depends on the direction of {Wording.Edges(undirected, 5)}, "
                    + "which the data left undirected. State it with -Required or -Tier, and learn again."
            );
        }

        if (lost.DecidingShapeArrows() is [_, ..] shaped)
        {
            sentences.Add(
                $"{subject} rests on {Wording.Edges(shaped, 5)}, directed by the shape of the data alone. "
                    + "If you know the direction, state it with -Required or -Tier."
            );
        }

        return sentences;
    }

    /// <summary>The arrows directed by shape that carry an intervention to a target or to evidence, or would if they were turned.</summary>
    private BnEdge[] DecidingShapeArrows()
    {
        int[] all = [.. Enumerable.Range(0, states.Length)],
            set = Array.FindAll(all, node => states[node] == NodeState.Set);
        if (set.Length == 0)
        {
            return [];
        }

        HashSet<int> joined = Reach(targets, node => [.. parents[node], .. children[node]]),
            causes = Reach(targets.Concat(joined.Where(node => states[node] != NodeState.Hidden)), node => parents[node]),
            moved = [.. set, .. Reach(set.SelectMany(node => children[node]), node => children[node])];
        bool Carries(int from, int to) => moved.Contains(from) && causes.Contains(to);
        bool CarriesEitherWay(int a, int b) => Carries(a, b) || Carries(b, a);
        return [.. network.ShapeEdges.Where(edge => CarriesEitherWay(network.Resolve(edge.From), network.Resolve(edge.To)))];
    }

    /// <summary>Drops the arrows again from the last node up, so that each is judged in the DAG that the later drops have left.</summary>
    private BnEdge[] MissedArrows()
    {
        ILookup<int, BnEdge> droppedInto = network.DroppedEdges.ToLookup(edge => network.Resolve(edge.To));
        int[][] parentsLeft = [.. parents],
            childrenLeft = [.. children];
        List<BnEdge> missed = [];
        List<int> order = Dag.TopologicalOrderOf(parents, children);

        // Only an edited file can have a cycle, whose nodes the order leaves out.
        foreach (int child in order.Union(droppedInto.Select(group => group.Key)).Reverse().Where(droppedInto.Contains))
        {
            if (new BayesBall(parentsLeft, childrenLeft, targets, node => states[node]).Tables.Contains(child))
            {
                missed.AddRange(droppedInto[child].Where(edge => IsMissed(network.Resolve(edge.From), child, parentsLeft, childrenLeft)));
            }

            // Once an arrow is missed, the others are judged with it in place, since what restores it restores their bearing too.
            if (missed.Count == 0)
            {
                parentsLeft[child] = network.ParentNumbers[child];
                foreach (int parent in droppedInto[child].Select(edge => network.Resolve(edge.From)))
                {
                    childrenLeft[parent] = Array.FindAll(childrenLeft[parent], other => other != child);
                }
            }
        }

        return BnEdge.InOrder(missed);
    }

    /// <summary>
    /// A table fitted without a parent is the full table averaged over that parent. This loses nothing if, given the parents that were
    /// kept, the question says nothing of the dropped one by any other route.
    /// </summary>
    private bool IsMissed(int parent, int child, int[][] parentsLeft, int[][] childrenLeft)
    {
        int[] kept = network.ParentNumbers[child];
        NodeState StateOf(int node) => node == child ? NodeState.Set : kept.Contains(node) ? NodeState.Observed : NodeState.Hidden;
        bool IsInQuestion(int node) => states[node] != NodeState.Hidden || targets.Contains(node);
        BayesBall walk = new(parentsLeft, childrenLeft, [parent], StateOf);
        return walk.Reached.Any(node => StateOf(node) == NodeState.Hidden && IsInQuestion(node))
            || walk.Tables.Any(node => states[node] == NodeState.Set);
    }

    /// <summary>
    /// The undirected edges whose direction can change the answer: those that begin a path from a set node to a target or to evidence,
    /// along which no arrow points back (Perković, 2020), and those that had to be made part of a collider.
    /// </summary>
    private BnEdge[] DecidingEdges()
    {
        List<int>[] beside = Array.ConvertAll(parents, _ => new List<int>());
        foreach (BnEdge edge in network.UndirectedEdges)
        {
            beside[network.Resolve(edge.From)].Add(network.Resolve(edge.To));
            beside[network.Resolve(edge.To)].Add(network.Resolve(edge.From));
        }

        HashSet<int> joined = Reach(targets, node => [.. parents[node], .. children[node]]),
            possibleCauses = Reach(
                targets.Concat(joined.Where(node => states[node] != NodeState.Hidden)),
                node => [.. parents[node], .. beside[node]]
            ),
            tablesUsed = new BayesBall(parents, children, targets, node => states[node]).Tables;
        bool isAnyKnown = Array.Exists(states, state => state != NodeState.Hidden);
        bool Decides(int from, int to) =>
            (states[from] == NodeState.Set && possibleCauses.Contains(to))
            || (isAnyKnown && (tablesUsed.Contains(from) || tablesUsed.Contains(to)) && IsInCollider(from, to));
        bool DecidesEitherWay(int a, int b) => Decides(a, b) || Decides(b, a);
        return [.. network.UndirectedEdges.Where(edge => DecidesEitherWay(network.Resolve(edge.From), network.Resolve(edge.To)))];
    }

    /// <summary>A set node blocks every path, since no arrow into it is left.</summary>
    private HashSet<int> Reach(IEnumerable<int> starts, Func<int, int[]> stepsFrom)
    {
        HashSet<int> reached = [];
        Stack<int> pending = new(starts);
        while (pending.TryPop(out int node))
        {
            if (states[node] != NodeState.Set && reached.Add(node))
            {
                Array.ForEach(stepsFrom(node), pending.Push);
            }
        }

        return reached;
    }

    private bool IsInCollider(int from, int to) =>
        parents[to].Contains(from)
        && parents[to].Any(other => other != from && !parents[from].Contains(other) && !parents[other].Contains(from));
}
