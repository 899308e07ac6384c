namespace FastBns.Questions;

/// <summary>Tells a slip of the keys from a new name. A changed letter does not count, as in Height and Weight, nor a digit.</summary>
internal static class Misspelling
{
    private const int MinLength = 5;

    /// <summary>Whether one name is the other with a letter left out, or with two letters swapped.</summary>
    public static bool Links(string one, string other)
    {
        string longer = (one.Length >= other.Length ? one : other).ToUpperInvariant();
        string shorter = (one.Length >= other.Length ? other : one).ToUpperInvariant();
        int first = longer.AsSpan().CommonPrefixLength(shorter);
        if (shorter.Length < MinLength || first == longer.Length || !char.IsLetter(longer[first]))
        {
            return false;
        }

        string without = longer.Remove(first, 1);
        return without == shorter || (first < without.Length && without.Insert(first + 1, $"{longer[first]}") == shorter);
    }
}
