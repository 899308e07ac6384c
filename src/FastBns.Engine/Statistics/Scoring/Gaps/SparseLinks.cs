using FastBns.Counting;
using FastBns.Data;
using FastBns.Independence;
using FastBns.Mixed;
using FastBns.Scheduling;

namespace FastBns.Scoring.Gaps;

/// <summary>Two columns that few rows observe together, and what an edge between them would gain on those rows, in nats.</summary>
internal sealed record SparseLink(int From, int To, double Gain);

/// <summary>
/// Finds each column's strongest links among the columns that it shares few rows with. Drawn values would drown such a link, however
/// strong it is, unless the DAG that they are drawn from already has it.
/// </summary>
internal static class SparseLinks
{
    private const double MostSharedRows = 0.4;

    private const int LinksPerColumn = 2,
        FewestRows = 5;

    /// <summary>Strongest first.</summary>
    public static SparseLink[] Of(BnVariable[] variables, double edgePenalty, CountingOptions counting, WorkerCrew crew)
    {
        Presence presence = Presence.Of(variables)!;
        Lazy<MixedModel> model = new(() => new MixedModel(variables, new TestOptions(IndependenceTest.Mixed), counting));
        ITester?[] testers = new ITester[crew.Size];
        List<SparseLink>[] linksOf = Array.ConvertAll(variables, _ => new List<SparseLink>());
        crew.For(variables.Length, (worker, x) =>
        {
            for (int y = x + 1; y < variables.Length; y++)
            {
                int rows = presence.CountComplete(x, y, []);
                if (rows < FewestRows || rows > MostSharedRows * presence.RowCount)
                {
                    continue;
                }

                crew.Cancellation.ThrowIfCancellationRequested();
                ITester tester = testers[worker] ??= model.Value.CreateTester();
                tester.SelectPair(x, y);
                Association association = tester.Weigh([]);

                // Rounded, so that no platform's last digit decides the order.
                double gain = Math.Round(((association.ChiSquared - (association.Df * PortableMath.Log(rows))) / 2) - edgePenalty, 3);
                if (gain > 0 && association.Verdict != Verdict.Untestable)
                {
                    Offer(linksOf[x], new SparseLink(x, y, gain));
                    Offer(linksOf[y], new SparseLink(x, y, gain));
                }
            }
        });
        List<SparseLink> all = [.. linksOf.SelectMany(links => links).Distinct()];
        all.Sort(StrongestFirst);
        return [.. all];
    }

    private static void Offer(List<SparseLink> strongest, SparseLink link)
    {
        lock (strongest)
        {
            strongest.Add(link);
            strongest.Sort(StrongestFirst);
            if (strongest.Count > LinksPerColumn)
            {
                strongest.RemoveAt(LinksPerColumn);
            }
        }
    }

    private static int StrongestFirst(SparseLink a, SparseLink b) => (-a.Gain, a.From, a.To).CompareTo((-b.Gain, b.From, b.To));
}
