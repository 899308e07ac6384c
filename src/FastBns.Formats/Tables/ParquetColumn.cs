using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Text.Unicode;
using FastBns.Data;
using FastBns.Formats.Columns;
using ParquetSharp;
using ColumnReader = FastBns.Formats.Columns.ColumnReader;

namespace FastBns.Formats.Tables;

/// <summary>Turns one column's stored values into what its logical type says they mean.</summary>
internal sealed class ParquetColumn(ColumnDescriptor descriptor, int rows, ColumnReader column, TableSource source)
{
    private const int BatchRows = 4096;
    private const long NanosPerTick = 100;
    private const int JulianDayOfEpoch = 2_440_588;

    private readonly LogicalType type = descriptor.LogicalType;

    public static void Copy(RowGroupReader group, int leaf, int rows, ColumnReader column, TableSource source)
    {
        ColumnDescriptor descriptor = group.MetaData.Schema.Column(leaf);
        try
        {
            // A page is unpacked whole, so its size is charged before it is read.
            using ColumnChunkMetaData chunk = group.MetaData.GetColumnChunkMetaData(leaf);
            source.Charge(chunk.TotalUncompressedSize);
            using ParquetSharp.ColumnReader reader = group.Column(leaf);
            new ParquetColumn(descriptor, rows, column, source).Copy(reader);
            source.Charge(-chunk.TotalUncompressedSize);
        }
        catch (Exception exception) when (exception is not (BnException or OperationCanceledException or OutOfMemoryException))
        {
            throw source.Error(
                exception is ParquetException or EndOfStreamException ? "DamagedFile" : "UnsupportedColumn",
                $"{Wording.Quote(descriptor.Name)} cannot be read ({ParquetLibrary.MessageOf(exception)}). Leave it out with -ExcludeColumn, or write the file again."
            );
        }
    }

    private static byte[] BytesAt(nint start, int length)
    {
        byte[] bytes = new byte[length];
        if (length > 0)
        {
            Marshal.Copy(start, bytes, 0, length);
        }

        return bytes;
    }

    /// <summary>A DateTime stops at 100 ns and at the year 9999, so finer digits are added as text, and other years are refused.</summary>
    private static string TimeOf(Int128 nanos, bool hasDate)
    {
        (Int128 ticks, Int128 rest) = Int128.DivRem(nanos + ((Int128)DateTime.UnixEpoch.Ticks * NanosPerTick), NanosPerTick);
        DateTime time = ticks >= 0 && ticks <= DateTime.MaxValue.Ticks
            ? new DateTime((long)ticks)
            : throw new NotSupportedException("a time is outside the years 1 to 9999");
        string format = (hasDate ? "yyyy-MM-dd " : "") + (rest == 0 ? "HH:mm:ss.FFFFFFF" : $"HH:mm:ss.fffffff{(int)rest:00}");
        return hasDate && rest == 0 ? TypedCells.TextOf(time) : time.ToString(format, CultureInfo.InvariantCulture);
    }

    /// <summary>The file's own zone would need the machine's table of zones, and so could give other labels elsewhere.</summary>
    private static string InstantOf(Int128 nanos)
    {
        string time = TimeOf(nanos, hasDate: true);
        return time.Contains(':') ? $"{time} UTC" : $"{time} 00:00:00 UTC";
    }

    private static long NanosIn(TimeUnit unit) =>
        unit switch
        {
            TimeUnit.Millis => 1_000_000,
            TimeUnit.Micros => 1000,
            _ => 1,
        };

    private void Copy(ParquetSharp.ColumnReader reader)
    {
        int length = descriptor.TypeLength;
        Action copy = reader switch
        {
            ColumnReader<bool> booleans => () => Copy(booleans, value => value),
            ColumnReader<int> whole => () => Copy(whole, value => WholeOf(value, (uint)value)),
            ColumnReader<long> whole => () => Copy(whole, value => WholeOf(value, (ulong)value)),
            ColumnReader<float> numbers => () => Copy(numbers, value => value),
            ColumnReader<double> numbers => () => Copy(numbers, value => value),
            ColumnReader<Int96> times => () => Copy(times, LegacyTimeOf),
            ColumnReader<ByteArray> arrays => () => Copy(arrays, value => MeaningOf(BytesAt(value.Pointer, value.Length))),
            _ => () => Copy((ColumnReader<FixedLenByteArray>)reader, value => MeaningOf(BytesAt(value.Pointer, length))),
        };
        copy();
    }

    private void Copy<T>(ColumnReader<T> reader, Func<T, object> meaningOf)
        where T : unmanaged
    {
        short[] levels = new short[BatchRows];
        T[] values = new T[BatchRows];
        bool hasNulls = descriptor.MaxDefinitionLevel > 0;
        for (int left = rows; left > 0;)
        {
            source.Options.Cancellation.ThrowIfCancellationRequested();
            int count = reader.HasNext
                ? (int)reader.ReadBatch(Math.Min(left, BatchRows), levels, null, values, out _)
                : throw new EndOfStreamException("it has fewer values than the table has rows");

            // The values leave out the nulls; the definition levels say where those were.
            for (int row = 0, next = 0; row < count; row++)
            {
                source.Place++;
                column.AddTyped(hasNulls && levels[row] == 0 ? null : meaningOf(values[next++]));
            }

            left -= count > 0 ? count : throw new EndOfStreamException("a page is empty");
        }
    }

    private object WholeOf(long signed, ulong unsigned) =>
        type switch
        {
            IntLogicalType { IsSigned: false } => unsigned,
            DecimalLogicalType scaled => DecimalOf(signed, scaled.Scale),
            DateLogicalType => TimeOf((Int128)signed * TimeSpan.TicksPerDay * NanosPerTick, hasDate: true),
            TimestampLogicalType { IsAdjustedToUtc: true } instant => InstantOf((Int128)signed * NanosIn(instant.TimeUnit)),
            TimestampLogicalType stamp => TimeOf((Int128)signed * NanosIn(stamp.TimeUnit), hasDate: true),
            TimeLogicalType time => TimeOf((Int128)signed * NanosIn(time.TimeUnit), hasDate: false),
            _ => signed,
        };

    private object LegacyTimeOf(Int96 value) =>
        TimeOf(
            ((((Int128)value.C - JulianDayOfEpoch) * TimeSpan.TicksPerDay) * NanosPerTick) + (((long)value.B << 32) | (uint)value.A),
            true
        );

    private static object DecimalOf(BigInteger unscaled, int scale) =>
        scale == 0 ? unscaled : double.Parse(FormattableString.Invariant($"{unscaled}e-{scale}"), CultureInfo.InvariantCulture);

    private object MeaningOf(byte[] bytes) =>
        type switch
        {
            DecimalLogicalType scaled => DecimalOf(new BigInteger(bytes, isBigEndian: true), scaled.Scale),
            Float16LogicalType => (double)BitConverter.ToHalf(bytes),
            UuidLogicalType => new Guid(bytes, bigEndian: true),
            IntervalLogicalType => bytes,
            _ => Utf8.IsValid(bytes) ? System.Text.Encoding.UTF8.GetString(bytes) : bytes,
        };
}
