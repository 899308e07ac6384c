using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using FastBns.Data;

namespace FastBns.Formats.Columns;

/// <summary>One distinct spelling of a cell.</summary>
internal sealed record Cell(string Text, bool IsMissing, bool IsQuoted, Number? Number, long Place)
{
    /// <summary>Whether the source itself says that this is a string.</summary>
    public bool IsLabel { get; init; }
}

/// <summary>
/// Collects one column as it streams by: as a byte per row while there are few spellings, and after that as numbers or
/// as two bytes per row. What the column means is decided when all of it has been seen.
/// </summary>
internal sealed class ColumnReader(TableSource source, Role role, TimeFormat? format = null)
{
    private const int MaxSpellings = ushort.MaxValue,
        BytesPerSpelling = 200;

    // Among numbers, a cell that is not one is a NaN that carries the cell's code.
    private const long CodedNaN = 0x7FF8_0000_0000_0000;

    // No text starts with these bytes, so they keep typed cells apart from each other and from text.
    private const byte LabelMark = 0,
        NumberMark = 1;

    private SpellingTable spellings = new();
    private Chunks<byte> narrow = new(source);
    private Chunks<ushort> wide = new(source);
    private Chunks<double> numbers = new(source);
    private Chunks<Spelling> numberSpellings = new(source);
    private long cellBytes;

    public enum Storage : byte
    {
        Narrow,
        Wide,
        Numbers,

        /// <summary>Too many distinct values to be categories, and not numbers. Nothing more is kept.</summary>
        Overflowed,

        /// <summary>In <see cref="ColumnReader.Times"/>. No spelling is kept, so every cell is new.</summary>
        Times,
    }

    public Storage Kind { get; private set; } = role == Role.Time ? Storage.Times : Storage.Narrow;

    /// <summary>The cells, if it is a column of times.</summary>
    public TimeCells? Times { get; } = role == Role.Time ? new TimeCells(source, format) : null;

    /// <summary>The bytes that a cell takes.</summary>
    public int EncodedSize =>
        Kind switch
        {
            Storage.Narrow => sizeof(byte),
            Storage.Wide => sizeof(ushort),
            Storage.Numbers => sizeof(double) + sizeof(Spelling),
            Storage.Times => TimeCells.EncodedSize,
            _ => 0,
        };

    public CellEncoder Encoder => new(this, spellings, source.Markers);

    public List<Cell> Cells { get; } = [];

    /// <summary>Every spelling that a number in the column had.</summary>
    public Spelling Spellings { get; private set; }

    /// <summary>Whether the source itself says that some cell is a number.</summary>
    public bool HasTypedNumbers { get; private set; }

    /// <summary>Typed strings are labels, unless they stand among numbers or the user has said that they hold numbers.</summary>
    public bool TakesLabelsAsText =>
        HasTypedNumbers || role == Role.Continuous || (source.Options.DecimalSeparator is not null && Spellings != Spelling.Plain);

    /// <summary>The currency and percent signs that came with its numbers.</summary>
    public string Units { get; private set; } = "";

    /// <summary>The first number like 1,234 or 1.234.</summary>
    public (string Text, long Place)? Ambiguous { get; private set; }

    /// <summary>Adds a cell whose bytes have been seen before, or a plain number. False if it needs <see cref="AddNew"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryAdd(ReadOnlySpan<byte> raw, int readable)
    {
        if (Kind != Storage.Narrow)
        {
            return TryAddBeyondNarrow(raw);
        }

        int code = spellings.Find(raw, readable);
        if (code >= 0)
        {
            narrow.Add((byte)code);
        }

        return code >= 0;
    }

    /// <summary>Adds what a <see cref="CellEncoder"/> wrote under the present <see cref="Kind"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddEncoded(ReadOnlySpan<byte> encoded, int count)
    {
        encoded = encoded[..(count * EncodedSize)];
        Times?.AddEncoded(encoded);
        narrow.AddRange(Kind == Storage.Narrow ? encoded : []);
        wide.AddRange(Kind == Storage.Wide ? MemoryMarshal.Cast<byte, ushort>(encoded) : []);
        for (int at = 0; Kind == Storage.Numbers && at < encoded.Length; at += EncodedSize)
        {
            numbers.Add(MemoryMarshal.Read<double>(encoded[at..]));
            numberSpellings.Add((Spelling)encoded[at + sizeof(double)]);
        }
    }

