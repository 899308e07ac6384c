using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CsvHelper;
using FastBns.Data;
using FastBns.Formats.Columns;
using FastBns.Formats.Files;
using FastBns.Scheduling;

namespace FastBns.Formats.Tables;

/// <summary>Streams the rows of a delimited text file into a table.</summary>
internal sealed class DelimitedReader
{
    public const long MaxUnpackedBytes = 32L << 30;

    private const int MaxBlankLines = 10_000_000,
        SmallestBlock = 1 << 18,
        LargestBlock = 1 << 21,
        BlockBytesPerColumn = 256,
        BytesReadAlone = 1 << 21;

    private readonly InputFile file;
    private readonly ReadOptions options;
    private readonly DelimitedText text;
    private readonly TableSource source;
    private readonly TableLayout layout;
    private readonly TableBuilder table;
    private readonly TextBlocks blocks;
    private readonly int namedColumns;
    private readonly bool isCounterLog;
    private readonly List<int> fields = [];
    private byte[] headerRecord = [];
    private long offset;
    private long line = 1;
    private long blankLines;
    private long repeatedHeaders;
    private bool warnedOfLongField;

    private DelimitedReader(InputFile file, ReadOptions options)
    {
        this.file = file;
        this.options = options;
        text = new DelimitedText(file, options);
        source = new TableSource($"'{file.Path}'", "line", options.Columns) { Delimiter = text.Delimiter, IsOneText = true };
        layout = TableLayout.Detect(text.ReadHead(), options, source);
        table = new TableBuilder(layout.Header, source);
        blocks = text.Cut(options.BlockBytes ?? Math.Clamp(layout.Header.Length * BlockBytesPerColumn, SmallestBlock, LargestBlock));
        namedColumns = Math.Max(1, Array.FindLastIndex(layout.Header, name => name.Length > 0) + 1);
        namedColumns = CounterLog.EndsInDescription(layout.Header) ? layout.Header.Length - 1 : namedColumns;
        isCounterLog = CounterLog.IsHeader(layout.Header);
    }

    public static BnDataset Read(InputFile file, ReadOptions options) => new DelimitedReader(file, options).Read();

    private BnDataset Read()
    {
        if (ReadSingleRows(text.Delimiter == ' ' ? long.MaxValue : options.BlockBytes ?? BytesReadAlone))
        {
            using WorkerCrew crew = new(options.Workers, options.Columns.Cancellation);
            ReadBlocks(new RowsAhead(blocks, crew, () => new KnownRows(text, table, headerRecord)));
        }

        if (repeatedHeaders > 0)
        {
            source.Warn($"skipped {Wording.Count(repeatedHeaders, "repeat")} of the header among the rows.");
        }

        if (options.Delimiter is null && layout.Header is [string only] && only.AsSpan().Trim(":^~/#").ContainsAny(":^~/#"))
        {
            source.Warn($"it was read as the single column {Wording.Quote(only)}. If that is several, name the delimiter with -Delimiter.");
        }

        return table.Build(file.Name);
    }

    /// <summary>Takes each block's known rows at once, and the rest of it row by row.</summary>
    private void ReadBlocks(RowsAhead ahead)
    {
        bool hasMore = true;
        while (hasMore)
        {
            blocks.Load(1);
            if (
                blocks.Kept is [TextBlock block, ..]
                && block.End <= MaxUnpackedBytes
                && ahead.OfFirstBlock() is var rows
                && rows.TryAppend()
            )
            {
                source.Place = line + rows.LinesBeforeLast;
                table.EndRows(rows.Count);
                offset += rows.Length;
                line += rows.LineCount;
                if (offset == block.End)
                {
                    PassBlocks();
                    continue;
                }
            }

            hasMore = ReadSingleRows(offset + 1);
        }
    }

    /// <summary>Reads on to the first record from <paramref name="leastOffset"/> on that starts a block. False if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool ReadSingleRows(long leastOffset)
    {
        // Within the text a line feed goes first, or the start of a value could pass for a byte order mark.
        byte[] lead = offset > 0 ? [(byte)'\n'] : [];
        (long bytesBefore, long linesBefore) = (offset - lead.Length, line - 1 - lead.Length);
        using CsvReader reader = text.Open(
            new JoinedStream(new MemoryStream(lead), blocks.OpenAt(offset)),
            record => OnMalformed(record, linesBefore)
        );
        if (lead.Length > 0)
        {
            DelimitedText.Read(reader, file, linesBefore);
        }

        ColumnReader?[] columns = table.Columns;
        bool padded = text.Delimiter == ' ';
        while (DelimitedText.Read(reader, file, linesBefore))
        {
            ReadOnlySpan<byte> record = reader.RawRecord;
            offset = bytesBefore + reader.ByteOffset;
            line = linesBefore + reader.LineNumber;
            source.Place = line;
            if (offset >= blocks.Kept[0].End && PassBlocks() == offset && offset >= leastOffset && line > layout.FirstDataLine)
            {
                return true;
            }

            // Only a record that starts with something other than a letter or a digit can be blank or a rule.
            bool ordinary =
                source.Place >= layout.FirstDataLine
                && record is [> (byte)';' and not (byte)'|' or (>= (byte)'0' and <= (byte)'9'), ..]
                && record[0] != text.Delimiter;
            if ((!ordinary || DelimitedText.Repeats(record, headerRecord)) && !IsRow(reader))
            {
                continue;
            }

            if (isCounterLog && CounterLog.IsRemark(record, reader.FieldCount))
            {
                continue;
            }

            if (padded || reader.FieldCount != columns.Length)
            {
                AddIrregularRow(reader);
                continue;
            }

            for (int column = 0; (column = AddKnown(reader, columns, column)) < columns.Length; column++)
            {
                AddNew(reader, column, column);
            }

            table.EndRows();
        }

        return false;
    }

