using FastBns.Graphs;
using FastBns.Scoring;

namespace FastBns.Fci;

/// <summary>
/// Turns a DAG into an ancestral graph with fewer edges. A DAG can mimic p -> a &lt;-> b only as p -> a -> b with a further arrow p -> b,
/// which cancels the path through a. So for each node b, this asks whether the score prefers some parents as spouses, and can then spare
/// the arrows from their parents.
/// </summary>
internal sealed class ConfounderSearch(int[][] found, PriorKnowledge knowledge, Objective objective)
{
    // An arrow is sure when it leads a hidden cause by this many nats, the cost of that cause included.
    private const double SureLead = 6;

    // Gains this close are equal but for rounding.
    private const double Tie = 0.01;

    private readonly SpouseScorer scorer = new(objective, knowledge);
    private readonly MixedFamily[] families = new MixedFamily[found.Length];

    public IReadOnlyList<MixedFamily> Families => families;

    /// <summary>The arrows that score about as well as a hidden cause would.</summary>
    public HashSet<(int From, int To)> Doubtful { get; } = [];

    public void Run()
    {
        int[][] dag = BestEquivalentDag(),
            causes = [.. dag];
        foreach (int node in Dag.TopologicalOrderOf(dag, Dag.ChildrenOf(dag)))
        {
            (families[node], int[] doubtful) = BestFamilyOf(node, dag, causes);
            causes[node] = families[node].Parents;
            Doubtful.UnionWith(doubtful.Select(parent => (parent, node)));
        }
    }

    private static HashSet<int> AncestorsOf(int node, int[][] causes)
    {
        HashSet<int> reached = [node];
        Stack<int> pending = new([node]);
        while (pending.TryPop(out int next))
        {
            foreach (int parent in causes[next])
            {
                if (reached.Add(parent))
                {
                    pending.Push(parent);
                }
            }
        }

        return reached;
    }

    /// <summary>
    /// The score cannot tell p -> a from a -> p, but only the first shows that a may be a spouse. So each open arrow out of a possible
    /// spouse is turned, and stays so if hidden causes then gain more.
    /// </summary>
    private int[][] BestEquivalentDag()
    {
        int[][] dag = found,
            children = Dag.ChildrenOf(found);
        EquivalentDags equivalent = new(found, (from, to) => !IsRequired(to, from));

        // Had a spouse only open arrows out of it, some DAG would do as well, and the score search would have found that.
        bool IsFixed(int node, int child) => !equivalent.IsOpen(node, child) || !knowledge.AllowsArrow(child, node);
        foreach (int spouse in Enumerable.Range(0, found.Length).Where(node => children[node].Any(child => IsFixed(node, child))))
        {
            foreach (int other in children[spouse].Union(found[spouse]).Where(node => equivalent.IsOpen(spouse, node)).Order())
            {
                Dictionary<int, int[]> changed = dag[other].Contains(spouse) ? equivalent.Turning(spouse, other, dag) : [];
                int[][] rival = [.. dag.Select((parents, node) => changed.GetValueOrDefault(node, parents))];
                int[] affected = [.. changed.Keys.Union(changed.Keys.SelectMany(node => children[node])).Order()];
                double GainIn(int[][] graph) => affected.Sum(node => BestFamilyOf(node, graph, graph).Family.Gain);
                dag = GainIn(rival) > GainIn(dag) + Tie ? rival : dag;
            }
        }

        return dag;
    }

    /// <summary>Makes one parent a spouse at a time, while the score gains.</summary>
    private (MixedFamily Family, int[] Doubtful) BestFamilyOf(int node, int[][] dag, int[][] causes)
    {
        Dictionary<int, HashSet<int>> ancestors = dag[node]
            .SelectMany(parent => dag[parent].Append(parent))
            .Distinct()
            .ToDictionary(near => near, near => AncestorsOf(near, causes));

        // What a spouse causes cannot cause the node either. A spouse's parents in the DAG include its own spouses.
        MixedFamily? With(int[] seeds)
        {
            int[] spouses = Array.FindAll(dag[node], other => ancestors[other].Overlaps(seeds)),
                beyond = [.. spouses.SelectMany(spouse => dag[spouse]).Distinct().Where(each => !ancestors[each].Overlaps(spouses))];
            return spouses.Any(spouse => IsRequired(spouse, node)) ? null : scorer.Score(node, dag[node], spouses, beyond);
        }

        int[] known = Array.FindAll(dag[node], parent => knowledge.ForbidsEdge(Pair.Of(parent, node)));
        MixedFamily best = (known.Length > 0 ? With(known) : null) ?? new MixedFamily(dag[node], [], [], 0);
        while (true)
        {
            Dictionary<int, MixedFamily> rivals = [];
            foreach (int parent in best.Parents)
            {
                if (With([.. best.Spouses, parent]) is { } rival)
                {
                    rivals[parent] = rival;
                }
            }

            double gain = best.Gain;
            if (rivals.Values.Where(rival => rival.Gain > gain).MaxBy(rival => rival.Gain) is not { } better)
            {
                bool IsSure(int parent) => rivals[parent].Gain <= gain - SureLead;
                return (best, [.. rivals.Keys.Where(parent => !IsSure(parent))]);
            }

            best = better;
        }
    }

    private bool IsRequired(int from, int to) => knowledge.Obstacle(to, from) == ArrowReason.Required;
}
