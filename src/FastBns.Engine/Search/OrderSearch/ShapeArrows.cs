using FastBns.Graphs;
using FastBns.Scheduling;
using FastBns.Scoring;

namespace FastBns.OrderSearch;

/// <summary>
/// Directs the edges that independences leave open, where a DAG fits the shape of the data clearly better than the equivalent DAGs that
/// have the edge the other way. Each such edge brings one rival: the equivalent DAG nearest to ours that turns it round.
/// </summary>
/// <param name="parents">The DAG.</param>
/// <param name="knowledge">What every rival must obey.</param>
/// <param name="leadOver">How far the DAG scores above one in which some nodes have other parents, as judged by a worker.</param>
internal sealed class ShapeArrows(int[][] parents, PriorKnowledge knowledge, Func<int, Dictionary<int, int[]>, Lead> leadOver)
{
    /// <summary>
    /// For each arrow of the DAG that its CPDAG leaves open, the lead over the rival that comes nearest to overturning it.
    /// </summary>
    public Dictionary<Pair, Lead> Weigh(Pdag cpdag, WorkerCrew crew)
    {
        int[][] compelled = Dag.CompelledParentsOf(parents);
        Pdag free = Pdag.SkeletonOf([.. parents.Select((own, node) => own.Except(compelled[node]).ToArray())]);
        (int From, int To)[] open = [.. ArrowsOf(parents).Where(arrow => cpdag.IsUndirected(arrow.From, arrow.To))];
        Dictionary<int, int[]>[] rivals = new Dictionary<int, int[]>[open.Length];
        Lead[] leads = new Lead[open.Length];
        crew.For(open.Length, (worker, i) =>
        {
            rivals[i] = RivalOf(open[i].From, open[i].To, ComponentOf(open[i].To, free));
            leads[i] = leadOver(worker, rivals[i]);
        });

        Dictionary<Pair, Lead> least = [];
        for (int i = 0; i < open.Length; i++)
        {
            foreach ((int node, int[] others) in rivals[i])
            {
                foreach (Pair turned in parents[node].Except(others).Select(parent => Pair.Of(parent, node)))
                {
                    if (!least.TryGetValue(turned, out Lead known) || leads[i].Excess < known.Excess)
                    {
                        least[turned] = leads[i];
                    }
                }
            }
        }

        return least;
    }

    /// <summary>Adds the clear arrows to the DAG's CPDAG, and those that follow from them.</summary>
    public void Direct(Pdag cpdag, Dictionary<Pair, Lead> leads)
    {
        foreach ((int from, int to) in ArrowsOf(parents))
        {
            if (leads.TryGetValue(Pair.Of(from, to), out Lead lead) && lead.IsClear)
            {
                cpdag.TryDirect(from, to, ArrowReason.Shape);
            }
        }

        new Meek(cpdag, new HashSet<Triple>(), (_, _) => true).Apply(ArrowReason.Shape);
    }

    private static IEnumerable<(int From, int To)> ArrowsOf(int[][] parents) =>
        parents.SelectMany((own, child) => own.Order().Select(parent => (parent, child)));

    private static List<int> ComponentOf(int node, Pdag graph)
    {
        List<int> members = [node];
        HashSet<int> seen = [node];
        for (int i = 0; i < members.Count; i++)
        {
            members.AddRange(graph.NeighboursOf(members[i]).Where(seen.Add));
        }

        return members;
    }

    /// <summary>The nodes whose parents differ in the rival. Only the edge's chain component can change.</summary>
    private Dictionary<int, int[]> RivalOf(int from, int to, List<int> members)
    {
        Dictionary<int, int> placeOf = members.Index().ToDictionary(member => member.Item, member => member.Index);
        int[][] inside = [.. members.Select(node => parents[node].Where(placeOf.ContainsKey).Select(parent => placeOf[parent]).ToArray())];
        Pdag rival = Pdag.SkeletonOf(inside);
        Meek meek = new(rival, new HashSet<Triple>(), (_, _) => true);
        foreach ((int tail, int head) in ArrowsOf(inside).Where(arrow => !knowledge.AllowsArrow(members[arrow.To], members[arrow.From])))
        {
            rival.TryDirect(tail, head, ArrowReason.Given);
        }

        rival.TryDirect(placeOf[to], placeOf[from], ArrowReason.Given);
        meek.Apply();
        foreach ((int tail, int head) in ArrowsOf(inside).Where(arrow => rival.IsUndirected(arrow.From, arrow.To)))
        {
            rival.TryDirect(tail, head, ArrowReason.Given);
            meek.Apply();
        }

        Dictionary<int, int[]> changed = [];
        foreach ((int place, int node) in members.Index())
        {
            IEnumerable<int> outside = parents[node].Where(parent => !placeOf.ContainsKey(parent));
            int[] others = [.. outside, .. rival.ParentsOf(place).ToArray().Select(each => members[each])];
            if (!others.ToHashSet().SetEquals(parents[node]))
            {
                changed[node] = others;
            }
        }

        return changed;
    }
}
