using FastBns.Graphs;
using FastBns.Scoring;

namespace FastBns.Fci;

/// <summary>An account of a node in which some of its parents in a DAG only share a hidden cause with it.</summary>
/// <param name="Parents">The parents that remain causes.</param>
/// <param name="Spouses">Those that share a hidden cause with it.</param>
/// <param name="Spared">Those that it is no longer joined to.</param>
/// <param name="Gain">How much better the account scores than the DAG's, in nats, after the cost of its hidden causes.</param>
internal sealed record Family(int[] Parents, int[] Spouses, int[] Spared, double Gain);

/// <summary>
/// Turns a DAG into an ancestral graph with fewer edges. A DAG can mimic p -> a &lt;-> b only as p -> a -> b with a further arrow p -> b,
/// which cancels the path through a. So for each node b, this asks whether the score prefers some parents as spouses, and can then spare
/// the arrows from their parents. The score of a spouse is that of its head in an ancestral graph (Hu and Evans, 2020).
/// </summary>
internal sealed class ConfounderSearch(int[][] dag, PriorKnowledge knowledge, Objective objective)
{
    private static double Knob(string n, double d) => Environment.GetEnvironmentVariable(n) is { } v ? double.Parse(v, System.Globalization.CultureInfo.InvariantCulture) : d;
    private readonly double SpouseCost = Knob("K_COST", 4), Doubt = Knob("K_DOUBT", 0), Mode = Knob("K_MODE", 0);

    private readonly Family[] families = Array.ConvertAll(dag, parents => new Family(parents, [], [], 0));

    public IReadOnlyList<Family> Families => families;

    /// <summary>The arrows that score about as well as a hidden cause would.</summary>
    public HashSet<Pair> Doubtful { get; } = [];

    public void Run()
    {
        foreach (int node in Dag.TopologicalOrderOf(dag, Dag.ChildrenOf(dag)))
        {
            families[node] = BestFamilyOf(node);
        }
    }

    private Family BestFamilyOf(int node)
    {
        Dictionary<int, HashSet<int>> ancestors = dag[node].ToDictionary(parent => parent, AncestorsOf);
        Dictionary<string, double> scores = [];
        double ScoreOf(IEnumerable<int> parents)
        {
            int[] sorted = [.. parents.Order()];
            string key = string.Join(',', sorted);
            if (!scores.TryGetValue(key, out double score))
            {
                scores[key] = score = objective.IsTooThin(node, sorted) ? double.NaN : Points.ToNats(objective.Score(node, sorted));
            }

            return score;
        }

        Family WithSpouses(int[] spouses)
        {
            int[] parents = [.. dag[node].Except(spouses)];
            int[] ofSpouses = [.. spouses.SelectMany(spouse => dag[spouse]).Distinct().Where(other => !AncestorsOf(other).Overlaps(spouses))];
            int[] tail = [.. parents.Union(ofSpouses)];
            if (Mode == 1)
            {
                tail = [.. parents.Union(ofSpouses.Where(o => ScoreOf(parents.Append(o)) > ScoreOf(parents) - Knob("K_SLACK", 0) || ScoreOf(dag[node].Append(o)) > ScoreOf(dag[node]) - Knob("K_SLACK", 0)))];
            }
            while (true)
            {
                int[] spare = [.. parents.Where(p => ofSpouses.Contains(p) && !knowledge.RequiredEdges.Contains(Pair.Of(p, node)))];
                int[] now = parents;
                int[]? fewer = spare.Select(p => Array.FindAll(now, o => o != p)).MaxBy(set => ScoreOf(set));
                if (fewer is null || !(ScoreOf(fewer) > ScoreOf(parents) + Knob("K_DROP", 0)))
                {
                    break;
                }

                parents = fewer;
            }

            double gain = ScoreOf(parents) - ScoreOf(tail) + ScoreOf(tail.Concat(spouses)) - ScoreOf(dag[node]);
            return new Family(parents, spouses, [.. dag[node].Except(parents).Except(spouses)], gain - (SpouseCost * spouses.Length));
        }

        Family best = families[node];
        while (true)
        {
            Family now = best;
            List<(int, Family)> rivals = [];
            foreach (int parent in now.Parents)
            {
                int[] spouses = [.. dag[node].Where(other => now.Spouses.Contains(other) || ancestors[other].Contains(parent))];
                if (Array.TrueForAll(spouses, spouse => knowledge.Obstacle(node, spouse) != ArrowReason.Required))
                {
                    rivals.Add((parent, WithSpouses(spouses)));
                }
            }

            best = rivals.Select(r => r.Item2).Where(rival => rival.Gain > now.Gain).MaxBy(rival => rival.Gain) ?? now;
            if (best == now)
            {
                Doubtful.UnionWith(rivals.Where(r => r.Item2.Gain > now.Gain - Doubt).Select(r => Pair.Of(r.Item1, node)));
                return best;
            }
        }
    }

    private HashSet<int> AncestorsOf(int node)
    {
        HashSet<int> reached = [node];
        Stack<int> pending = new([node]);
        while (pending.TryPop(out int next))
        {
            foreach (int parent in families[next].Parents.Where(reached.Add))
            {
                pending.Push(parent);
            }
        }

        return reached;
    }
}
