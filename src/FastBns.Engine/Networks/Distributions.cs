namespace FastBns.Networks;

/// <summary>The rows of a probability table.</summary>
internal static class Distributions
{
    /// <summary>Scales each distribution to sum to one. One with no weight at all becomes uniform.</summary>
    public static void Normalize(Span<double> table, int levels)
    {
        for (; !table.IsEmpty; table = table[levels..])
        {
            double sum = 0;
            foreach (double weight in table[..levels])
            {
                sum += weight;
            }

            foreach (ref double weight in table[..levels])
            {
                weight = sum > 0 ? weight / sum : 1.0 / levels;
            }
        }
    }
}
