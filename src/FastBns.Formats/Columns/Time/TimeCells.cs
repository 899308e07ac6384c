using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Unicode;
using FastBns.Data;

namespace FastBns.Formats.Columns;

/// <summary>Collects a column of times. Nearly all its cells differ, so each is parsed as it comes and its text is not kept.</summary>
internal sealed class TimeCells(TableSource source, TimeFormat? format)
{
    private Chunks<WrittenTime> cells = new(source);

    public static int EncodedSize => Unsafe.SizeOf<WrittenTime>();

    /// <summary>The order of dates that the file's kind or header gives.</summary>
    public DateOrder? DeclaredOrder { get; set; }

    /// <summary>The first cell that is no time.</summary>
    public (string Text, long Place)? Unreadable { get; private set; }

    public void Add(string text)
    {
        WrittenTime time = Parse(text);
        if (time.Shape == TimeShape.Unreadable)
        {
            Unreadable ??= (text, source.Place);
        }

        cells.Add(time);
    }

    /// <summary>Adds a number of a typed source, which only a format such as yyMMdd needs as text.</summary>
    public void Add(double number)
    {
        WrittenTime time = format?.Parse(TypedCells.TextOf(number)) ?? default;
        cells.Add(time.Shape > TimeShape.Number ? time : new WrittenTime(TimeShape.Number, number));
    }

    /// <summary>As <see cref="CellEncoder.Encode"/>: it changes nothing, and stops before a cell that is no time.</summary>
    public int Encode(ColumnText text, int rows, Span<byte> encoded)
    {
        for (int row = 0; row < rows; row++)
        {
            ReadOnlySpan<byte> raw = text[row].Trim(" \t"u8);
            raw = raw is [(byte)'"', .., (byte)'"'] ? raw[1..^1] : raw;
            bool isPlain = Utf8.IsValid(raw) && !raw.ContainsAny((byte)'"', (byte)0);
            WrittenTime time = isPlain ? Parse(TableSource.Clean(Encoding.UTF8.GetString(raw))) : default;
            if (time.Shape == TimeShape.Unreadable)
            {
                return row;
            }

            MemoryMarshal.Write(encoded[(row * EncodedSize)..], time);
        }

        return rows;
    }

    public void AddEncoded(ReadOnlySpan<byte> encoded)
    {
        for (int at = 0; at < encoded.Length; at += EncodedSize)
        {
            cells.Add(MemoryMarshal.Read<WrittenTime>(encoded[at..]));
        }
    }

    public WrittenTime[] Take() => cells.DrainToArray();

    private WrittenTime Parse(string text) => format?.Parse(text) ?? TimeText.Parse(text);
}
