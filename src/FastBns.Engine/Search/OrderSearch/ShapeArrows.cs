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
        EquivalentDags equivalent = new(parents, knowledge.AllowsArrow);
        (int From, int To)[] open = [.. Dag.ArrowsOf(parents).Where(arrow => cpdag.IsUndirected(arrow.From, arrow.To))];
        Dictionary<int, int[]>[] rivals = new Dictionary<int, int[]>[open.Length];
        Lead[] leads = new Lead[open.Length];
        crew.For(open.Length, (worker, i) =>
        {
            rivals[i] = equivalent.Turning(open[i].From, open[i].To, parents);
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
        foreach ((int from, int to) in Dag.ArrowsOf(parents))
        {
            if (leads.TryGetValue(Pair.Of(from, to), out Lead lead) && lead.IsClear)
            {
                cpdag.TryDirect(from, to, ArrowReason.Shape);
            }
        }

        new Meek(cpdag, new HashSet<Triple>(), (_, _) => true).Apply(ArrowReason.Shape);
    }
}
