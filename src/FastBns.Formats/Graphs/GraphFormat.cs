namespace FastBns;

/// <summary>The forms a graph can be written in.</summary>
public enum GraphFormat
{
    /// <summary>Graphviz.</summary>
    Dot,

    /// <summary>FastBns's own format, which keeps everything.</summary>
    Json,

    /// <summary>GraphML, for networkx, igraph and Gephi.</summary>
    GraphML,

    /// <summary>An edge list.</summary>
    Csv,

    /// <summary>A CSV matrix in which row i, column j is 1 for an arrow from i to j. A PAG gets pcalg's matrix of marks.</summary>
    AdjacencyMatrix,

    /// <summary>A Mermaid flowchart.</summary>
    Mermaid,

    /// <summary>Tetrad's text format.</summary>
    Tetrad,

    /// <summary>A picture.</summary>
    Svg,

    /// <summary>A picture to explore in a browser, in one offline file.</summary>
    Html,

    /// <summary>dagitty's text.</summary>
    Dagitty,

    /// <summary>bnlearn's model string, for a DAG.</summary>
    ModelString,
}
