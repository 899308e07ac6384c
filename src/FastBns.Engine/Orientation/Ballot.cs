namespace FastBns.Orientation;

/// <summary>The votes of a pair's separating sets on each node between the two: a set without it votes for a collider.</summary>
/// <param name="middles">The nodes between.</param>
/// <param name="mustBeUnanimous">The conservative rule, under which many sets cannot change the outcome and need no test.</param>
internal sealed class Ballot(int[] middles, bool mustBeUnanimous)
{
    private readonly (long With, long Without, double BestPValue)[] votes = new (long, long, double)[middles.Length];

    public bool IsOpen { get; private set; } = true;

    public bool CouldChangeBy(ReadOnlySpan<int> given)
    {
        bool could = !mustBeUnanimous;
        for (int i = 0; i < votes.Length && !could; i++)
        {
            could = votes[i].With == 0 || (votes[i].Without == 0 && !given.Contains(middles[i]));
        }

        return could;
    }

    /// <summary>Colliders are applied in order of the highest p-value among the sets that voted for them.</summary>
    public bool NeedsPValueOf(ReadOnlySpan<int> given)
    {
        bool needs = false;
        for (int i = 0; i < votes.Length && !needs; i++)
        {
            needs = !given.Contains(middles[i]) && (!mustBeUnanimous || votes[i].With == 0);
        }

        return needs;
    }

    public void Add(ReadOnlySpan<int> given, double pValue)
    {
        IsOpen = !mustBeUnanimous;
        for (int i = 0; i < votes.Length; i++)
        {
            (long with, long without, double best) = votes[i];
            votes[i] = given.Contains(middles[i]) ? (with + 1, without, best) : (with, without + 1, Math.Max(best, pValue));
            IsOpen |= !IsAmbiguous(i);
        }
    }

    public bool IsAmbiguous(int middle) =>
        votes[middle] is var (with, without, _) && (with == without || (mustBeUnanimous && with > 0 && without > 0));

    /// <summary>Null unless most sets voted for a collider.</summary>
    public double? ColliderPValueOf(int middle) => votes[middle].Without > votes[middle].With ? votes[middle].BestPValue : null;
}
