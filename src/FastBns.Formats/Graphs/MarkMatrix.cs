using FastBns.Data;
using FastBns.Formats.Files;
using FastBns.Formats.Tables;
using FastBns.Graphs;

namespace FastBns.Formats.Graphs;

/// <summary>A way to hold the mark at each end of each edge as a number in a square matrix.</summary>
/// <param name="Name">What the first cell of a file says, to name it.</param>
/// <param name="Tail">The number of a tail.</param>
/// <param name="Arrow">That of an arrowhead.</param>
/// <param name="Circle">That of a circle.</param>
/// <param name="MarksRow">Whether a cell has the mark at its row's node, and not at its column's.</param>
internal sealed record MarkMatrix(string Name, int Tail, int Arrow, int Circle, bool MarksRow)
{
    public static readonly MarkMatrix Pcalg = new("amat.pag", Tail: 3, Arrow: 2, Circle: 1, MarksRow: false);

    private static readonly MarkMatrix[] All = [Pcalg, new("causal-learn", Tail: -1, Arrow: 1, Circle: 2, MarksRow: true)];

    public string Advice => FormattableString.Invariant($"Write {Tail} for a tail, {Arrow} for an arrowhead and {Circle} for a circle.");

    public static MarkMatrix? Named(string name) => Array.Find(All, coding => coding.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>The coding that a matrix's entries other than zero prove; null if it is no matrix of marks.</summary>
    public static MarkMatrix? Of(IReadOnlyDictionary<(int Row, int Column), int> cells, InputFile file)
    {
        int OppositeOf((int Row, int Column) cell) => cell.Row == cell.Column ? 0 : cells.GetValueOrDefault((cell.Column, cell.Row));
        MarkMatrix[] fitting = Array.FindAll(All, coding => cells.Values.All(number => coding.MarkOf(number) is not null));
        if (fitting.Length == 0 || cells.Values.All(number => number == 1) || cells.Keys.Any(cell => OppositeOf(cell) == 0))
        {
            return null;
        }

        // The two write o-> alike, but each has for o-o what the other has for <->. A symmetric matrix may hold weights.
        int symmetric = cells.Count(cell => OppositeOf(cell.Key) == cell.Value);
        return symmetric == 0 || (fitting.Length == 1 && symmetric < cells.Count)
            ? fitting[0]
            : throw file.Error(
                "InvalidGraph",
                "its entries are not all 0 or 1, and do not show whose marks they are. "
                    + "Write amat.pag in its first cell if pcalg made it, or causal-learn if that did."
            );
    }

    public int NumberOf(EdgeMark mark) => mark == EdgeMark.Tail ? Tail : mark == EdgeMark.Arrow ? Arrow : Circle;

    /// <summary>Adds the edges of a matrix with these nodes and rows.</summary>
    public void Read(
        IReadOnlyDictionary<(int Row, int Column), int> cells,
        string[] nodes,
        List<HeadRecord> rows,
        GraphBuilder graph,
        InputFile file
    )
    {
        foreach (((int row, int column), int number) in cells)
        {
            file.Limits.Cancellation.ThrowIfCancellationRequested();
            if (MarkOf(number) is not { } own || MarkOf(cells.GetValueOrDefault((column, row))) is not { } opposite)
            {
                throw file.Error(
                    "InvalidGraph",
                    $"the entries for {Wording.Names([nodes[row], nodes[column]])} are not two marks. {Advice}",
                    rows[row].Line
                );
            }

            graph.Add(new MarkedEdge(nodes[row], MarksRow ? own : opposite, nodes[column], MarksRow ? opposite : own), rows[row].Line);
        }
    }

    private EdgeMark? MarkOf(int number) =>
        number == Tail ? EdgeMark.Tail
        : number == Arrow ? EdgeMark.Arrow
        : number == Circle ? EdgeMark.Circle
        : null;
}