    /// <summary>Adds cells from <paramref name="column"/> on, up to the first that is new to its column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static int AddKnown(CsvReader reader, ColumnReader?[] columns, int column)
    {
        ReadOnlySpan<byte> record = reader.RawRecord;
        for (; column < columns.Length; column++)
        {
            ReadOnlySpan<byte> raw = reader.GetRawSpan(column);
            nint offset = Unsafe.ByteOffset(in MemoryMarshal.GetReference(record), in MemoryMarshal.GetReference(raw));
            int readable = (nuint)offset < (nuint)record.Length ? record.Length - (int)offset : raw.Length;
            if (columns[column]?.TryAdd(raw, readable) == false)
            {
                break;
            }
        }

        return column;
    }

    private bool IsRow(CsvReader reader)
    {
        if (source.Place < layout.FirstDataLine)
        {
            if (source.Place == layout.HeaderLine)
            {
                // The names are known already; this notes their encoding and refuses a binary one.
                headerRecord = reader.RawRecord.ToArray();
                for (int field = 0; field < reader.FieldCount; field++)
                {
                    source.Clean(reader.GetSpan(field));
                }
            }

            return false;
        }

        if (DelimitedText.IsBlank(reader) && !(reader.FieldCount == table.Columns.Length && table.KeepsBlankRows))
        {
            return ++blankLines <= MaxBlankLines
                ? false
                : throw source.Error(
                    "TooManyRows",
                    $"it has more than {Wording.Count(MaxBlankLines, "blank line")}. Check that it is the right file.",
                    source.Place
                );
        }

        bool repeatsHeader =
            namedColumns > 1
            && !table.KeepsBlankRows
            && DelimitedText.Repeats(reader.RawRecord, headerRecord)
            && !layout.HeaderLooksLikeData;
        repeatedHeaders += repeatsHeader ? 1 : 0;
        return !repeatsHeader && !(source.Place == layout.FirstDataLine && DelimitedText.IsRule(reader.RawRecord));
    }

    /// <summary>Allows for runs of spaces, and for empty fields after the last name.</summary>
    private void AddIrregularRow(CsvReader reader)
    {
        fields.Clear();
        for (int field = 0; field < reader.FieldCount; field++)
        {
            if (text.Delimiter != ' ' || !DelimitedText.IsPadding(reader, field))
            {
                fields.Add(field);
            }
        }

        int count = fields.Count;
        while (count > table.Columns.Length && reader.GetSpan(fields[count - 1]).IsEmpty)
        {
            count--;
        }

        if (count < namedColumns || count > table.Columns.Length)
        {
            throw Ragged(fields.Count);
        }

        for (int column = 0; column < table.Columns.Length; column++)
        {
            if (column >= count)
            {
                table.Columns[column]?.Add("");
            }
            else if (reader.GetRawSpan(fields[column]) is var raw && table.Columns[column]?.TryAdd(raw, raw.Length) == false)
            {
                AddNew(reader, fields[column], column);
            }
        }

        table.EndRows();
    }

    private void AddNew(CsvReader reader, int field, int column)
    {
        ReadOnlySpan<byte> raw = reader.GetRawSpan(field),
            value = reader.GetSpan(field);
        int breaks = Math.Max(value.Count((byte)'\n'), value.Count((byte)'\r'));
        if (breaks > 0 && !warnedOfLongField && namedColumns > 1 && value.Count((byte)text.Delimiter) >= breaks * (namedColumns - 1L))
        {
            warnedOfLongField = true;
            source.Warn(
                $"a quoted value at {source.Describe(source.Place)} runs over {breaks + 1} lines that look like rows. "
                    + "If a quote there is stray, those rows are lost: remove it."
            );
        }

        table.Columns[column]!.AddNew(raw, value, quoted: raw.TrimStart(" \t"u8) is [(byte)'"', ..]);
    }

    private BnException Ragged(int count)
    {
        string delimiter = text.Delimiter switch
        {
            '\t' => "tabs",
            ' ' => "spaces",
            _ => $"'{text.Delimiter}'",
        };
        return source.Error(
            "RaggedRow",
            $"the row has {Wording.Count(count, "field")}, but the {(layout.HeaderLine > 0 ? "header" : "table")} has "
                + $"{table.Columns.Length}. "
                + $"Correct the row, quote any value that contains {delimiter}, or name another delimiter with -Delimiter.",
            source.Place
        );
    }

    // A quote that is never closed, or is closed by the opening quote of a later line, would swallow rows.
    private void OnMalformed(CsvMalformedRecord record, long linesBefore)
    {
        if (
            linesBefore + record.LineNumber >= Math.Max(layout.HeaderLine, text.FirstLine)
            && (
                record.Reason == CsvMalformedReason.UnterminatedQuote
                || (record.Reason == CsvMalformedReason.TextAfterClosingQuote && record.RawRecord.AsSpan().ContainsAny('\r', '\n'))
            )
        )
        {
            throw source.Error(
                "UnclosedQuote",
                "a quote is opened and not closed. Close it, and write a quote inside a value as two quotes.",
                linesBefore + record.LineNumber
            );
        }
    }

    /// <summary>Returns where the block that holds the next record starts.</summary>
    private long PassBlocks()
    {
        options.Columns.Cancellation.ThrowIfCancellationRequested();
        options.Progress?.Invoke(file.ShareRead);
        return offset <= MaxUnpackedBytes
            ? blocks.DropUpTo(offset)
            : throw source.Error(
                "TooLarge",
                $"it unpacks to more than {MaxUnpackedBytes >> 30} GB, which is the limit. Take a sample of its rows.",
                source.Place
            );
    }
}
