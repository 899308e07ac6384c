using CsvHelper;
using FastBns.Data;
using FastBns.Formats.Files;
using FastBns.Formats.Tables;
using FastBns.Graphs;

namespace FastBns.Formats.Graphs;

/// <summary>Reads an edge list or an adjacency matrix.</summary>
internal sealed class GraphTableReader(InputFile file)
{
    private const int BytesPerRow = 100,
        BytesPerCell = 48,
        BytesPerString = 24;

    private readonly GraphBuilder graph = new(file);

    public BnGraph Read(bool? undirected, Action<string> warn)
    {
        using IEnumerator<HeadRecord> records = Records().GetEnumerator();
        string[] header = records.MoveNext() ? records.Current.Fields[..records.Current.Length] : [];
        int ColumnOf(params string[] names) => Array.FindIndex(header, name => names.Contains(name, StringComparer.OrdinalIgnoreCase));
        int from = ColumnOf("From", "Source"),
            to = ColumnOf("To", "Target"),
            kind = ColumnOf("Kind"),
            lag = ColumnOf("Lag"),
            fromMark = ColumnOf("FromMark"),
            toMark = ColumnOf("ToMark"),
            confidence = ColumnOf("Confidence"),
            direction = ColumnOf("DirectionConfidence");
        bool hasMarks = fromMark >= 0 && toMark >= 0;
        List<HeadRecord> rows = [];
        while (records.MoveNext())
        {
            // Zeros, which fill a matrix, share one string.
            HeadRecord record = records.Current;
            long textBytes = record.Fields.Sum(field => field == "0" ? 0 : BytesPerString + (2L * field.Length));
            file.Charge(BytesPerRow + ((long)IntPtr.Size * record.Fields.Length) + textBytes, record.Line);
            rows.Add(record);
        }

        if (from < 0 || to < 0 || (HasCorner(header) && rows.Select(row => row[0]).SequenceEqual(header[1..])))
        {
            string[] nodes = ReadMatrix(header, rows);
            return new BnGraph(file.Name, nodes, graph.Edges) { IsPag = graph.IsPag };
        }

        // A list with lags is one of causes.
        int? LagOf(HeadRecord row) => lag < 0 ? null : graph.LagOf(row[lag], row.Line);
        if (kind < 0 && !hasMarks && undirected is null && rows.Count > 0 && !rows.Exists(row => LagOf(row) > 0))
        {
            warn(
                $"'{file.Path}' has no Kind column, so each row is read as an arrow. If they are undirected edges, read it with Import-BnGraph -Undirected."
            );
        }

        foreach (HeadRecord row in rows)
        {
            if (row[from].Length == 0 || row.Length > header.Length || row.Fields.Length <= Math.Max(from, to))
            {
                throw file.Error(
                    "InvalidGraph",
                    "the row does not fit the header. Give every row a From and a To, and quote names that hold a delimiter.",
                    row.Line
                );
            }

            // A row without a To names an isolated node.
            if (row[to].Length > 0)
            {
                int? steps = LagOf(row);
                (EdgeMark Left, EdgeMark Right) marks =
                    kind >= 0 ? MarksOfKind(row, kind)
                    : hasMarks ? (MarkOf(row, fromMark), MarkOf(row, toMark))
                    : (EdgeMark.Tail, undirected == true && steps is null or 0 ? EdgeMark.Tail : EdgeMark.Arrow);
                MarkedEdge edge = new(row[from], marks.Left, row[to], marks.Right) { Lag = steps };
                graph.Add(edge with { Confidence = ShareOf(row, confidence), DirectionConfidence = ShareOf(row, direction) }, row.Line);
            }
        }

        return new BnGraph(
            file.Name,
            rows.SelectMany(row => new[] { row[from], row[to] }).Where(name => name.Length > 0).Distinct(),
            graph.Edges
        )
        {
            MayLackIsolatedNodes = true,
        };
    }

    private static bool HasCorner(string[] header) =>
        header is [string first, _, ..] && (first == "" || MarkMatrix.Named(first) is not null);

