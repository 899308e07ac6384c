namespace FastBns;

/// <summary>The forms a network can be written in.</summary>
public enum NetworkFormat
{
    /// <summary>The Bayesian Interchange Format, for bnlearn and pgmpy.</summary>
    Bif,

    /// <summary>Its XML form, for Weka, pgmpy and aGrUM.</summary>
    XmlBif,

    /// <summary>Hugin's NET language.</summary>
    Net,

    /// <summary>The format of GeNIe and SMILE.</summary>
    Xdsl,

    /// <summary>A page with each node's probabilities as bars. It cannot be read back.</summary>
    Html,

    /// <summary>FastBns's own, and the only one that holds regressions as they are.</summary>
    Json,
}
