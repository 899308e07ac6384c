using FastBns.Data;
using FastBns.Formats.Columns;

namespace FastBns.Formats.Tables;

/// <summary>One of a file's first records that are not blank.</summary>
internal sealed record HeadRecord(string[] Fields, long Line, bool FollowsBlank)
{
    /// <summary>The fields up to the last that is not empty.</summary>
    public int Length { get; } = Array.FindLastIndex(Fields, text => text.Length > 0) + 1;

    public int Filled { get; } = Fields.Count(text => text.Length > 0);

    public string this[int column] => column < Fields.Length ? Fields[column] : "";
}

/// <summary>Where a table starts and what its columns are called, told from the first records of a text file or a worksheet.</summary>
/// <param name="Header">A name for each column, possibly empty.</param>
/// <param name="FirstDataLine">Records that start before this line are not data.</param>
/// <param name="HeaderLine">The header's line, or zero if there is none.</param>
internal sealed record TableLayout(string[] Header, long FirstDataLine, long HeaderLine)
{
    public const int SampleRecords = 120;

    private const int MaxTitleRecords = 50,
        MaxSuggestedHeaders = 4;

    /// <summary>If so, a row that equals the header is data and not a repeat of it.</summary>
    public bool HeaderLooksLikeData { get; init; }

    public static TableLayout Detect(List<HeadRecord> records, ReadOptions options, TableSource source)
    {
        if (records.Count == 0)
        {
            throw source.Error("NoRows", "there is no table in it. Check that it is the right file.");
        }

        if (CounterLog.IsHeader(records[0].Fields))
        {
            records = records.FindAll(record => record[0] is not [char letter, ..] || !char.IsLetter(letter));
            source.HasFewRows = records.Count <= ColumnJudge.FewestUnique;
            if (options is { HasHeader: not false, HeaderRows: null })
            {
                return new TableLayout(records[0].Fields, records[0].Line + 1, records[0].Line);
            }
        }

        (int width, int length) = ShapeOf(records);
        int start = options.SkipLines is null ? FindStart(records, width, length) : 0;
        HeadRecord first = records[start];
        if (start > 0)
        {
            source.Warn(
                $"skipped {Wording.Count(start, "line")} above the table, "
                    + $"from {Wording.Quote(string.Join(' ', records[0].Fields).Trim())}. -SkipLines sets how many."
            );
        }

        bool hasRowLabels = first.Fields.Length == width - 1 && first.Length < length && HasRowLabels(records[(start + 1)..]);
        bool looksLikeData =
            !hasRowLabels && first.Fields.Length == width && Vote(records, start) is var (forData, forHeader) && forData > forHeader;
        bool? hasHeader = options.HeaderRows is null ? options.HasHeader : true;
        if (!(hasHeader ?? (!looksLikeData || IsSequence(first))))
        {
            string[] names =
            [
                .. Enumerable.Range(1, Math.Max(length, first.Length)).Select(number => $"V{number}"),
                .. Enumerable.Repeat("", Math.Max(0, width - Math.Max(length, first.Length))),
            ];
            if (options.HasHeader is null)
            {
                source.Warn(
                    $"{source.Describe(first.Line)} looks like data, so the columns are named V1, V2 and so on. "
                        + "Pass -NoHeader to confirm, or -NoHeader:$false if it is the header."
                );
            }

            return new TableLayout(names, first.Line, 0);
        }

        if (looksLikeData && hasHeader is null)
        {
            source.Warn(
                $"{source.Describe(first.Line)} was taken for the header, though its values occur in the rows too. "
                    + "Pass -NoHeader if it is data."
            );
        }

        if (options.HeaderRows is null)
        {
            SuggestHeaderRows(records, start, source);
        }

        HeadRecord last = records[Math.Min(records.Count, start + (options.HeaderRows ?? 1)) - 1];
        return new TableLayout(hasRowLabels ? ["", .. first.Fields] : first.Fields, last.Line + 1, first.Line)
        {
            HeaderLooksLikeData = looksLikeData || Enumerable.Range(0, first.Length).All(column => RepeatsName(records, start, column)),
        };
    }

    /// <summary>The commonest number of fields, and how many of those are ever filled. Later records have the casting vote.</summary>
    public static (int Width, int Length) ShapeOf(List<HeadRecord> records)
    {
        int width = records.CountBy(record => record.Fields.Length).MaxBy(group => (group.Value, group.Key)).Key;
        return (width, records.Where(record => record.Fields.Length == width).Max(record => record.Length));
    }

