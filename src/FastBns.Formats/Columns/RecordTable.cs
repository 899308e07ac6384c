using FastBns.Data;

namespace FastBns.Formats.Columns;

/// <summary>Builds a dataset from records of named values. A name that a record lacks is a gap, whenever it first appears.</summary>
internal sealed class RecordTable(ColumnOptions options)
{
    private readonly TableSource source = new("The input", "object", options);
    private readonly OrderedDictionary<string, Column> columns = [];
    private int rowCount;

    // Rows of nothing but strings, as from Import-Csv, are the cells of a text file.
    private bool isTyped;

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

            column.Set(rowCount, value);
            isTyped = isTyped || (value is not (null or string or DBNull) && IsWanted(name));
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
            foreach (object? value in table.Columns[number] is null ? [] : column.Values(rowCount))
            {
                source.Place++;
                if (isTyped)
                {
                    table.Columns[number]!.AddTyped(value is string text ? TableSource.Tidy(text) : value);
                }
                else
                {
                    table.Columns[number]!.Add(TypedCells.TextOf(value));
                }
            }
        }

        table.EndRows(rowCount);
        return table.Build(name);
    }

    private bool IsWanted(string name)
    {
        bool Matches(string pattern) => pattern == name || options.Matches(pattern, name);
        return !options.ExcludeColumn.Any(Matches)
            && (options.Column.Count == 0 || options.Column.Any(Matches) || name == options.CountColumn);
    }

    /// <summary>The names are not all known until the end, so the values wait here, with repeats shared.</summary>
    private sealed class Column(TableSource source)
    {
        private readonly List<object?> values = [];
        private readonly HashSet<object> distinct = [];

        public void Set(int row, object? given)
        {
            // Any other object may change after it has passed.
            object value = TypedCells.IsNumber(given) ? given! : TypedCells.TextOf(given);
            bool isNew = !distinct.TryGetValue(value, out object? shared);
            if (isNew && distinct.Count < DiscreteColumn.MaxLevels)
            {
                distinct.Add(value);
            }

            source.Charge((8L * (row + 1 - values.Count)) + (isNew ? 24 + (2L * ((value as string)?.Length ?? 0)) : 0));
            while (values.Count <= row)
            {
                values.Add(null);
            }

            values[row] = shared ?? value;
        }

        public IEnumerable<object?> Values(int rowCount) => values.Concat(Enumerable.Repeat<object?>(null, rowCount - values.Count));
    }
}
