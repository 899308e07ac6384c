using FastBns.Data;

namespace FastBns.Formats.Columns;

/// <summary>Builds a dataset from records of named values. A name that a record lacks is a gap, whenever it first appears.</summary>
internal sealed class RecordTable(ColumnOptions options)
{
    private readonly TableSource source = new("The input", "object", options);
    private readonly OrderedDictionary<string, Column> columns = [];
    private int rowCount;

    private bool hasTypedValues;
    private bool hasDeclaredTypes;

    /// <summary>The column of times if the user names none, for records of a kind that always has one.</summary>
    public string? DefaultTimeColumn
    {
        get => source.DefaultTimeColumn;
        set => source.DefaultTimeColumn = value;
    }

    /// <param name="record">One row.</param>
    /// <param name="declaresTypes">Whether a class or a database says what its values are, so that a string is surely meant as one.</param>
    public void Add(IEnumerable<(string Name, object? Value)> record, bool declaresTypes = false)
    {
        hasDeclaredTypes |= declaresTypes;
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
            if (value is not (null or string or DBNull) && !column.IsTyped)
            {
                column.IsTyped = true;
                hasTypedValues |= IsWanted(name);
            }
        }

        rowCount++;
    }

    public BnDataset Build(string name)
    {
        if (rowCount == 0 || columns.Count == 0)
        {
            throw source.Error("NoRows", "there are no objects with properties. Pipe in rows, as from Import-Csv.");
        }

        // Strings alone are the cells of a text file, as from Import-Csv. So are strings that spell numbers, beside a computed value.
        bool isText = !hasTypedValues || (!hasDeclaredTypes && columns.Values.Any(column => column.SpellsNumbers()));
        source.IsOneText = isText;
        source.HasFewRows = rowCount < ColumnJudge.FewestUnique;
        TableBuilder table = new([.. columns.Keys.Select(TableSource.Clean)], source);
        foreach ((int number, Column column) in columns.Values.Index())
        {
            options.Cancellation.ThrowIfCancellationRequested();
            if (table.Columns[number] is { } reader)
            {
                Copy(column, reader, isText && !column.IsTyped);
            }
        }

        table.EndRows(rowCount);
        return table.Build(name);
    }

    private void Copy(Column column, ColumnReader reader, bool isText)
    {
        source.Place = 0;
        foreach (object? value in column.Values(rowCount))
        {
            source.Place++;
            if (isText)
            {
                reader.Add(TypedCells.TextOf(value));
            }
            else
            {
                reader.AddTyped(value is string text ? TableSource.Tidy(text) : value);
            }
        }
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

        /// <summary>Whether some value is neither a string nor null.</summary>
        public bool IsTyped { get; set; }

        /// <summary>Whether it holds only strings, and those are numbers or gaps. Zeros in front, as in 007, show codes.</summary>
        public bool SpellsNumbers()
        {
            bool IsGap(string text) => source.Markers.IsMissing(text, quoted: false);
            static bool IsNumber(string text) => text is not ['0', >= '0' and <= '9', ..] && Number.Parse(text) is not null;
            string[] texts = [.. distinct.OfType<string>().Select(TableSource.Tidy).Where(text => !IsGap(text))];
            return !IsTyped && texts.Length > 0 && Array.TrueForAll(texts, IsNumber);
        }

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
