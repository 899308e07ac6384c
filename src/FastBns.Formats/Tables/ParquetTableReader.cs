using FastBns.Data;
using FastBns.Formats.Columns;
using FastBns.Formats.Files;
using ParquetSharp;
using ParquetSharp.Schema;

namespace FastBns.Formats.Tables;

/// <summary>Reads a Parquet file, one column of one row group at a time, with Apache Arrow's reader.</summary>
internal static class ParquetTableReader
{
    public static bool Recognizes(InputFile file) =>
        file.Content.Peek(5).Span is [(byte)'P', (byte)'A', (byte)'R', (byte)'1', < 9 or (> 13 and < 32)]
        || (
            file.Content.Peek(4).Span is [(byte)'P', (byte)'A', (byte)'R', (byte)'1' or (byte)'E']
            && file.Content.Peek(1024).Span.Contains((byte)0)
        );

    public static BnDataset Read(InputFile file, ReadOptions options)
    {
        if (ProcessorFeatures.MissingForParquet() is { } feature)
        {
            throw file.Error(
                "UnsupportedPlatform",
                $"the Parquet library needs {feature}, which this processor lacks. Save the table as CSV."
            );
        }

        try
        {
            ParquetLibrary.Load();
            return ReadTable(file, options).Build(file.Name);
        }
        catch (Exception exception) when (exception is DllNotFoundException || exception.InnerException is DllNotFoundException)
        {
            throw file.Error(
                "UnsupportedPlatform",
                "the Parquet library does not load on this system. Save the table as CSV.",
                0,
                exception
            );
        }
        catch (Exception exception) when (exception is not (BnException or OperationCanceledException or OutOfMemoryException))
        {
            throw file.Error(
                "DamagedFile",
                $"this cannot be read as Parquet ({ParquetLibrary.MessageOf(exception)}). Write it again without encryption, "
                    + "or save it as CSV.",
                0,
                exception
            );
        }
    }

    private static TableBuilder ReadTable(InputFile file, ReadOptions options)
    {
        using ReaderProperties properties = ReaderProperties.GetDefaultReaderProperties();
        properties.EnablePageChecksumVerification();
        using ParquetFileReader reader = new(file.OpenSeekable(), properties, leaveOpen: true);
        TableSource source = new($"'{file.Path}'", "row", options.Columns) { HasNulls = true };
        SchemaDescriptor schema = reader.FileMetaData.Schema;

        // pandas stores row labels that have no name under this one. They may be the times.
        bool IsTime(string name) => options.Columns.Time.Columns.Contains(name) || options.Columns.Network?.Frame?.TimeColumn == name;
        Node[] fields = Array.FindAll(schema.GroupNode.Fields, field =>
            !field.Name.StartsWith("__index_level_", StringComparison.Ordinal) || IsTime(field.Name)
        );
        TableBuilder table = new([.. fields.Select(field => TableSource.Tidy(field.Name))], source);
        PandasSchema pandas = PandasSchema.Parse(reader.FileMetaData.KeyValueMetadata.GetValueOrDefault("pandas", "{}"));
        foreach ((int column, Node field) in fields.Index())
        {
            if (pandas.Index.Contains(field.Name))
            {
                table.DeclaredIndex.Add(column);
            }

            if (pandas.Categorical.Contains(field.Name))
            {
                table.DeclareCategorical(column);
            }
        }

        (int Column, int Leaf)[] wanted =
        [
            .. Enumerable
                .Range(0, fields.Length)
                .Where(i => table.Columns[i] is not null)
                .Select(i => (i, LeafOf(fields[i], schema, source))),
        ];
        for (int number = 0; number < reader.FileMetaData.NumRowGroups; number++)
        {
            using RowGroupReader group = reader.RowGroup(number);
            int rowsBefore = table.RowCount,
                rows = (int)Math.Clamp(group.MetaData.NumRows, 0, BnDataset.MaxRows + 1);
            table.EndRows(rows);
            foreach ((int column, int leaf) in rows == 0 ? [] : wanted)
            {
                source.Place = rowsBefore;
                ParquetColumn.Copy(group, leaf, rows, table.Columns[column]!, source);
            }

            options.Progress?.Invoke((number + 1.0) / reader.FileMetaData.NumRowGroups);
        }

        return table;
    }

    private static int LeafOf(Node field, SchemaDescriptor schema, TableSource source) =>
        field is PrimitiveNode { Repetition: not Repetition.Repeated }
            ? schema.ColumnIndex(field)
            : throw source.Error(
                "NotAValue",
                $"{Wording.Quote(field.Name)} holds lists or records, not single values. Leave it out with -ExcludeColumn."
            );
}
