using System.Runtime.CompilerServices;
using FastBns.Data;

namespace FastBns.Networks;

/// <summary>A category whose levels have probabilities in proportion to the exponentials of their sums.</summary>
/// <param name="Logits">The sum for each level.</param>
/// <param name="ParameterCount">See <see cref="NodeRegression"/>.</param>
internal sealed record LogisticRegression(LinearPredictor[] Logits, int ParameterCount) : NodeRegression(ParameterCount)
{
    // A table of more cells takes longer to make than the answers that it would speed up.
    private const int MostTableCells = 250_000;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FindProbabilities(ParentValues parents, Span<double> probabilities)
    {
        double most = double.NegativeInfinity,
            total = 0;
        for (int level = 0; level < Logits.Length; level++)
        {
            probabilities[level] = Logits[level].At(parents);
            most = Math.Max(most, probabilities[level]);
        }

        foreach (ref double probability in probabilities)
        {
            probability = probability == most ? 1 : PortableMath.Exp(probability - most);
            total += probability;
        }

        foreach (ref double probability in probabilities)
        {
            probability /= total;
        }
    }

    /// <summary>The same as a table; empty if it would be large, or if a parent is a measurement, which has no count of levels.</summary>
    public double[] ToTable(IReadOnlyList<int?> levelCounts)
    {
        double cells = levelCounts.Aggregate((double)Logits.Length, (product, count) => product * (count ?? double.PositiveInfinity));
        if (cells > MostTableCells)
        {
            return [];
        }

        double[] table = new double[(int)cells],
            levels = new double[levelCounts.Count];
        int[] places = [.. Enumerable.Range(0, levels.Length)],
            counts = [.. levelCounts.Select(count => count!.Value)];
        for (int start = 0; start < table.Length; start += Logits.Length)
        {
            FindProbabilities(new ParentValues(levels, places), table.AsSpan(start, Logits.Length));
            Odometer.Advance(levels, places, counts);
        }

        return table;
    }

    public override string Describe(IReadOnlyList<string> parents) =>
        $"logistic({string.Join(" + ", Logits.SelectMany(logit => logit.Addends).Select(addend => Describe(addend, parents)).Distinct())})";
}
