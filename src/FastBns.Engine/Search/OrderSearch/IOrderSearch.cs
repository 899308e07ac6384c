namespace FastBns.OrderSearch;

/// <summary>A search for the order of the variables whose DAG scores best.</summary>
internal interface IOrderSearch
{
    /// <summary>How much of <see cref="Run"/> is done. Any thread may ask.</summary>
    double Share { get; }

    long FamiliesScored { get; }

    /// <summary>Gives a first graph.</summary>
    /// <param name="order">An order that suits the required edges.</param>
    /// <param name="parents">A DAG in that order from an earlier search, which is then the graph to beat.</param>
    void Begin(int[] order, int[][]? parents = null);

    /// <param name="effort">Multiplies how long it goes on from the first peak. Zero makes no kicks.</param>
    void Run(int effort);

    /// <summary>The best order so far and each node's parents in it, even after <see cref="Run"/> was cancelled.</summary>
    (int[] Order, int[][] Parents) Best();
}
