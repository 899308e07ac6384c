namespace FastBns;

/// <summary>The order in which conditioning sets are tried. Both give the same graph.</summary>
public enum SearchStrategy
{
    /// <summary>The likeliest sets first, and no counting where a bound settles the test.</summary>
    Guided,

    /// <summary>Every set in lexicographic order, as in the Fast-BNS paper.</summary>
    Lexicographic,
}

/// <summary>What the threads share out. All give the same graph.</summary>
public enum Granularity
{
    /// <summary>Groups of tests, taken from a dynamic pool.</summary>
    CiTest,

    /// <summary>A fixed share of the edges for each thread.</summary>
    Edge,

    /// <summary>The rows of each test.</summary>
    Sample,
}
