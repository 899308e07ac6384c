using FastBns.Data;
using FastBns.Graphs;

namespace FastBns.Skeleton;

/// <summary>Which sets a pair may be tested on at all, whatever the test.</summary>
/// <param name="tierOf">Each variable's tier, if it has one; null if none has.</param>
/// <param name="presence">The gaps; null if there are none.</param>
internal sealed class SetRules(int?[]? tierOf, Presence? presence)
{
    /// <summary>A set must leave at least one in this many of the pair's rows.</summary>
    private const long RowsPerRowLeft = 4;

    public bool Admits(int x, int y, ReadOnlySpan<int> given) => !HasLaterMember(x, y, given) && !LeavesFewRows(x, y, given);

    /// <summary>Such a pair is not joined, but nothing says that it is independent.</summary>
    public bool AreNeverSeenTogether(Pair pair) => presence?.CountComplete(pair.Low, pair.High, []) == 0;

    private bool HasLaterMember(int x, int y, ReadOnlySpan<int> given)
    {
        foreach (int member in tierOf is null ? [] : given)
        {
            if (tierOf![member] > tierOf[x] && tierOf[member] > tierOf[y])
            {
                return true;
            }
        }

        return false;
    }

    private bool LeavesFewRows(int x, int y, ReadOnlySpan<int> given)
    {
        if (presence is null)
        {
            return false;
        }

        long mostLost = 0,
            fewestOfPair = presence.RowCount - presence.GapCountOf(x) - presence.GapCountOf(y);
        foreach (int member in given)
        {
            mostLost += presence.GapCountOf(member);
        }

        return mostLost > 0
            && RowsPerRowLeft * (fewestOfPair - mostLost) < fewestOfPair
            && RowsPerRowLeft * presence.CountComplete(x, y, given) < presence.CountComplete(x, y, []);
    }
}
