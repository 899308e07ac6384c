namespace FastBns.Counting;

/// <summary>Keeps the rows grouped by X and by a set that changes at its end, and counts other variables within them.</summary>
internal interface ISetCounter
{
    /// <summary>Conditions on <paramref name="given"/>, keeping the work done for the part it shares with the last set.</summary>
    void MoveTo(ReadOnlySpan<int> given);

    /// <summary>Rows × H(X | the first members of the set), in the fixed point of <see cref="NLogN"/>.</summary>
    long EntropyGiven(int memberCount);

    /// <summary>At least the adjusted df of X against any variable with this many levels.</summary>
    long DfLimit(int yLevels);

    /// <summary>The G² of X and a variable without gaps, given all but the last member, in fixed point.</summary>
    long InformationGivenFewer(int y);

    /// <summary>The test of X and Y, or limits of it that <paramref name="isEnough"/> has accepted.</summary>
    Tally Evaluate(int y, IsEnough? isEnough);

    /// <summary>Hands over those of the last test.</summary>
    void ReadMargins(Margins margins);
}
