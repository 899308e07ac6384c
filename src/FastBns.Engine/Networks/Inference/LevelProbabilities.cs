using System.Collections.ObjectModel;

namespace FastBns.Inference;

/// <summary>The probability of each level by its label, in the order of the levels. It shows its content as text, for a CSV file.</summary>
internal sealed class LevelProbabilities(IReadOnlyList<string> labels, double[] probabilities)
    : ReadOnlyDictionary<string, double>(new OrderedDictionary<string, double>(labels.Zip(probabilities, KeyValuePair.Create)))
{
    public override string ToString() =>
        string.Join("; ", this.Select(level => FormattableString.Invariant($"{BnVariable.ShortenLevel(level.Key)}: {level.Value:G4}")));
}