    /// <param name="raw">The cell as the file has it.</param>
    /// <param name="value">The same without its quoting.</param>
    /// <param name="quoted">Whether it had quotes.</param>
    public void AddNew(ReadOnlySpan<byte> raw, ReadOnlySpan<byte> value, bool quoted)
    {
        if (Times is not null)
        {
            Times.Add(source.Clean(value));
            return;
        }

        WidenIfFull();
        if (Kind == Storage.Numbers && Number.TryParseSimple(value, out Number simple))
        {
            AddNumber(simple, value);
            return;
        }

        string text = source.Clean(value);
        Add(new Cell(text, source.Markers.IsMissing(text, quoted), quoted, Number.Parse(text), source.Place), raw, value);
    }

    public void Add(string text, bool quoted = false)
    {
        // The zero byte keeps a quoted spelling apart from the same text without quotes.
        Span<byte> raw = text.Length < 100 ? stackalloc byte[304] : new byte[Encoding.UTF8.GetMaxByteCount(text.Length) + 1];
        int length = Encoding.UTF8.GetBytes(text, raw);
        raw = raw[..(length + (quoted ? 1 : 0))];
        if (!TryAdd(raw, raw.Length))
        {
            AddNew(raw, raw[..length], quoted);
        }
    }

    /// <summary>Adds a string of a typed source. Only an empty one, or one that the user lists, is a gap.</summary>
    public void AddLabel(string text)
    {
        if (Times is not null)
        {
            Times.Add(TableSource.Tidy(text));
            return;
        }

        Span<byte> key = text.Length < 100 ? stackalloc byte[304] : new byte[Encoding.UTF8.GetMaxByteCount(text.Length) + 1];
        key[0] = LabelMark;
        key = key[..(1 + Encoding.UTF8.GetBytes(text, key[1..]))];
        if (!TryAdd(key, key.Length))
        {
            source.CheckLength(key.Length - 1);
            WidenIfFull();
            Add(
                new Cell(text, source.Markers.IsMissing(text, true), true, Number.Parse(text), source.Place) { IsLabel = true },
                key,
                key[1..]
            );
        }
    }

    /// <summary>Adds a finite number of a typed source.</summary>
    /// <param name="value">The number.</param>
    /// <param name="text">Its label if it turns out to be a level; null for the shortest that reads back the same.</param>
    public void AddNumber(double value, string? text = null)
    {
        if (Times is not null)
        {
            Times.Add(value);
            return;
        }

        HasTypedNumbers = true;
        Number number = new(value + 0.0, Spelling.Plain);
        Span<byte> key = stackalloc byte[1 + sizeof(double)];
        key[0] = NumberMark;
        BitConverter.TryWriteBytes(key[1..], number.Value);
        if (Kind == Storage.Numbers)
        {
            AddNumber(number, default);
        }
        else if (!TryAdd(key, key.Length))
        {
            WidenIfFull();
            Add(
                new Cell(
                    text ?? value.ToString(CultureInfo.InvariantCulture),
                    source.Markers.IsMissing(value),
                    false,
                    number,
                    source.Place
                ),
                key,
                default
            );
        }
    }

    /// <summary>Settles what the typed strings are, once the whole column has been seen.</summary>
    public void SettleLabels()
    {
        for (int code = 0; code < Cells.Count; code++)
        {
            Cell cell = Cells[code];
            Cells[code] =
                !cell.IsLabel ? cell
                : TakesLabelsAsText ? cell with { IsLabel = false, IsMissing = cell.IsMissing || source.Markers.IsQuotedMarker(cell.Text) }
                : cell with { Number = null };
        }
    }

    /// <summary>Makes each row as many rows as its count says.</summary>
    public void Repeat(int[] counts)
    {
        narrow.Repeat(counts);
        wide.Repeat(counts);
        numbers.Repeat(counts);
        numberSpellings.Repeat(counts);
    }

    /// <summary>What number storage holds for a code.</summary>
    public Number NumberOf(int code) =>
        Cells[code] is { IsMissing: false, Number: { } number }
            ? number
            : new Number(BitConverter.Int64BitsToDouble(CodedNaN + code), Spelling.Plain);

    /// <summary>Whether no two rows are the same, as far as the storage can tell.</summary>
    public bool IsAllDistinct(int rows) =>
        Kind switch
        {
            Storage.Numbers => numbers.Pieces().SelectMany(piece => piece).Distinct().Count() == rows,
            Storage.Overflowed => true,
            _ => Cells.Count == rows,
        };

    /// <summary>The spelling of each row's number.</summary>
    public Spelling[] SpellingOfEachRow() =>
        Kind switch
        {
            Storage.Narrow => [.. narrow.Pieces().SelectMany(piece => piece).Select(code => NumberOf(code).Spelling)],
            Storage.Wide => [.. wide.Pieces().SelectMany(piece => piece).Select(code => NumberOf(code).Spelling)],
            _ => [.. numberSpellings.Pieces().SelectMany(piece => piece)],
        };