    private string[] ReadMatrix(string[] header, List<HeadRecord> rows)
    {
        // The rows may have labels, with or without a corner cell above them.
        string[] nodes = header.Length == rows.Count + 1 ? header[1..] : header;
        if (nodes.Length != rows.Count || nodes.Length == 0 || nodes.Contains(""))
        {
            throw file.Error(
                "InvalidGraph",
                "this is not graph JSON, DOT, GraphML, the text of Tetrad or dagitty, a model string, "
                    + "an edge list with From and To columns, "
                    + "or a square matrix with names above it. Export the graph in one of those forms."
            );
        }

        bool labelled = header.Length > nodes.Length || rows[0].Length > nodes.Length;
        Dictionary<(int Row, int Column), int> cells = [];
        foreach ((int number, HeadRecord row) in rows.Index())
        {
            file.Limits.Cancellation.ThrowIfCancellationRequested();
            if (row.Length != nodes.Length + (labelled ? 1 : 0) || (labelled && row[0] != nodes[number]))
            {
                throw file.Error(
                    "InvalidGraph",
                    $"the row should be that of {Wording.Quote(nodes[number])}, with {nodes.Length} entries. List the rows in the order of the columns.",
                    row.Line
                );
            }

            foreach ((int column, string entry) in row.Fields[(labelled ? 1 : 0)..row.Length].Index().Where(cell => cell.Item != "0"))
            {
                if (NumberOf(entry, row.Line) is not 0 and int value)
                {
                    file.Charge(BytesPerCell, row.Line, "its edges");
                    cells[(number, column)] = value;
                }
            }
        }

        if ((MarkMatrix.Named(header.Length > nodes.Length ? header[0] : "") ?? MarkMatrix.Of(cells, file)) is { } coding)
        {
            // causal-learn has the same matrix for a CPDAG.
            graph.IsPag = coding == MarkMatrix.Pcalg;
            coding.Read(cells, nodes, rows, graph, file);
            return nodes;
        }

        foreach (((int row, int column), int value) in cells)
        {
            long line = rows[row].Line;
            file.Limits.Cancellation.ThrowIfCancellationRequested();
            if (value != 1)
            {
                throw NotAnEntry(rows[row][column + (labelled ? 1 : 0)], line);
            }

            graph.Add(new BnEdge(nodes[row], nodes[column], EdgeKind.Directed), line);
        }

        return nodes;
    }

    private int NumberOf(string entry, long line) =>
        bool.TryParse(entry, out bool truth) ? (truth ? 1 : 0)
        : Number.Parse(entry) is { Value: -1 or 0 or 1 or 2 or 3 } number ? (int)number.Value
        : throw NotAnEntry(entry, line);

    private BnException NotAnEntry(string entry, long line) =>
        file.Error("InvalidGraph", $"{Wording.Quote(entry)} is not 0 or 1. Write 1 in row i, column j for an arrow from i to j.", line);

    private (EdgeMark, EdgeMark) MarksOfKind(HeadRecord row, int column) =>
        EdgeType.MarksOfKind(row[column])
        ?? throw file.Error("InvalidGraph", $"{Wording.Quote(row[column])} is not a kind of edge. {EdgeType.KindAdvice}", row.Line);

    private EdgeMark MarkOf(HeadRecord row, int column) =>
        EdgeType.MarkNamed(row[column])
        ?? throw file.Error("InvalidGraph", $"{Wording.Quote(row[column])} is not a mark. Write Tail, Arrow or Circle.", row.Line);

    private double? ShareOf(HeadRecord row, int column)
    {
        if (column < 0 || row[column].Length == 0)
        {
            return null;
        }

        if (Number.Parse(row[column]) is not { Value: >= 0 and <= 1, Unit: '\0' } number)
        {
            throw file.Error("InvalidGraph", $"{Wording.Quote(row[column])} is not a confidence. Write a number from 0 to 1.", row.Line);
        }

        return number.Value;
    }

    /// <summary>Names are taken as written: unlike a label in a table, a node's name was chosen by a program.</summary>
    private IEnumerable<HeadRecord> Records()
    {
        DelimitedText text = new(file, new ReadOptions());
        using CsvReader reader = text.Open(record =>
            throw file.Error(
                "UnclosedQuote",
                "a quote is out of place. Quote the whole name, and double any quote inside it.",
                record.LineNumber
            )
        );
        while (DelimitedText.Read(reader, file))
        {
            file.Limits.Cancellation.ThrowIfCancellationRequested();
            if (reader.LineNumber >= text.FirstLine && !DelimitedText.IsBlank(reader))
            {
                IEnumerable<int> fields = Enumerable
                    .Range(0, reader.FieldCount)
                    .Where(field => text.Delimiter != ' ' || !DelimitedText.IsPadding(reader, field));
                yield return new HeadRecord(
                    [
                        .. fields.Select(field =>
                            reader.GetSpan(field) is [(byte)'0']
                                ? "0"
                                : SpreadsheetText.Unguard(TextEncodings.Decode(reader.GetSpan(field), out _))
                        ),
                    ],
                    reader.LineNumber,
                    false
                );
            }
        }
    }
}
