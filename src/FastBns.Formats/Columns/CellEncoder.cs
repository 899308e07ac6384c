using System.Runtime.CompilerServices;
using FastBns.Data;

namespace FastBns.Formats.Columns;

/// <summary>Writes what <see cref="ColumnReader.TryAdd"/> would add. It changes nothing in the column, so threads may share one.</summary>
internal readonly struct CellEncoder(ColumnReader column, SpellingTable spellings, MissingMarkers markers)
{
    /// <summary>Returns how many cells come before the first that is new to the column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Encode(ColumnText text, int rows, Span<byte> encoded)
    {
        int row = 0;
        if (column.Kind == ColumnReader.Storage.Narrow)
        {
            while ((row = spellings.FindQuickly(text, row, encoded[..rows])) < rows && spellings.Find(text[row], 0) is >= 0 and int code)
            {
                encoded[row++] = (byte)code;
            }

            return row;
        }

        if (column.Times is { } times)
        {
            return times.Encode(text, rows, encoded);
        }

        int size = column.EncodedSize;
        while (row < rows && (size == 0 || TryEncode(text[row], encoded[(row * size)..])))
        {
            row++;
        }

        return row;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryEncode(ReadOnlySpan<byte> raw, Span<byte> encoded)
    {
        Number number = default;
        bool isSimple = column.Kind == ColumnReader.Storage.Numbers && Number.TryParseSimple(raw, out number);
        if (!isSimple || markers.IsMissing(number.Value))
        {
            int code = isSimple ? spellings.Find([], 0) : spellings.Find(raw, raw.Length);
            if (code < 0 || column.Kind == ColumnReader.Storage.Wide)
            {
                return code >= 0 && BitConverter.TryWriteBytes(encoded, (ushort)code);
            }

            number = column.NumberOf(code);
        }

        encoded[sizeof(double)] = (byte)number.Spelling;
        return (column.Spellings & number.Spelling) == number.Spelling && BitConverter.TryWriteBytes(encoded, number.Value);
    }
}
