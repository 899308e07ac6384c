namespace FastBns;

/// <summary>What a score search maximises.</summary>
public enum ScoreKind
{
    /// <summary>The marginal likelihood of categories under a uniform Dirichlet prior.</summary>
    BDeu,

    /// <summary>The log-likelihood less half the parameters times ln(rows), for categories or for measurements.</summary>
    Bic,

    /// <summary>BDeu for the categories and BIC for the measurements beside them, taken as they are and not in bins.</summary>
    Mixed,

    /// <summary>
    /// A scale for each measurement and a curve for each parent, with noise of any shape. Categories alone score as by BDeu.
    /// </summary>
    Flexible,
}
