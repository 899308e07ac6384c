namespace FastBns.Orientation;

/// <summary>
/// The votes of a pair's separating sets on each node between the two: a set without it votes for a collider.
/// Many sets cannot change the outcome, and need no test.
/// </summary>
/// <param name="middles">The nodes between.</param>
/// <param name="mustBeUnanimous">The conservative rule. Under the other, every set must first be announced by <see cref="Expect"/>.</param>
internal sealed class Ballot(int[] middles, bool mustBeUnanimous)
{
    private readonly Votes[] votes = new Votes[middles.Length];

    public bool IsOpen
    {
        get
        {
            bool isOpen = false;
            for (int i = 0; i < votes.Length && !isOpen; i++)
            {
                isOpen = WantsSetsWithout(votes[i]);
            }

            return isOpen;
        }
    }

    public void Expect(ReadOnlySpan<int> given) => CountToCome(given, 1);

    public bool CouldChangeBy(ReadOnlySpan<int> given)
    {
        bool could = false;
        for (int i = 0; i < votes.Length && !could; i++)
        {
            could = given.Contains(middles[i]) ? WantsSetsWith(votes[i]) : WantsSetsWithout(votes[i]);
        }

        return could;
    }

    /// <summary>Colliders are applied in order of the highest p-value among the sets that voted for them.</summary>
    public bool NeedsPValueOf(ReadOnlySpan<int> given)
    {
        bool needs = false;
        for (int i = 0; i < votes.Length && !needs; i++)
        {
            needs = !given.Contains(middles[i]) && CanBeCollider(votes[i]);
        }

        return needs;
    }

    /// <summary>The set has had its turn, whether it voted or not.</summary>
    public void Pass(ReadOnlySpan<int> given) => CountToCome(given, -1);

    public void Add(ReadOnlySpan<int> given, double pValue)
    {
        for (int i = 0; i < votes.Length; i++)
        {
            ref Votes own = ref votes[i];
            if (given.Contains(middles[i]))
            {
                own.With++;
            }
            else
            {
                (own.Without, own.BestPValue) = (own.Without + 1, Math.Max(own.BestPValue, pValue));
            }
        }
    }

    public bool IsAmbiguous(int middle) =>
        votes[middle] is var own && (own.With == own.Without || (mustBeUnanimous && own is { With: > 0, Without: > 0 }));

    /// <summary>Null unless most sets voted for a collider.</summary>
    public double? ColliderPValueOf(int middle) => votes[middle].Without > votes[middle].With ? votes[middle].BestPValue : null;

    private bool CanBeCollider(in Votes own) => mustBeUnanimous ? own.With == 0 : own.Without + own.WithoutToCome > own.With;

    private bool WantsSetsWithout(in Votes own) =>
        mustBeUnanimous ? own.With == 0 || own.Without == 0 : own.Without + own.WithoutToCome >= own.With;

    private bool WantsSetsWith(in Votes own) =>
        mustBeUnanimous ? own.With == 0 : WantsSetsWithout(own) && own.With + own.WithToCome >= own.Without;

    private void CountToCome(ReadOnlySpan<int> given, int change)
    {
        for (int i = 0; i < votes.Length; i++)
        {
            (given.Contains(middles[i]) ? ref votes[i].WithToCome : ref votes[i].WithoutToCome) += change;
        }
    }

    private struct Votes
    {
        public long With;
        public long Without;
        public long WithToCome;
        public long WithoutToCome;
        public double BestPValue;
    }
}
