namespace FastBns;

/// <summary>The ways of learning a graph that allows for hidden causes.</summary>
public enum FciMethod
{
    /// <summary>The robust score search, less the edges that hidden causes explain.</summary>
    Hybrid,

    /// <summary>FCI by tests of independence, as in its papers.</summary>
    Classic,
}
