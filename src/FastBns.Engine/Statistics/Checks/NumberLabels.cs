using System.Runtime.CompilerServices;
using FastBns.Data;

namespace FastBns.Checks;

/// <summary>Columns of numbers that an import guessed to be labels, though they look like amounts.</summary>
internal static class NumberLabels
{
    // Months and ratings from 0 to 10 do well as labels. Numbers with fractions are seldom codes, so fewer of them will do.
    private const int MostWholeLabels = 12,
        MostFractionalLabels = 4;

    private const int Bins = 4;

    // One copy for all runs on a dataset, so that they share what is kept with it.
    private static readonly ConditionalWeakTable<BnDataset, BnDataset> Copies = [];

    public static bool AreManyWholeNumbers(BnVariable variable) =>
        variable is { IsGuessedCategory: true, Levels.Count: > MostWholeLabels } && variable.Levels.All(IsWholeNumber);

    /// <summary>The dataset with such columns as an import would give them if told that they are continuous.</summary>
    public static BnDataset AsMeasurements(BnDataset dataset) =>
        dataset.Variables.Any(AreAmounts) ? Copies.GetValue(dataset, Convert) : dataset;

    /// <summary>Whether so many distinct numbers look like amounts.</summary>
    public static bool AreAmounts(int levels, bool hasFractions) => levels > (hasFractions ? MostFractionalLabels : MostWholeLabels);

    private static bool AreAmounts(BnVariable variable) =>
        AreManyWholeNumbers(variable)
        || (
            variable is { IsGuessedCategory: true, Levels.Count: > MostFractionalLabels }
            && variable.Levels.All(label => Number.ParsePlain(label) is { } value && double.IsFinite(value))
            && !variable.Levels.All(IsWholeNumber)
        );

    private static bool IsWholeNumber(string label) => Number.ParsePlain(label) % 1 == 0;

    private static BnDataset Convert(BnDataset dataset) =>
        dataset.With(dataset.Variables.Select(variable => AreAmounts(variable) ? Binned(variable) : variable));

    private static BnVariable Binned(BnVariable variable)
    {
        double[] valueOfCode = [.. variable.Levels.Select(label => Number.ParsePlain(label)!.Value), double.NaN],
            values = new double[variable.Length];
        for (int row = 0; row < values.Length; row++)
        {
            values[row] = valueOfCode[variable.Codes![row]];
        }

        return QuantileBins.Cut(variable.Name, values, Bins).With(variable.Style, null);
    }
}
