using FastBns.Data;

namespace FastBns.Formats.Columns;

/// <summary>Builds a dataset from records of named values. A name that a record lacks is a gap, whenever it first appears.</summary>
internal sealed class RecordTable(ColumnOptions options)
{
    private readonly TableSource source = new("The input", "object", options);
    private readonly OrderedDictionary<string, Column> columns = [];
    private int rowCount;

    public void Add(IEnumerable<(string Name, object? Value)> record)
    {
        source.Place = rowCount + 1;
        foreach ((string name, object? value) in record)
        {
            if (value is System.Collections.IEnumerable and not (string or byte[]) && IsWanted(name))
            {
                throw source.Error(
                    "NotAValue",
                    $"'{name}' holds a list or an object, not one value. Flatten it, or leave it out with -ExcludeColumn.",
                    source.Place
                );
            }

            if (!columns.TryGetValue(name, out Column? column))
            {
                columns[name] = column = new Column(source);
            }

            column.Set(rowCount, TableBuilder.TextOf(value));
        }

        rowCount++;
    }

    public BnDataset Build(string name)
    {
        if (rowCount == 0 || columns.Count == 0)
        {
            throw source.Error("NoRows", "there are no objects with properties. Pipe in rows, as from Import-Csv.");
        }

        TableBuilder table = new([.. columns.Keys.Select(TableSource.Clean)], source);
        foreach ((int number, Column column) in columns.Values.Index())
        {
            options.Cancellation.ThrowIfCancellationRequested();
            source.Place = 0;
            foreach (string text in table.Columns[number] is null ? [] : column.Texts(rowCount))
            {
                source.Place++;
                table.Columns[number]!.Add(text);
            }
        }

        table.EndRows(rowCount);
        return table.Build(name);
    }

    private bool IsWanted(string name)
    {
        bool Matches(string pattern) => pattern == name || options.Matches(pattern, name);
        return !options.ExcludeColumn.Any(Matches) && (options.Column.Count == 0 || options.Column.Any(Matches));
    }

    /// <summary>The names are not all known until the end, so the texts wait here, with repeats shared.</summary>
    private sealed class Column(TableSource source)
    {
        private readonly List<string> texts = [];
        private readonly HashSet<string> distinct = [];

        public void Set(int row, string text)
        {
            bool isNew = !distinct.TryGetValue(text, out string? shared);
            if (isNew && distinct.Count < DiscreteColumn.MaxLevels)
            {
                distinct.Add(text);
            }

            source.Charge((8L * (row + 1 - texts.Count)) + (isNew ? 24 + (2L * text.Length) : 0));
            while (texts.Count <= row)
            {
                texts.Add("");
            }

            texts[row] = shared ?? text;
        }

        public IEnumerable<string> Texts(int rowCount) => texts.Concat(Enumerable.Repeat("", rowCount - texts.Count));
    }
}
