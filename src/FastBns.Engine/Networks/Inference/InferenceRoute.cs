namespace FastBns.Inference;

/// <summary>Chooses between the junction tree, which takes tables alone, and the methods for networks with regressions.</summary>
internal static class InferenceRoute
{
    /// <summary>A regression network keeps every arrow, so it can be too dense for the tree even if it has only tables.</summary>
    public static T Choose<T>(BnNetwork network, Func<T> byTables, Func<T> byRegressions)
    {
        if (!network.HasOnlyTables)
        {
            return byRegressions();
        }

        try
        {
            return byTables();
        }
        catch (BnException tooLarge) when (network.IsRegression && tooLarge.ErrorId == TreeStore.TooLargeId)
        {
            return byRegressions();
        }
    }
}
