using System.Diagnostics.CodeAnalysis;

namespace FastBns.Formats.Networks;

/// <summary>Checks a part of a stored network. Its reader adds the file, the node and the cure to the problem.</summary>
internal static class Damage
{
    public static void Unless([DoesNotReturnIf(false)] bool isSound, string problem)
    {
        if (!isSound)
        {
            throw new FormatException(problem);
        }
    }

    /// <summary>JSON has no infinity, but a number too large for a double is read as one.</summary>
    public static void UnlessFinite(params double[] numbers) => Unless(Array.TrueForAll(numbers, double.IsFinite), "a number is too large");
}
