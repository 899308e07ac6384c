namespace FastBns.Graphs;

/// <summary>What is known of a node when a question is asked.</summary>
internal enum NodeState
{
    Hidden,
    Observed,

    /// <summary>Observed in some rows and hidden in others.</summary>
    Either,

    /// <summary>Set from outside, which cuts the arrows into it.</summary>
    Set,
}

/// <summary>Finds what can bear on the distribution of some nodes, by the walk of Shachter (1998).</summary>
internal sealed class BayesBall
{
    public BayesBall(int[][] parents, int[][] children, IEnumerable<int> targets, Func<int, NodeState> stateOf)
    {
        HashSet<int> passedDown = [];
        Stack<(int Node, bool FromChild)> pending = new(targets.Select(target => (target, true)));
        while (pending.TryPop(out (int Node, bool FromChild) visit))
        {
            int node = visit.Node;
            Reached.Add(node);
            NodeState state = stateOf(node);
            bool mayBeHidden = state is NodeState.Hidden or NodeState.Either,
                mayBeObserved = state is NodeState.Observed or NodeState.Either,
                passesUp = visit.FromChild ? mayBeHidden : mayBeObserved;
            if (passesUp && Tables.Add(node))
            {
                Array.ForEach(parents[node], parent => pending.Push((parent, true)));
            }

            if (mayBeHidden && passedDown.Add(node))
            {
                Array.ForEach(children[node], child => pending.Push((child, false)));
            }
        }
    }

    /// <summary>The nodes whose tables can change the distribution.</summary>
    public HashSet<int> Tables { get; } = [];

    /// <summary>The nodes whose levels can change it, if they are or were to be known.</summary>
    public HashSet<int> Reached { get; } = [];
}
