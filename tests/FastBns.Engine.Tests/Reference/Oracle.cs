using FastBns.Independence;

namespace FastBns.Tests.Reference;

/// <summary>d-separation in a known DAG as the independence test, by the Bayes-ball walk.</summary>
internal sealed class Oracle : IIndependenceModel
{
    private readonly int[][] parents;
    private readonly int[][] children;

    public Oracle(BnNetwork network)
        : this(network.Nodes.Select(node => node.Name), [], node => network.Nodes.Single(other => other.Name == node).Parents) { }

    /// <summary>The nodes that are not observed can be neither tested nor given.</summary>
    public Oracle(BnGraph dag, string[] observed)
        : this(observed, dag.Nodes, node => dag.Edges.Where(edge => edge.To == node).Select(edge => edge.From)) { }

    private Oracle(IEnumerable<string> observed, IEnumerable<string> others, Func<string, IEnumerable<string>> parentsOf)
    {
        var nodes = observed.Order(StringComparer.Ordinal).Union(others).ToList();
        VariableCount = observed.Count();
        parents = [.. nodes.Select(node => parentsOf(node).Select(parent => nodes.IndexOf(parent)).ToArray())];
        children = [.. nodes.Select((_, node) => Enumerable.Range(0, nodes.Count).Where(child => parents[child].Contains(node)).ToArray())];
    }

    public int VariableCount { get; }

    public ITester CreateTester() => new Tester(this);

    private sealed class Tester(Oracle dag) : ITester
    {
        private readonly int[] seenAt = new int[2 * dag.parents.Length];
        private readonly Stack<int> pending = new();
        private int stamp;
        private (int X, int Y) pair;

        public void SelectPair(int x, int y) => pair = (x, y);

        public TestResult Measure(ReadOnlySpan<int> given) =>
            Decide(given) is var verdict ? new(0, 1, verdict == Verdict.Dependent ? 0 : 1, 0, verdict) : default;

        public Verdict Decide(ReadOnlySpan<int> given)
        {
            // A state is twice the node, plus one if the ball came from a parent.
            stamp++;
            pending.Clear();
            for (pending.Push(2 * pair.X); pending.TryPop(out var state);)
            {
                var (node, fromParent, observed) = (state / 2, state % 2 == 1, given.Contains(state / 2));
                if (node == pair.Y)
                {
                    return Verdict.Dependent;
                }

                Visit(observed ? [] : dag.children[node], 1);
                Visit(fromParent == observed ? dag.parents[node] : [], 0);
            }

            return Verdict.Independent;
        }

        private void Visit(int[] nodes, int fromParent)
        {
            foreach (var node in nodes)
            {
                if (seenAt[(2 * node) + fromParent] != stamp)
                {
                    seenAt[(2 * node) + fromParent] = stamp;
                    pending.Push((2 * node) + fromParent);
                }
            }
        }
    }
}
