using System.Globalization;
using System.Text;
using FastBns.Data;
using FastBns.Formats.Columns;
using FastBns.Formats.Files;

namespace FastBns.Formats.Tables;

/// <summary>Reads Weka's attribute-relation format, dense or sparse, with the types that it declares.</summary>
internal sealed class ArffReader(InputFile file, ReadOptions options)
{
    private const int MaxLineBytes = 32 << 20,
        BytesPerLine = 80;

    private readonly TableSource source = new($"'{file.Path}'", "line", options.Columns) { HasNulls = true };
    private readonly List<Attribute> attributes = [];

    public static bool Recognizes(InputFile file)
    {
        // Nearly every file is told by its first letter; licences and descriptions make some ARFF headers long.
        if (file.PeekText(64) is not (['%' or '@', ..] or ""))
        {
            return false;
        }

        foreach (ReadOnlySpan<char> line in file.PeekText(1 << 20).AsSpan().EnumerateLines())
        {
            if (line.Trim() is [not '%', ..] first)
            {
                return first.StartsWith("@relation", StringComparison.OrdinalIgnoreCase);
            }
        }

        return false;
    }

    public static BnDataset Read(InputFile file, ReadOptions options) => new ArffReader(file, options).Read();

    private BnDataset Read()
    {
        using IEnumerator<ArffLine> lines = Lines().GetEnumerator();
        while (lines.MoveNext() && ReadDeclaration(lines.Current)) { }

        TableBuilder table = new(attributes.ConvertAll(attribute => attribute.Name), source);
        foreach ((int column, Attribute attribute) in attributes.Index())
        {
            if (attribute.Levels is not null)
            {
                table.DeclareCategorical(column);
            }
            else if (table.Columns[column]?.Times is { } times)
            {
                times.DeclaredOrder = TimeFormat.OrderOf(attribute.DateFormat);
            }
            else if (attribute.IsNumeric)
            {
                table.DeclaredNumeric.Add(column);
            }
            else if (attribute.Type is not ("STRING" or "DATE") && table.Columns[column] is not null)
            {
                throw source.Error(
                    "UnsupportedColumn",
                    $"{Wording.Quote(attribute.Name)} has the type {attribute.Type.ToLowerInvariant()}. Leave it out with -ExcludeColumn."
                );
            }
        }

        ReadRows(lines, table);
        return table.Build(file.Name);
    }

    /// <summary>Sparse rows are short to read and long to spell out, so they wait until it is known that they fit.</summary>
    private void ReadRows(IEnumerator<ArffLine> lines, TableBuilder table)
    {
        long bytesPerRow = Enumerable.Range(0, attributes.Count).Sum(column => (long)table.LeastBytesPerCell(column));
        List<(ArffLine Line, long Place)> waiting = [];
        long waitingBytes = 0;
        void AddWaiting()
        {
            long place = source.Place;
            source.Charge(-waitingBytes);
            foreach ((ArffLine line, long ownPlace) in waiting)
            {
                options.Columns.Cancellation.ThrowIfCancellationRequested();
                source.Place = ownPlace;
                AddRow(table, ReadSparse(line), line);
            }

            waiting.Clear();
            waitingBytes = 0;
            source.Place = place;
        }

        while (lines.MoveNext())
        {
            ArffLine line = lines.Current;
            if (line.Take('{'))
            {
                // Until then, a row is charged as what it will be. One whose text is longer than that gains nothing by waiting.
                source.Charge(bytesPerRow);
                waitingBytes += bytesPerRow;
                waiting.Add((line, source.Place));
                if (BytesPerLine + (sizeof(char) * line.Length) > bytesPerRow)
                {
                    AddWaiting();
                }
            }
            else
            {
                AddWaiting();
                AddRow(table, ReadDense(line), line);
            }
        }

        AddWaiting();
    }

    private void AddRow(TableBuilder table, string?[] values, ArffLine line)
    {
        CheckEnd(line);
        for (int column = 0; column < values.Length; column++)
        {
            Add(table.Columns[column], attributes[column], values[column]);
        }

        table.EndRows();
    }

    /// <summary>False once the data begins.</summary>
    private bool ReadDeclaration(ArffLine line)
    {
        string keyword = line.TakeWord("a declaration").ToUpperInvariant();
        if (keyword == "@ATTRIBUTE" && (attributes is not [.., { IsOpen: true }]))
        {
            string name = line.TakeWord("a name");
            List<string>? levels = line.Take('{') ? ReadLevels(line) : null;
            attributes.Add(
                new Attribute(
                    name,
                    levels is null ? line.TakeWord("a type").ToUpperInvariant() : "",
                    levels?.ToHashSet(),
                    levels?.FirstOrDefault()
                )
            );
            if (attributes[^1].Type == "DATE" && !line.AtEnd)
            {
                attributes[^1] = attributes[^1] with { DateFormat = line.TakeWord("a format") };
            }
        }
        else if (keyword == "@END" && attributes.Count > 0)
        {
            attributes[^1] = attributes[^1] with { IsOpen = false };
        }

        return keyword is "@RELATION" or "@ATTRIBUTE" or "@END" or "@DATA"
            ? keyword != "@DATA"
            : throw line.Error("expected @attribute or @data. Correct the line.");
    }

