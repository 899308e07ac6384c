using System.Runtime.CompilerServices;
using FastBns.Mixed;
using FastBns.Regression;

namespace FastBns.Effects;

/// <summary>Inputs that are made from the variables, for what smooth curves and pairs of variables cannot follow.</summary>
internal static class DerivedInputs
{
    private const int RowsPerCell = 20,
        MostCells = 256,
        MostCategoriesForTriples = 8,
        FewestBesideStep = 10;

    /// <summary>Whether each row is in a measurement's pile, since a zero often means something of its own.</summary>
    public static ModelInput? PileOf(ModelInput input) =>
        input.Measurement?.Ties?.Normal.TwoParts is (Category isInPile, _) ? new ModelInput(isInPile.Codes, 2) : null;

    /// <summary>The joint levels of all the categories if the rows bear them, and otherwise those of each three.</summary>
    public static IEnumerable<ModelInput> JointLevelsOf(IEnumerable<ModelInput> confounders)
    {
        ModelInput[] categories = [.. confounders.Where(input => input.LevelCount > 1)];
        if (categories.Length < 3)
        {
            return [];
        }

        if (Crossed(categories) is { } all)
        {
            return [all];
        }

        IEnumerable<ModelInput?> triples =
            from third in Enumerable.Range(0, categories.Length <= MostCategoriesForTriples ? categories.Length : 0)
            from second in Enumerable.Range(0, third)
            from first in Enumerable.Range(0, second)
            select Crossed([categories[first], categories[second], categories[third]]);
        return triples.OfType<ModelInput>();
    }

    /// <summary>
    /// The likeliest place for a jump in a measurement's effect. A curve that smooths over a jump leaves residuals of one sign before it
    /// and of the other after it, so their running sum peaks there.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ModelInput? StepOf(ModelInput[] inputs, int input, double[] residuals, int rows)
    {
        // Fine, even bins place the jump well enough, without a sort.
        const int BinCount = 8192;
        double[] axis = inputs[input].Columns[0],
            sums = new double[BinCount + 1];
        int[] counts = new int[BinCount + 1];
        double low = axis.Min(),
            width = (axis.Max() - low) / BinCount;
        for (int row = 0; row < rows; row++)
        {
            int bin = (int)((axis[row] - low) / width);
            sums[bin] += residuals[row];
            counts[bin]++;
        }

        double sum = 0,
            peak = 0,
            cut = double.NaN;
        for (int bin = 0, below = 0; bin < BinCount; bin++)
        {
            sum += sums[bin];
            below += counts[bin];
            if (Math.Min(below, rows - below) >= FewestBesideStep && Math.Abs(sum) > peak)
            {
                peak = Math.Abs(sum);
                int next = Array.FindIndex(counts, bin + 1, count => count > 0);
                cut = low + (width * (bin + 1 + next) / 2);
            }
        }

        return double.IsNaN(cut) ? null : ModelInput.OfStep(input, cut, axis.AsSpan(0, rows));
    }

    /// <summary>Only the joint levels that some row has are numbered. Null if they are too many.</summary>
    private static ModelInput? Crossed(ModelInput[] categories)
    {
        Stratifier stratifier = new();
        int[] joint = new int[categories[0].Codes!.Length];
        int count = 1,
            most = Math.Min(MostCells, joint.Length / RowsPerCell);
        foreach (ModelInput category in categories)
        {
            count = stratifier.Renumber(joint, category.Codes, count, category.LevelCount);
            if (count > most)
            {
                return null;
            }
        }

        return new ModelInput(joint, count);
    }
}
