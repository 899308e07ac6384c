using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CsvHelper;

namespace FastBns.Formats.Tables;

/// <summary>Where the raw fields of a parsed record start. Asking the parser for each costs more than parsing them did.</summary>
internal static class FieldStarts
{
    private const int BytesPerStep = 64;

    /// <summary>False unless the fields fill the record, with a delimiter between each two.</summary>
    /// <param name="reader">At the record.</param>
    /// <param name="text">What it reads.</param>
    /// <param name="first">Where the record starts in that.</param>
    /// <param name="delimiter">Its delimiter.</param>
    /// <param name="starts">Receives each field's start, and that of one more after the last.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryFind(CsvReader reader, byte[] text, int first, char delimiter, Span<int> starts)
    {
        int end = first + reader.RawRecord.Length;
        (starts[0], starts[^1]) = (first, end + 1);

        // With no delimiter to spare, none is inside quotes.
        if (end + BytesPerStep <= text.Length && ListAfterEach(text, first, end, (byte)delimiter, starts[1..^1]))
        {
            return true;
        }

        for (int field = 1; field < starts.Length; field++)
        {
            starts[field] = starts[field - 1] + reader.GetRawSpan(field - 1).Length + 1;
        }

        return starts[^1] == end + 1;
    }

    /// <summary>False unless there are just as many delimiters as places.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static bool ListAfterEach(byte[] text, int start, int end, byte delimiter, Span<int> places)
    {
        int count = 0;
        for (Vector256<byte> wanted = Vector256.Create(delimiter); start < end; start += BytesPerStep)
        {
            ulong low = Vector256.Equals(Vector256.Create(text, start), wanted).ExtractMostSignificantBits(),
                high = Vector256.Equals(Vector256.Create(text, start + Vector256<byte>.Count), wanted).ExtractMostSignificantBits(),
                inRecord = ulong.MaxValue >> Math.Max(0, start + BytesPerStep - end);
            for (ulong bits = (low | (high << Vector256<byte>.Count)) & inRecord; bits != 0; bits &= bits - 1)
            {
                if ((uint)count >= (uint)places.Length)
                {
                    return false;
                }

                places[count++] = start + 1 + BitOperations.TrailingZeroCount(bits);
            }
        }

        return count == places.Length;
    }
}
