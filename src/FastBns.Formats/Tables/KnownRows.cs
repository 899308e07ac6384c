using System.Runtime.CompilerServices;
using CsvHelper;
using FastBns.Counting;
using FastBns.Formats.Columns;
using FastBns.Formats.Files;

namespace FastBns.Formats.Tables;

/// <summary>
/// The first rows of a block, up to any that could tell the table something new or be at fault. Encoding them changes nothing
/// in the table, so many blocks can be encoded at once. Every warning and error is left to the reader of single rows.
/// </summary>
internal sealed class KnownRows(DelimitedText text, TableBuilder table, byte[] headerRecord)
{
    // A column's spellings stay in the cache for a batch, however wide the table is.
    private const int RowsPerBatch = 63;

    private readonly (int Offset, long Line)[] places = new (int, long)[RowsPerBatch + 1];
    private readonly ColumnReader.Storage[] kinds = new ColumnReader.Storage[table.Columns.Length];
    private readonly int[] starts = new int[table.Columns.Length];
    private byte[] cells = [];
    private bool isMisquoted;

    public int Count { get; private set; }

    /// <summary>The bytes of the block that they take up.</summary>
    public int Length { get; private set; }

    /// <summary>The lines before the last of them.</summary>
    public long LinesBeforeLast { get; private set; }

    public long LineCount { get; private set; }

    private int Stride => starts.Length + 1;

    /// <summary>Takes the block to start with a record. Only the blocks before it can show that it does.</summary>
    /// <param name="block">The text.</param>
    /// <param name="fieldStarts">Room to work in, which grows as needed.</param>
    public void Encode(TextBlock block, ref int[] fieldStarts)
    {
        int capacity = Reserve(block);
        Buffers.Reserve(ref fieldStarts, RowsPerBatch * Stride);
        (Count, Length, LineCount, isMisquoted) = (0, 0, 0, false);
        using CsvReader reader = text.Open(block.Framed, record => isMisquoted |= record.Reason != CsvMalformedReason.StrayQuote);

        // The frame adds an empty record before the block, and one after it.
        for (bool goesOn = reader.Read() && reader.Read(); goesOn;)
        {
            int rows = EncodeBatch(block, fieldStarts, Split(reader, block, fieldStarts, Math.Min(RowsPerBatch, capacity - Count)));
            LinesBeforeLast = rows > 0 ? places[rows - 1].Line : LinesBeforeLast;
            (Length, LineCount) = places[rows];
            Count += rows;
            goesOn = rows == RowsPerBatch;
        }
    }

    /// <summary>Adds them unless a column has changed its storage since, or the table is near a limit.</summary>
    public bool TryAppend()
    {
        ColumnReader?[] columns = table.Columns;
        for (int column = 0; column < columns.Length; column++)
        {
            if (columns[column] is { } reader && reader.Kind != kinds[column])
            {
                return false;
            }
        }

        if (Count == 0 || !table.HasRoomFor(Count))
        {
            return false;
        }

        for (int column = 0; column < columns.Length; column++)
        {
            columns[column]?.AddEncoded(cells.AsSpan(starts[column]), Count);
        }

        return true;
    }

    /// <summary>Lays out the columns for as many rows as the block can have.</summary>
    private int Reserve(TextBlock block)
    {
        ColumnReader?[] columns = table.Columns;
        int capacity = block.EndsLine ? Math.Min(block.Framed.Span.Count((byte)'\n') - 2, block.Length / columns.Length) : 0,
            size = 0;
        for (int column = 0; column < columns.Length; column++)
        {
            (starts[column], kinds[column]) = (size, columns[column]?.Kind ?? default);
            size += capacity * (columns[column]?.EncodedSize ?? 0);
        }

        cells = cells.Length < size ? new byte[size + (size / 8)] : cells;
        return capacity;
    }

    /// <summary>Finds the fields of the plain rows from the present record on, and returns how many rows those are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Split(CsvReader reader, TextBlock block, int[] fieldStarts, int mostRows)
    {
        for (int row = 0; ; row++)
        {
            places[row] = ((int)reader.ByteOffset - 1, reader.LineNumber - 2);
            if (row == mostRows || isMisquoted || !IsPlainRow(reader))
            {
                return row;
            }

            Span<int> own = fieldStarts.AsSpan(row * Stride, Stride);
            if (!FieldStarts.TryFind(reader, block.Buffer, places[row].Offset + 1, text.Delimiter, own) || !reader.Read())
            {
                return row;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsPlainRow(CsvReader reader) =>
        reader.FieldCount == starts.Length && !DelimitedText.IsBlank(reader) && !DelimitedText.Repeats(reader.RawRecord, headerRecord);

    /// <summary>Returns how many rows come before the first with a new value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int EncodeBatch(TextBlock block, int[] fieldStarts, int rows)
    {
        for (int column = 0; column < starts.Length && rows > 0; column++)
        {
            if (table.Columns[column] is { } reader)
            {
                Span<byte> encoded = cells.AsSpan(starts[column] + (Count * reader.EncodedSize));
                rows = reader.Encoder.Encode(new ColumnText(block.Buffer, fieldStarts.AsSpan(column), Stride), rows, encoded);
            }
        }

        return rows;
    }
}
