using FastBns.Data;

namespace FastBns.Graphs;

/// <summary>Numbers each column at each step back in time, and repeats a graph of one step over them.</summary>
internal sealed class Unrolling
{
    private readonly NameIndex oneStep;

    // By the numbers of Names.
    private readonly LaggedName[] nodes;

    // For each node of the one step, its lag, and its column's node at each lag.
    private readonly (int Lag, int[] Copies)[] originals;

    /// <param name="columns">The nodes of the present.</param>
    /// <param name="oneStep">Those and their lagged causes.</param>
    /// <param name="depth">The earliest step.</param>
    public Unrolling(NameIndex columns, NameIndex oneStep, int depth)
    {
        this.oneStep = oneStep;
        LaggedName[] StepsOf(string column) => [.. Enumerable.Range(0, depth + 1).Select(lag => new LaggedName(column, lag))];
        nodes = [.. columns.Names.SelectMany(StepsOf)];
        string[] texts = Array.ConvertAll(nodes, node => node.ToString());
        Array.Sort(texts, nodes, StringComparer.Ordinal);
        Names = new NameIndex(texts);
        Dictionary<string, int[]> copies = columns.Names.ToDictionary(column => column, _ => new int[depth + 1]);
        foreach ((int number, LaggedName node) in nodes.Index())
        {
            copies[node.Column][node.Lag] = number;
        }

        originals = [.. oneStep.Names.Select(name => Resolve(columns, name)).Select(node => (node.Lag, copies[node.Column]))];
    }

    public NameIndex Names { get; }

    public LaggedName this[int node] => nodes[node];

    /// <summary>The column and the step that a user means; null if there is none. A column's own name wins.</summary>
    public static LaggedName? Find(NameIndex columns, string text)
    {
        if (columns.Find(text) is >= 0 and int own)
        {
            return new LaggedName(columns[own], 0);
        }

        return LaggedName.Parse(text) is { } step && columns.Find(step.Column) is >= 0 and int column
            ? new LaggedName(columns[column], step.Lag)
            : null;
    }

    public static LaggedName Resolve(NameIndex columns, string text) =>
        Find(columns, text) ?? throw columns.Unknown(LaggedName.Parse(text)?.Column ?? text);

    /// <summary>Whether the text names a column by its step in time, and not by the column's own name.</summary>
    public static bool NamesStep(NameIndex columns, string text) => columns.Find(text) < 0 && Find(columns, text) is not null;

    /// <summary>A node of the one step, at every step.</summary>
    public int[] CopiesOf(int original) => originals[original].Copies;

    /// <summary>The edge of the one step that an edge without a lag repeats.</summary>
    public Step OriginalOf(Step edge) =>
        edge with { From = oneStep.Resolve(nodes[edge.From].Column), To = oneStep.Resolve(nodes[edge.To].Column) };

    /// <summary>Each edge of the one step, at every step where it has both its ends.</summary>
    public MarkedGraph Repeat(MarkedGraph graph)
    {
        List<Step> edges = [];
        foreach (Step edge in graph.Edges)
        {
            (int fromLag, int[] from) = originals[edge.From];
            (int toLag, int[] to) = originals[edge.To];
            for (int back = 0; back + Math.Max(fromLag, toLag) < from.Length; back++)
            {
                edges.Add(edge with { From = from[back + fromLag], To = to[back + toLag] });
            }
        }

        return new MarkedGraph(nodes.Length, edges);
    }
}
