using FastBns.Graphs;
using FastBns.Independence;
using FastBns.Skeleton;

namespace FastBns.Orientation;

/// <summary>One worker's verdicts on unshielded triples.</summary>
internal sealed class ColliderJudge(Separators separators, ColliderRule rule, int maxSize, PriorKnowledge knowledge)
{
    public List<(double PValue, Triple Triple)> Colliders { get; } = [];

    public List<Triple> Ambiguous { get; } = [];

    public long TestCount => separators.TestCount;

    /// <summary>Judges pair.Low - Z - pair.High for each Z in <paramref name="middles"/>.</summary>
    public void Judge(Pair pair, int[] middles)
    {
        if (separators.AreNeverSeenTogether(pair))
        {
            Ambiguous.AddRange(middles.Select(middle => new Triple(pair.Low, middle, pair.High)));
            return;
        }

        if (rule is ColliderRule.Majority or ColliderRule.Conservative)
        {
            Vote(pair, middles);
            return;
        }

        // A forbidden pair was never tested, so it has no separating set until one is found.
        bool forbidden = knowledge.ForbidsEdge(pair);
        Separator? separator =
            rule == ColliderRule.MaxP ? separators.Weakest(pair, maxSize)
            : forbidden ? separators.Smallest(pair, maxSize)
            : separators.Canonical(pair);
        foreach (int middle in middles)
        {
            if (separator is null || (forbidden && separator.Result.Verdict == Verdict.Dependent))
            {
                Ambiguous.Add(new Triple(pair.Low, middle, pair.High));
            }
            else if (!separator.Given.Contains(middle))
            {
                Colliders.Add((TestResult.Comparable(separator.Result.PValue), new Triple(pair.Low, middle, pair.High)));
            }
        }
    }

    private void Vote(Pair pair, int[] middles)
    {
        Ballot ballot = new(middles, rule == ColliderRule.Conservative);
        if (rule == ColliderRule.Majority)
        {
            separators.VisitSubsets(pair, maxSize, given =>
            {
                ballot.Expect(given);
                return true;
            });
        }

        separators.VisitSubsets(pair, maxSize, given =>
        {
            if (ballot.CouldChangeBy(given) && separators.Separates(pair, given))
            {
                ballot.Add(given, ballot.NeedsPValueOf(given) ? separators.MeasureSeparating(given).PValue : 0);
            }

            ballot.Pass(given);
            return ballot.IsOpen;
        });

        for (int i = 0; i < middles.Length; i++)
        {
            Triple triple = new(pair.Low, middles[i], pair.High);
            if (ballot.IsAmbiguous(i))
            {
                Ambiguous.Add(triple);
            }
            else if (ballot.ColliderPValueOf(i) is double pValue)
            {
                Colliders.Add((TestResult.Comparable(pValue), triple));
            }
        }
    }
}
