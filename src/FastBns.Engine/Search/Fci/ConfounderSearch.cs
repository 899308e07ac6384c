using FastBns.Graphs;
using FastBns.Scoring;

namespace FastBns.Fci;

/// <summary>
/// Turns a DAG into an ancestral graph with fewer edges. A DAG can mimic p -> a &lt;-> b only as p -> a -> b with a further arrow p -> b,
/// which cancels the path through a. So for each node b, this asks whether the score prefers some parents as spouses, and can then spare
/// the arrows from their parents.
/// </summary>
internal sealed class ConfounderSearch(int[][] dag, PriorKnowledge knowledge, Objective objective)
{
    // An arrow is sure when it leads a hidden cause by this many nats, the cost of that cause included.
    private const double SureLead = 6;

    private readonly MixedFamily[] families = Array.ConvertAll(dag, parents => new MixedFamily(parents, [], [], 0));
    private readonly HashSet<int>[] ancestors = new HashSet<int>[dag.Length];

    public IReadOnlyList<MixedFamily> Families => families;

    /// <summary>The arrows that score about as well as a hidden cause would.</summary>
    public HashSet<Pair> Doubtful { get; } = [];

    public void Run()
    {
        foreach (int node in Dag.TopologicalOrderOf(dag, Dag.ChildrenOf(dag)))
        {
            families[node] = BestFamilyOf(node);
            ancestors[node] = [node, .. families[node].Parents.SelectMany(parent => ancestors[parent])];
        }
    }

    /// <summary>Makes one parent a spouse at a time, while the score gains.</summary>
    private MixedFamily BestFamilyOf(int node)
    {
        SpouseScorer scorer = new(node, dag[node], objective, parent => knowledge.RequiredEdges.Contains(Pair.Of(parent, node)));
        while (true)
        {
            MixedFamily now = families[node];
            Dictionary<int, MixedFamily> rivals = [];
            foreach (int parent in now.Parents)
            {
                // What a spouse causes cannot cause the node either.
                int[] spouses = Array.FindAll(dag[node], other => now.Spouses.Contains(other) || ancestors[other].Contains(parent));
                if (Array.TrueForAll(spouses, spouse => knowledge.Obstacle(node, spouse) != ArrowReason.Required))
                {
                    rivals[parent] = scorer.With(spouses, ParentsOf(spouses));
                }
            }

            if (rivals.Values.Where(rival => rival.Gain > now.Gain).MaxBy(rival => rival.Gain) is { } better)
            {
                families[node] = better;
                continue;
            }

            bool IsSure(int parent) => rivals[parent].Gain <= now.Gain - SureLead;
            Doubtful.UnionWith(rivals.Keys.Where(parent => !IsSure(parent)).Select(parent => Pair.Of(parent, node)));
            return now;
        }
    }

    /// <summary>Those in the DAG, which include the spouses' own spouses, less any that a spouse causes.</summary>
    private int[] ParentsOf(int[] spouses) =>
        [.. spouses.SelectMany(spouse => dag[spouse]).Distinct().Where(parent => !ancestors[parent].Overlaps(spouses))];
}
