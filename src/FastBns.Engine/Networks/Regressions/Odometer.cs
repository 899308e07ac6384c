namespace FastBns.Networks;

/// <summary>Goes through the joint levels of some categories in the order of a table, the last varying fastest.</summary>
internal static class Odometer
{
    /// <summary>Moves to the next combination. After the last it returns false, with all levels at zero again.</summary>
    /// <param name="row">Holds the levels.</param>
    /// <param name="places">Where it holds each category's.</param>
    /// <param name="counts">The number of levels of each.</param>
    public static bool Advance(double[] row, int[] places, int[] counts)
    {
        for (int i = places.Length - 1; i >= 0; i--)
        {
            if (++row[places[i]] < counts[i])
            {
                return true;
            }

            row[places[i]] = 0;
        }

        return false;
    }
}
