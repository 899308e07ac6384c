namespace FastBns;

/// <summary>One of the paper's optimisations, switched off to measure what it gains.</summary>
public enum Ablation
{
    /// <summary>Nothing is switched off.</summary>
    None,

    /// <summary>X-Y and Y-X are searched as two edges.</summary>
    EndpointGrouping,

    /// <summary>The data is stored and read row by row.</summary>
    FeatureMajorStorage,
}