    private static List<string> ReadLevels(ArffLine line)
    {
        List<string> levels = [];
        bool endsAtSpace = !line.HasCommas();
        while (!line.Take('}'))
        {
            levels.Add(line.TakeWord("a level or '}'", endsAtSpace));
            line.Take(',');
        }

        return levels;
    }

    private static string? ReadValue(ArffLine line, bool endsAtSpace) =>
        line.TakeWord("a value", endsAtSpace) is string value && (value != "?" || line.WasQuoted) ? value : null;

    private string?[] ReadDense(ArffLine line)
    {
        string?[] values = new string[attributes.Count];
        bool endsAtSpace = !line.HasCommas() && values.Length > 1;
        for (int column = 0; column < values.Length; column++)
        {
            values[column] = line.AtEnd ? throw Ragged($"{Wording.Count(column, "value")}") : ReadValue(line, endsAtSpace);
            line.Take(',');
        }

        return values;
    }

    /// <summary>What a sparse row leaves out is zero, or the first level.</summary>
    private string?[] ReadSparse(ArffLine line)
    {
        string?[] values = [.. attributes.Select(attribute => attribute.IsNumeric ? "0" : attribute.FirstLevel)];
        while (!line.Take('}'))
        {
            int column = int.TryParse(line.TakeWord("an index or '}'"), out int index) && index >= 0 && index < values.Length
                ? index
                : throw line.Error($"expected an index from 0 to {values.Length - 1}. Correct the row.");
            values[column] = ReadValue(line, endsAtSpace: false);
            line.Take(',');
        }

        line.Take(',');
        return values;
    }

    private void CheckEnd(ArffLine line)
    {
        if (line.Take('{') && !(Number.Parse(line.TakeWord("a weight"))?.Value == 1 && line.Take('}')))
        {
            throw line.Error("the row has a weight. Put whole weights in an attribute, and name it in -CountColumn.");
        }

        if (!line.AtEnd)
        {
            throw Ragged("more values");
        }
    }

    private BnException Ragged(string found) =>
        source.Error("RaggedRow", $"the row has {found}, but {attributes.Count} attributes are declared. Correct the row.", source.Place);

    private void Add(ColumnReader? column, Attribute attribute, string? value)
    {
        if (column is null)
        {
            return;
        }

        if (value is not null && attribute.IsNumeric)
        {
            column.AddTyped(
                double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
                    ? number
                    : throw source.Error(
                        "NotANumber",
                        $"'{attribute.Name}' is numeric, but has {Wording.Quote(value)}. Write ? for a gap.",
                        source.Place
                    )
            );
            return;
        }

        column.AddLabel(
            value is null || attribute.Levels?.Contains(value) != false
                ? value ?? ""
                : throw source.Error(
                    "InvalidArff",
                    $"{Wording.Quote(value)} is not a declared level of '{attribute.Name}'. "
                        + $"Use one of {Wording.Names(attribute.Levels)}, or ? for a gap.",
                    source.Place
                )
        );
    }

    /// <summary>The lines that hold anything. Read as Latin-1, a line keeps its bytes until its encoding is known.</summary>
    private IEnumerable<ArffLine> Lines()
    {
        using StreamReader reader = new(TextEncodings.Open(file, options.Encoding), Encoding.Latin1, false, leaveOpen: true);
        StringBuilder bytes = new();
        for (source.Place = 1; reader.Peek() >= 0; source.Place++)
        {
            options.Columns.Cancellation.ThrowIfCancellationRequested();
            int next;
            for (bytes.Clear(); (next = reader.Read()) is >= 0 and not ('\n' or '\r'); bytes.Append((char)next))
            {
                if (bytes.Length == MaxLineBytes)
                {
                    throw source.Error(
                        "RecordTooLong",
                        $"a row is longer than {MaxLineBytes >> 20} MB. Check the line ends.",
                        source.Place
                    );
                }
            }

            if (next == '\r' && reader.Peek() == '\n')
            {
                reader.Read();
            }

            ArffLine line = new(source.Decode(Encoding.Latin1.GetBytes(bytes.ToString())), source);
            if (!line.AtEnd)
            {
                yield return line;
            }
        }
    }

    private sealed record Attribute(string Name, string Type, HashSet<string>? Levels, string? FirstLevel)
    {
        public bool IsNumeric { get; } = Type is "NUMERIC" or "REAL" or "INTEGER";

        public string DateFormat { get; init; } = "";

        /// <summary>Whether the attributes that follow are the parts of this one.</summary>
        public bool IsOpen { get; init; } = Type == "RELATIONAL";
    }
}
