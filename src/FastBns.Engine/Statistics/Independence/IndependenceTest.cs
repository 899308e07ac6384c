namespace FastBns;

/// <summary>The conditional independence test.</summary>
public enum IndependenceTest
{
    /// <summary>The likelihood-ratio test, for categories.</summary>
    GSquared,

    /// <summary>Pearson's test, for categories.</summary>
    ChiSquared,

    /// <summary>Fisher's z of the partial correlation, for measurements.</summary>
    FisherZ,

    /// <summary>Wilks' lambda, for measurements as they are beside categories. A test of categories alone is G².</summary>
    Mixed,

    /// <summary>A test that sees curves and bears outliers, for any mix of columns. A test of categories alone is G².</summary>
    Flexible,
}

/// <summary>How the degrees of freedom of a table are counted.</summary>
public enum DegreesOfFreedom
{
    /// <summary>Only the levels that occur in each stratum count.</summary>
    Adjusted,

    /// <summary>(|X| - 1)(|Y| - 1) times the number of possible strata.</summary>
    Classic,

    /// <summary>The mean of the statistic given each stratum's margins, which holds the test's level in thin tables.</summary>
    Expected,
}
