using CsvHelper;
using FastBns.Formats.Columns;
using FastBns.Formats.Files;

namespace FastBns.Formats.Tables;

/// <summary>A delimited text file: its delimiter, its first records, and a reader over all of them.</summary>
internal sealed class DelimitedText
{
    private const int MaxRecordBytes = 32 << 20;

    // In order of preference: commas turn up in numbers and prose, so they come after the others.
    private const string Candidates = "\t;|,";
    private const int FirstSampleBytes = 1 << 14;

    private readonly InputFile file;
    private readonly PeekableStream text;
    private readonly ReadOnlyMemory<byte> head;
    private readonly bool headIsAll;

    public DelimitedText(InputFile file, ReadOptions options)
    {
        this.file = file;
        text = TextEncodings.Open(file, options.Encoding);
        for (int size = FirstSampleBytes; ; size *= 4)
        {
            head = text.Peek(size);
            headIsAll = head.Length < size;
            int lines = Math.Max(head.Span.Count((byte)'\n'), head.Span.Count((byte)'\r')) - (options.SkipLines ?? 0);
            if (headIsAll || lines > (size < 1 << 20 ? 60 : 12) || size > MaxRecordBytes)
            {
                break;
            }
        }

        if (
            head.Span.TrimStart("\uFEFF \t\r\n"u8)
                is [(byte)'<', (byte)'?' or (byte)'!' or (byte)'h' or (byte)'O', ..]
                    or [(byte)'{' or (byte)'[', (byte)'\r' or (byte)'\n' or (byte)'{' or (byte)'"', ..]
            && options.Delimiter is null
        )
        {
            throw file.Error(
                "NotATable",
                "this looks like JSON, XML or HTML, not a delimited table. Pipe its rows to ConvertTo-BnDataset, "
                    + "or pass -Delimiter if it is a table."
            );
        }

        (char? hint, int preamble) = ReadPreamble(head.Span);
        FirstLine = Math.Max(preamble, options.SkipLines ?? 0) + 1;
        Delimiter = options.Delimiter ?? hint ?? (IsOneKnownColumn(options.Columns.Network) ? '\t' : DetectDelimiter());
        if (!char.IsAscii(Delimiter) || Delimiter is '"' or '\r' or '\n' or '\0')
        {
            throw file.Error(
                "InvalidDelimiter",
                $"'{Delimiter}' cannot be a delimiter. Use an ASCII character other than a quote or a line end."
            );
        }
    }

    public char Delimiter { get; }

    /// <summary>The first line that may belong to the table.</summary>
    public long FirstLine { get; }

    public static bool Read(CsvReader reader, InputFile file, long linesBefore = 0)
    {
        try
        {
            return reader.Read();
        }
        catch (CsvFormatException exception)
        {
            long line = linesBefore + (exception.LineNumber > 0 ? exception.LineNumber : reader.LineNumber + 1);
            throw file.Error(
                "RecordTooLong",
                $"a row is longer than {MaxRecordBytes >> 20} MB. Look for an unclosed quote there, and check the line ends.",
                line,
                exception
            );
        }
    }

    /// <summary>Whether the field is one of the empty ones that a run of spaces makes.</summary>
    public static bool IsPadding(CsvReader reader, int field) => reader.GetRawSpan(field).IsEmpty;

