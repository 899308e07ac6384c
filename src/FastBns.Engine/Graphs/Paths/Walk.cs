namespace FastBns.Graphs;

/// <summary>
/// Whether a walk may go on by <paramref name="step"/>, having come by <paramref name="arrival"/>, which is null at a start.
/// </summary>
internal delegate bool StepRule(Step? arrival, Step step);

/// <summary>
/// The one walk of a graph, breadth first, under a rule for passing a node (Wienöbst, van der Zander and Liśkiewicz, 2024).
/// Ancestors, separation and adjustment sets are each a rule for it.
/// </summary>
internal sealed class Walk
{
    private const int Unreached = -2,
        Start = -1,
        MarkCount = 3;

    // Each step taken, with the number of the one before it.
    private readonly List<(Step Step, int Previous)> taken = [];
    private readonly int[] firstArrival;

    /// <param name="graph">The graph.</param>
    /// <param name="starts">Where it begins. It never returns to them.</param>
    /// <param name="rule">The steps that it may take.</param>
    /// <param name="looksBack">Whether the rule asks which node it came from. If not, it passes each node once for each mark.</param>
    public Walk(MarkedGraph graph, IEnumerable<int> starts, StepRule rule, bool looksBack = false)
    {
        firstArrival = new int[graph.NodeCount];
        Array.Fill(firstArrival, Unreached);
        bool[] hasMark = new bool[graph.NodeCount * MarkCount];
        HashSet<Step> walked = [];
        void Leave(int node, Step? arrival, int previous)
        {
            foreach (Step step in graph.StepsFrom(node))
            {
                int state = (step.To * MarkCount) + (int)step.ToMark;
                bool isNew = looksBack ? !walked.Contains(step) : !hasMark[state];
                if (isNew && firstArrival[step.To] != Start && rule(arrival, step))
                {
                    Take(step, previous, state);
                }
            }
        }

        void Take(Step step, int previous, int state)
        {
            hasMark[state] = true;
            if (looksBack)
            {
                walked.Add(step);
            }

            firstArrival[step.To] = firstArrival[step.To] == Unreached ? taken.Count : firstArrival[step.To];
            taken.Add((step, previous));
        }

        int[] first = [.. starts];
        Array.ForEach(first, node => firstArrival[node] = Start);
        Array.ForEach(first, node => Leave(node, null, Start));
        for (int next = 0; next < taken.Count; next++)
        {
            Leave(taken[next].Step.To, taken[next].Step, next);
        }
    }

    /// <summary>The nodes that it reaches, the starts included, ascending.</summary>
    public IEnumerable<int> Nodes => Enumerable.Range(0, firstArrival.Length).Where(Reaches);

    public bool Reaches(int node) => firstArrival[node] != Unreached;

    /// <summary>A shortest way to any of the nodes; null if it reaches none.</summary>
    public List<Step>? PathTo(params IEnumerable<int> nodes)
    {
        int last = nodes.Where(Reaches).Select(node => firstArrival[node]).DefaultIfEmpty(Unreached).Min();
        if (last == Unreached)
        {
            return null;
        }

        List<Step> path = [];
        for (int at = last; at != Start; at = taken[at].Previous)
        {
            path.Add(taken[at].Step);
        }

        path.Reverse();
        return path;
    }
}
