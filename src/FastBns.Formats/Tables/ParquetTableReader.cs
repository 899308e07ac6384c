using System.Reflection;
using FastBns.Data;
using FastBns.Formats.Columns;
using FastBns.Formats.Files;
using Parquet;
using Parquet.Data;
using Parquet.Schema;

namespace FastBns.Formats.Tables;

/// <summary>Reads a Parquet file one column of one row group at a time.</summary>
internal static class ParquetTableReader
{
    // Off the caller's thread, whose synchronization context might otherwise be waited on from within.
    public static BnDataset Read(InputFile file, ReadOptions options)
    {
        try
        {
            return Task.Run(() => ReadAsync(file, options)).GetAwaiter().GetResult().Build(file.Name);
        }
        catch (Exception exception) when (exception is not (BnException or OperationCanceledException))
        {
            throw file.Error(
                "DamagedFile",
                $"this cannot be read as Parquet ({exception.Message}). Write it again, or save it as CSV.",
                0,
                exception
            );
        }
    }

    private static async Task<TableBuilder> ReadAsync(InputFile file, ReadOptions options)
    {
        await using ParquetReader reader = await ParquetReader.CreateAsync(file.OpenSeekable(), leaveStreamOpen: true);
        TableSource source = new($"'{file.Path}'", "row", options.Columns);

        // pandas stores its row labels under this name.
        Field[] fields = [.. reader.Schema.Fields.Where(field => !field.Name.StartsWith("__index_level_", StringComparison.Ordinal))];
        TableBuilder table = new([.. fields.Select(field => TableSource.Clean(field.Name))], source);
        for (int number = 0; number < reader.RowGroupCount; number++)
        {
            using ParquetRowGroupReader group = reader.OpenRowGroupReader(number);
            int rowsBefore = table.RowCount;
            table.EndRows((int)Math.Clamp(group.RowCount, 0, BnDataset.MaxRows + 1));
            foreach ((int column, Field field) in fields.Index().Where(entry => table.Columns[entry.Index] is not null))
            {
                DataField flat = field is DataField { IsArray: false } data
                    ? data
                    : throw source.Error(
                        "NotAValue",
                        $"{Wording.Quote(field.Name)} holds lists or records, not single values. Leave it out with -ExcludeColumn."
                    );
                long unpacked = Math.Max(group.GetMetadata(flat)?.MetaData?.TotalUncompressedSize ?? 0, group.RowCount * 24);
                source.Charge(unpacked);
                source.Place = rowsBefore;
                using RawColumnData values = await group.ReadRawColumnDataBaseAsync(flat, options.Columns.Cancellation);
                typeof(ParquetTableReader)
                    .GetMethod(nameof(Copy), BindingFlags.NonPublic | BindingFlags.Static)!
                    .MakeGenericMethod(values.GetType().GetGenericArguments())
                    .Invoke(
                        null,
                        BindingFlags.DoNotWrapExceptions,
                        null,
                        [values, flat, (int)group.RowCount, table.Columns[column], source],
                        null
                    );
                source.Charge(-unpacked);
            }

            options.Progress?.Invoke((number + 1.0) / reader.RowGroupCount);
        }

        return table;
    }

    private static void Copy<T>(RawColumnData<T> data, DataField field, int rows, ColumnReader column, TableSource source)
        where T : struct
    {
        // The values leave out the nulls; the definition levels say where those were.
        ReadOnlySpan<int> levels = field.MaxDefinitionLevel > 0 ? data.DefinitionLevels : default;
        ReadOnlySpan<T> values = data.Values;
        for (int row = 0, next = 0; row < rows; row++)
        {
            source.Place++;
            object? value = levels.IsEmpty || levels[row] == field.MaxDefinitionLevel ? values[next++] : null;
            column.Add(TableBuilder.TextOf(value is ReadOnlyMemory<byte> bytes ? bytes.ToArray() : value));
        }
    }
}