    public static bool IsBlank(CsvReader reader)
    {
        for (int field = 0; field < reader.FieldCount; field++)
        {
            if (!reader.GetSpan(field).Trim(" \t\u001A"u8).IsEmpty)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The dashes that Format-Table, SQL clients and Markdown put under a header.</summary>
    public static bool IsRule(ReadOnlySpan<byte> record) => record.IndexOf("---"u8) >= 0 && record.Trim("-+=:|,; \t"u8).IsEmpty;

    /// <summary>Files that were joined repeat their header, with its byte order mark.</summary>
    public static bool Repeats(ReadOnlySpan<byte> record, ReadOnlySpan<byte> header) =>
        record.EndsWith(header) && (record.Length == header.Length || record[..^header.Length].SequenceEqual("\uFEFF"u8));

    public List<HeadRecord> ReadHead() => ReadHead(Delimiter);

    public TextBlocks Cut(int blockBytes) => new(text, blockBytes);

    public CsvReader Open(Action<CsvMalformedRecord> onMalformed) => Open(text, onMalformed);

    public CsvReader Open(Stream part, Action<CsvMalformedRecord> onMalformed) =>
        CsvReader.Create(part, OptionsFor(Delimiter) with { OnMalformedRecord = onMalformed }, leaveOpen: true);

    public CsvReader Open(ReadOnlyMemory<byte> part, Action<CsvMalformedRecord> onMalformed) =>
        CsvReader.Create(part, OptionsFor(Delimiter) with { OnMalformedRecord = onMalformed });

    private static CsvReaderOptions OptionsFor(char delimiter) =>
        new()
        {
            Separator = delimiter,
            HasHeader = false,
            SkipEmptyLines = false,
            TrackLineNumbers = true,
            TrimWhitespace = delimiter != ' ',
            WhitespaceCharacters = delimiter == '\t' ? " " : " \t",
            MaxRecordSize = MaxRecordBytes,
        };

    /// <summary>Excel's sep= line and PowerShell's #TYPE line.</summary>
    private static (char? Delimiter, int Lines) ReadPreamble(ReadOnlySpan<byte> head)
    {
        using StringReader reader = new(
            TextEncodings.Decode(head[..Math.Min(head.Length, 1000)], out _).TrimStart('\uFEFF', 'ï', '»', '¿')
        );
        char? delimiter = null;
        for (int lines = 0; ; lines++)
        {
            string line = reader.ReadLine()?.TrimStart('"') ?? "";
            if (
                line.Length > 4
                && line.StartsWith("sep=", StringComparison.OrdinalIgnoreCase)
                && !line.AsSpan(5).ContainsAnyExcept('"', line[4])
            )
            {
                delimiter = line[4];
            }
            else if (!line.StartsWith("#TYPE ", StringComparison.Ordinal))
            {
                return (delimiter ?? CounterLog.DelimiterOf(line.Length > 0 ? line : reader.ReadToEnd().TrimStart()), lines);
            }
        }
    }

    /// <summary>Otherwise a name above numbers such as 28,5 would pass for a title above two columns.</summary>
    private bool IsOneKnownColumn(NetworkColumns? network) =>
        network is not null
        && !head.Span.ContainsAny("\t;|"u8)
        && ReadHead('\t') is [{ Fields: [string name] }, ..]
        && network.NodeOf(name) is not null;

    private char DetectDelimiter()
    {
        (char best, double bestScore) = (',', 0);
        foreach (char candidate in Candidates)
        {
            if (head.Span.Contains((byte)candidate) && Score(candidate) is double score && score > bestScore)
            {
                best = candidate;
                bestScore = score;
            }
        }

        // Labels have spaces too, and numbers commas, so spaces must do clearly better.
        return bestScore < 1 && head.Span.Contains((byte)' ') && Score(' ') is double spaces && spaces > Math.Max(bestScore, 0.6)
            ? ' '
            : best;
    }

    /// <summary>The share of records that have the commonest number of fields. It is 1 if all do.</summary>
    private double Score(char delimiter)
    {
        List<int> widths = [];
        List<string> texts = [];
        int misquoted = 0;
        using CsvReader reader = CsvReader.Create(head, OptionsFor(delimiter) with { OnMalformedRecord = _ => misquoted++ });
        while (NextInHead(reader, widths.Count, out _))
        {
            texts.Add(delimiter == ' ' ? TextEncodings.Decode(reader.RawRecord, out _) : "");
            widths.Add(
                delimiter == ' ' ? Enumerable.Range(0, reader.FieldCount).Count(field => !IsPadding(reader, field)) : reader.FieldCount
            );
        }

        (int width, int count) = widths.Count == 0 ? default : widths.CountBy(fields => fields).MaxBy(group => (group.Value, group.Key));

        // One word above pairs of words is a column of labels such as "New York", unless the first pair never comes again, as a header
        // would not.
        bool isOneColumn =
            delimiter == ' '
            && width == 2
            && widths[0] == 1
            && (texts.Count < 8 || texts.LastIndexOf(texts[widths.IndexOf(2)]) != widths.IndexOf(2));
        return width < 2 || isOneColumn ? 0 : (count - (0.25 * Math.Min(misquoted, count))) / widths.Count;
    }

    private List<HeadRecord> ReadHead(char delimiter)
    {
        List<HeadRecord> records = [];
        using CsvReader reader = CsvReader.Create(head, OptionsFor(delimiter));
        while (NextInHead(reader, records.Count, out bool followsBlank))
        {
            List<string> fields = [];
            if (delimiter != ' ' && reader.FieldCount > BnDataset.MaxVariables)
            {
                throw file.Error("TooManyColumns", TableBuilder.TooManyColumns(reader.FieldCount));
            }

            for (int field = 0; field < reader.FieldCount; field++)
            {
                if (delimiter != ' ' || !IsPadding(reader, field))
                {
                    fields.Add(TableSource.Clean(TextEncodings.Decode(reader.GetSpan(field), out _)));
                }
            }

            records.Add(new HeadRecord([.. fields], reader.LineNumber, followsBlank));
        }

        return records;
    }

    /// <summary>Moves to the next record that is not blank, unless the sample is large enough or ends within it.</summary>
    private bool NextInHead(CsvReader reader, int recordsSoFar, out bool followsBlank)
    {
        followsBlank = false;
        while (
            recordsSoFar < TableLayout.SampleRecords
            && Read(reader, file)
            && (headIsAll || recordsSoFar == 0 || reader.ByteOffset + reader.RawRecord.Length < head.Length)
        )
        {
            if (reader.LineNumber >= FirstLine && !IsBlank(reader) && !(recordsSoFar < 2 && IsRule(reader.RawRecord)))
            {
                return true;
            }

            followsBlank = true;
        }

        return false;
    }
}
