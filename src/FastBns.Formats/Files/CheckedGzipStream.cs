using System.IO.Compression;

namespace FastBns.Formats.Files;

/// <summary>
/// Unpacks gzip, and fails if the input was cut short, which <see cref="GZipStream"/> takes for a normal end.
/// A further gzip member is put after the input: its text comes out only if everything before it was whole.
/// </summary>
internal sealed class CheckedGzipStream : ForwardStream
{
    private readonly GZipStream unpacked;
    private readonly byte[] buffer = new byte[1 << 16];
    private int start;
    private int end;

    public CheckedGzipStream(Stream packed)
    {
        MemoryStream seal = new();
        using (GZipStream packer = new(seal, CompressionLevel.NoCompression, leaveOpen: true))
        {
            packer.Write(Seal);
        }

        seal.Position = 0;
        unpacked = new GZipStream(new JoinedStream(packed, seal), CompressionMode.Decompress);
    }

    private static ReadOnlySpan<byte> Seal => "\0end of gzip\0"u8;

    // The seal's own header comes out as text when the cut is within stored data, so that much is held back too.
    private static int HeldBack => Seal.Length + 32;

    public override int Read(Span<byte> destination)
    {
        int held = HeldBack;
        if (end - start <= held)
        {
            buffer.AsSpan(start..end).CopyTo(buffer);
            (start, end) = (0, end - start);
            end += unpacked.ReadAtLeast(buffer.AsSpan(end), buffer.Length - end, throwOnEndOfStream: false);
        }

        if (end < buffer.Length)
        {
            held = buffer.AsSpan(start..end).EndsWith(Seal) ? Seal.Length : throw new InvalidDataException("The gzip data ends early.");
        }

        int count = Math.Min(destination.Length, end - start - held);
        buffer.AsSpan(start, count).CopyTo(destination);
        start += count;
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        unpacked.Dispose();
        base.Dispose(disposing);
    }
}