    /// <summary>Survey tools put the questions and their ids under the names, and instruments the units.</summary>
    private static void SuggestHeaderRows(List<HeadRecord> records, int start, TableSource source)
    {
        for (int extra = Math.Min(MaxSuggestedHeaders - 1, records.Count - start - 3); extra > 0; extra--)
        {
            List<HeadRecord> rows = records[(start + extra + 1)..];
            bool StandsOut(HeadRecord record) =>
                Vote([record, .. rows], 0) is (0, int against)
                && against >= Math.Min(2, records[start].Filled)
                && 2 * against >= record.Filled;
            if (!records[(start + 1)..(start + extra + 1)].TrueForAll(StandsOut))
            {
                continue;
            }

            long last = records[start + extra].Line;
            string advice = $"If the header runs to {source.Describe(last)}, as with questions or units, pass -HeaderRows {extra + 1}.";
            source.ExtraHeaders = (last, advice);
            if (rows.Count >= 18 && records[start].Filled > 1 && rows.Exists(row => !row.Fields.AsSpan().SequenceEqual(rows[0].Fields)))
            {
                source.Warn(
                    $"{source.Describe(records[start + 1].Line)} has no value in common with the rows below it, but was read as data. "
                        + advice
                );
            }

            return;
        }
    }

    /// <summary>Whether the cells below are the record's own text or blank, as a survey writes a tick box.</summary>
    private static bool RepeatsName(List<HeadRecord> records, int at, int column) =>
        records.Skip(at + 1).All(row => row[column].Length == 0 || row[column] == records[at][column])
        && records.Skip(at + 1).Any(row => row[column].Length == 0);

    /// <summary>The header's place, or that of the first row if there is none. Anything above is a title.</summary>
    private static int FindStart(List<HeadRecord> records, int width, int length)
    {
        bool Fits(HeadRecord record) => record.Fields.Length >= length && record.Length <= width;
        bool IsFull(HeadRecord record) =>
            Fits(record) && (2 * record.Filled > length || (record[0].Length == 0 && record.Length == length));
        bool IsRemark(int at) =>
            records[at][0].StartsWith('#')
            || (at + 1 < records.Count && records[at + 1].FollowsBlank && !records.Skip(at + 2).Any(record => record.FollowsBlank));
        int full = records.FindIndex(0, Math.Min(records.Count, MaxTitleRecords), IsFull);
        if (full < 0)
        {
            return 0;
        }

        // A title can have as many delimiters as the header by chance.
        while (full + 2 < records.Count && IsRemark(full) && IsFull(records[full + 1]) && Vote(records, full + 1) is (0, > 0))
        {
            full++;
        }

        // Above a record that is data, the line that does not fit is a header with a fault, unless it is a single piece of text.
        HeadRecord? above = full > 0 ? records[full - 1] : null;
        bool isTitle = above is { Filled: 1, Length: 1 };
        return above is null || isTitle || (Vote(records, full) is var (forData, against) && against > forData) ? full : full - 1;
    }

    /// <summary>R's write.table leaves the column of row labels out of the header.</summary>
    private static bool HasRowLabels(List<HeadRecord> rows) =>
        (rows.Count > 2 || rows is [{ Fields: ["1", ..] }, ..]) && rows.DistinctBy(row => row[0]).Count() == rows.Count;

    /// <summary>Columns are often named A, B, C, and pandas numbers them from 0, whatever their values are.</summary>
    private static bool IsSequence(HeadRecord record)
    {
        string[] names = [.. record.Fields.Where(text => text.Length > 0)];
        return names is [[char letter], _, ..]
            && (
                char.IsAsciiLetter(letter)
                    ? names.Index().All(name => name.Item == $"{(char)(letter + name.Index)}")
                    : letter is '0' or '1' && names.Length > 2 && names.Index().All(name => name.Item == $"{name.Index + letter - '0'}")
            );
    }

    /// <summary>The columns in which a record's value is like those below it, and those in which it stands out.</summary>
    private static (int ForData, int Against) Vote(List<HeadRecord> records, int at)
    {
        HeadRecord record = records[at];
        List<HeadRecord> all = records[(at + 1)..],
            others = all.FindAll(other => !other.Fields.AsSpan().SequenceEqual(record.Fields));

        // A header that is repeated now and then is no evidence of data, but a row that is common is.
        List<HeadRecord> below = all.Count - others.Count >= Math.Max(2, all.Count / 5) ? all : others;
        int forData = 0,
            against = 0;
        for (int column = 0; column < Math.Min(record.Length, 100); column++)
        {
            HashSet<string> values = [];
            int present = 0;
            foreach (HeadRecord row in below)
            {
                if (row[column] is { Length: > 0 } value && !MissingMarkers.IsDefault(value))
                {
                    values.Add(value);
                    present++;
                }
            }

            string text = record[column];
            if (text.Length == 0 || MissingMarkers.IsDefault(text) || present == 0 || RepeatsName(records, at, column))
            {
                continue;
            }

            bool numbersBelow = values.All(value => Number.Parse(value) is not null);
            if (values.Contains(text) || (numbersBelow && Number.Parse(text) is not null))
            {
                forData++;
            }
            else if (numbersBelow || present < 8 || 2 * values.Count <= present)
            {
                against++;
            }
        }

        return (forData, against);
    }
}
