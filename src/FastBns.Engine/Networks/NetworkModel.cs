namespace FastBns;

/// <summary>How the nodes of a network depend on their parents.</summary>
public enum NetworkModel
{
    /// <summary>Every node has a table, and a measurement is cut into bins.</summary>
    Table,

    /// <summary>A measurement is a regression on its parents. A category is a smoothed table or a logistic regression.</summary>
    Regression,
}