    /// <summary>The code of each row, an index into <see cref="Cells"/>. Only for narrow and wide storage.</summary>
    public DiscreteColumn TakeCodes() =>
        Kind == Storage.Narrow ? new(narrow.DrainToArray(), Cells.Count) : new(wide.DrainToArray(), Cells.Count);

    /// <summary>The values of number storage. A cell that is no number is NaN.</summary>
    public double[] TakeNumbers(Spelling thousands)
    {
        double[] values = numbers.DrainToArray();
        Spelling[] spelled = numberSpellings.DrainToArray();
        for (int row = 0; row < values.Length; row++)
        {
            values[row] = double.IsNaN(values[row]) ? double.NaN : new Number(values[row], spelled[row]).Resolve(thousands);
        }

        return values;
    }

    /// <summary>The same column as categories, when one that began with numbers turns out to be codes.</summary>
    public ColumnReader AsCategories(Spelling thousands)
    {
        ColumnReader categories = new(source, Role.Categorical);
        Spelling[] spelled = numberSpellings.DrainToArray();
        foreach ((int row, double value) in numbers.DrainToArray().Index())
        {
            Cell? cell = double.IsNaN(value) ? Cells[(int)BitConverter.DoubleToInt64Bits(value)] : null;
            if (cell is null)
            {
                categories.AddNumber(new Number(value, spelled[row]).Resolve(thousands));
            }
            else
            {
                categories.Add(cell.IsMissing ? "" : cell.Text, cell.IsQuoted);
            }
        }

        return categories;
    }

    private void Add(Cell cell, ReadOnlySpan<byte> key, ReadOnlySpan<byte> text)
    {
        if (cell is { IsMissing: false, Number.Unit: not '\0' and char unit } && !Units.Contains(unit))
        {
            Units += unit;
        }

        if (Kind == Storage.Numbers && cell is { IsMissing: false, Number: { } number })
        {
            AddNumber(number, text);
            return;
        }

        if (Cells.Count == MaxSpellings)
        {
            Overflow();
            return;
        }

        Note(cell is { IsMissing: false, Number: { } known } ? known.Spelling : Spelling.Plain, text);
        cellBytes += BytesPerSpelling + (3 * key.Length);
        source.Charge(BytesPerSpelling + (3 * key.Length));
        spellings.Add(key, Cells.Count);
        Cells.Add(cell);
        AddCode(Cells.Count - 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryAddBeyondNarrow(ReadOnlySpan<byte> raw)
    {
        if (Kind == Storage.Numbers && Number.TryParseSimple(raw, out Number number))
        {
            AddNumber(number, raw);
            return true;
        }

        int code = Kind == Storage.Overflowed ? 0 : spellings.Find(raw, raw.Length);
        if (code >= 0)
        {
            AddCode(code);
        }

        return code >= 0;
    }

    private void AddCode(int code)
    {
        switch (Kind)
        {
            case Storage.Narrow:
                narrow.Add((byte)code);
                break;
            case Storage.Wide:
                wide.Add((ushort)code);
                break;
            case Storage.Numbers:
                Number number = NumberOf(code);
                numbers.Add(number.Value);
                numberSpellings.Add(number.Spelling);
                break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddNumber(Number number, ReadOnlySpan<byte> text)
    {
        if (source.Markers.IsMissing(number.Value))
        {
            Add("");
            return;
        }

        Note(number.Spelling, text);
        numbers.Add(number.Value);
        numberSpellings.Add(number.Spelling);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Note(Spelling spelling, ReadOnlySpan<byte> text)
    {
        if ((Spellings & spelling) != spelling)
        {
            Spellings |= spelling;
            Ambiguous ??= spelling >= Spelling.PointOrThousands ? (source.Clean(text), source.Place) : null;
        }
    }

    private void WidenIfFull()
    {
        if (Kind != Storage.Narrow || Cells.Count < DiscreteColumn.MaxNarrowCodes - 1)
        {
            return;
        }

        int words = Cells.Count(cell => !cell.IsMissing && (cell.Number is null || (cell.IsLabel && !TakesLabelsAsText)));
        bool mayBeNumbers = role is not (Role.Categorical or Role.BlankAsLevel or Role.Count);
        Kind = mayBeNumbers && words <= ColumnJudge.MaxStrayWords ? Storage.Numbers : Storage.Wide;
        foreach (byte code in narrow.DrainToArray())
        {
            AddCode(code);
        }
    }

    private void Overflow()
    {
        wide.Clear();
        numbers.Clear();
        numberSpellings.Clear();
        source.Charge(-cellBytes);
        Kind = Storage.Overflowed;
        spellings = new SpellingTable();
        Cells.Clear();
    }
}
