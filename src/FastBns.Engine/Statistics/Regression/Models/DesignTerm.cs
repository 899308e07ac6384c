using System.Runtime.CompilerServices;

namespace FastBns.Regression;

/// <summary>
/// A part of a model, in the numbers of its inputs: a column of a measurement or the product of two straight lines, the levels of one
/// category or of two together, or a slope for each level of a category.
/// </summary>
internal sealed record DesignTerm(int[] Measurements, int Column, int[] Categories)
{
    private const int MostSlopes = 8,
        MostJointLevels = 64;

    public bool IsInteraction => Measurements.Length + Categories.Length > 1;

    public static DesignTerm OfColumn(int measurement, int column) => new([measurement], column, []);

    public static DesignTerm OfLevels(int category) => new([], 0, [category]);

    /// <summary>A term for each pair of inputs that may act together, unless it would have too many levels.</summary>
    public static IEnumerable<DesignTerm> Interactions(ModelInput[] inputs)
    {
        int[] varying = [.. Enumerable.Range(0, inputs.Length).Where(input => !inputs[input].IsConstant)];
        for (int second = 0; second < varying.Length; second++)
        {
            for (int first = 0; first < second; first++)
            {
                int[] pair = [varying[first], varying[second]],
                    categories = Array.FindAll(pair, input => inputs[input].Measurement is null);
                DesignTerm term = new([.. pair.Except(categories)], 0, categories);
                if (term.WidthIn(inputs) <= (categories.Length == 2 ? MostJointLevels : MostSlopes))
                {
                    yield return term;
                }
            }
        }
    }

    public bool Uses(int input) => Measurements.Contains(input) || Categories.Contains(input);

    /// <summary>Its coefficients.</summary>
    public long WidthIn(ModelInput[] inputs) => Categories.Aggregate(1L, (width, input) => width * inputs[input].LevelCount);

    /// <summary>Those of its coefficients that the terms of fewer inputs do not fix.</summary>
    public int FreedomIn(ModelInput[] inputs) => Categories.Aggregate(1, (width, input) => width * (inputs[input].LevelCount - 1));

    /// <summary>Null if it has no measurement. A product is scaled to about the length of any other column, which is one.</summary>
    public double[]? ColumnIn(ModelInput[] inputs, int rows)
    {
        if (Measurements is not [int first, int second])
        {
            return Measurements is [int only] ? inputs[only].Columns[Column] : null;
        }

        double[] product = new double[Lanes.Padded(rows)];
        Lanes.Multiply(inputs[first].Columns[0], inputs[second].Columns[0], product);
        Lanes.Scale(product, Math.Sqrt(rows));
        return product;
    }

    /// <summary>Each row's joint level, the last category varying fastest; null if it has no category.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[]? CodesIn(ModelInput[] inputs)
    {
        if (Categories is not [int first, int second])
        {
            return Categories is [int only] ? inputs[only].Codes : null;
        }

        int[] slow = inputs[first].Codes!,
            fast = inputs[second].Codes!,
            joint = new int[slow.Length];
        for (int row = 0, levels = inputs[second].LevelCount; row < joint.Length; row++)
        {
            joint[row] = (slow[row] * levels) + fast[row];
        }

        return joint;
    }

    public bool Equals(DesignTerm? other) =>
        other is not null
        && Column == other.Column
        && Measurements.SequenceEqual(other.Measurements)
        && Categories.SequenceEqual(other.Categories);

    public override int GetHashCode() => HashCode.Combine(Measurements.FirstOrDefault(), Column, Categories.LastOrDefault());
}
