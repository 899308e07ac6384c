using FastBns.Data;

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
    private readonly HashSet<int> tablesUsed;

    private LostStructure(BnNetwork network, int[] targets, NodeState[] states)
    {
        this.network = network;
        this.targets = targets;
        this.states = states;
        ILookup<int, int> dropped = network.DroppedEdges.ToLookup(edge => network.Resolve(edge.To), edge => network.Resolve(edge.From));
        parents = [.. network.ParentNumbers.Select((own, node) => own.Concat(dropped[node]).ToArray())];
        children = BnNetwork.ChildrenOf(parents);
        tablesUsed = new BayesBall(parents, children, targets, node => states[node]).Tables;
    }

    /// <summary>What a warning should say, with the cures.</summary>
    /// <param name="network">The network.</param>
    /// <param name="targets">The nodes asked about, without those whose level the question fixes.</param>
    /// <param name="states">What is known of each node.</param>
    /// <param name="subject">What to call the answer, such as "This answer".</param>
    public static List<string> Describe(BnNetwork network, int[] targets, NodeState[] states, string subject)
    {
        List<string> sentences = [];
        if (targets.Length == 0 || network.DroppedEdges.Count + network.UndirectedEdges.Count == 0)
        {
            return sentences;
        }

        LostStructure lost = new(network, targets, states);
        if (network.DroppedEdges.Where(lost.IsMissed).ToArray() is [_, ..] dropped)
        {
            sentences.Add(
                $"{subject} may be far off, since fitting dropped {Wording.Edges(dropped)}. "
                    + "Fit with fewer -Bins or more rows, or keep an arrow with -Required."
            );
        }

        if (lost.DecidingEdges() is [_, ..] undirected)
        {
            sentences.Add(
                $"{subject} depends on the direction of {Wording.Edges(undirected, 5)}, "
                    + "which the data left undirected. State it with -Required or -Tier, and learn again."
            );
        }

        return sentences;
    }

    /// <summary>
    /// A table fitted without a parent is the full table averaged over that parent. This loses nothing if, given the parents that were
    /// kept, the question says nothing of the dropped one by any other route.
    /// </summary>
    private bool IsMissed(BnEdge dropped)
    {
        int child = network.Resolve(dropped.To);
        if (!tablesUsed.Contains(child))
        {
            return false;
        }

        int[] kept = network.ParentNumbers[child];
        NodeState StateOf(int node) => node == child ? NodeState.Set : kept.Contains(node) ? NodeState.Observed : NodeState.Hidden;
        bool IsInQuestion(int node) => states[node] != NodeState.Hidden || targets.Contains(node);
        BayesBall walk = new(parents, children, [network.Resolve(dropped.From)], StateOf);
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

        HashSet<int> possibleCauses = [];
        Stack<int> pending = new(targets.Concat(Enumerable.Range(0, states.Length).Where(node => states[node] == NodeState.Observed)));
        while (pending.TryPop(out int node))
        {
            if (states[node] != NodeState.Set && possibleCauses.Add(node))
            {
                Array.ForEach([.. parents[node], .. beside[node]], pending.Push);
            }
        }

        bool isAnyKnown = Array.Exists(states, state => state != NodeState.Hidden);
        bool Decides(int from, int to) =>
            (states[from] == NodeState.Set && possibleCauses.Contains(to))
            || (isAnyKnown && (tablesUsed.Contains(from) || tablesUsed.Contains(to)) && IsInCollider(from, to));
        bool DecidesEitherWay(int a, int b) => Decides(a, b) || Decides(b, a);
        return [.. network.UndirectedEdges.Where(edge => DecidesEitherWay(network.Resolve(edge.From), network.Resolve(edge.To)))];
    }

    private bool IsInCollider(int from, int to) =>
        parents[to].Contains(from)
        && parents[to].Any(other => other != from && !parents[from].Contains(other) && !parents[other].Contains(from));
}
