using System.Runtime.ExceptionServices;

namespace FastBns.Formats.Files;

/// <summary>A stretch of a text. It ends with a line feed unless it has none.</summary>
/// <param name="Buffer">Its bytes, between two line feeds that are not part of the text.</param>
/// <param name="Offset">Where in the text it starts.</param>
/// <param name="Length">Its size.</param>
internal sealed record TextBlock(byte[] Buffer, long Offset, int Length)
{
    public long End => Offset + Length;

    public bool EndsLine => Buffer[Length] == '\n';

    /// <summary>With the line feed before it, so that no parser takes its start for a byte order mark, and the one after it.</summary>
    public ReadOnlyMemory<byte> Framed => Buffer.AsMemory(0, Length + 2);
}

/// <summary>
/// Cuts a stream into blocks of whole lines, and keeps them until they are dropped. If the stream fails, so does the first
/// reader to reach that place, however far ahead the blocks were loaded.
/// </summary>
internal sealed class TextBlocks(Stream text, int blockBytes)
{
    // A read that fails loses its bytes.
    private const int BytesPerRead = 1 << 16;

    private readonly List<TextBlock> kept = [];
    private readonly Stack<byte[]> spare = [];
    private byte[] unfinishedLine = [];
    private ExceptionDispatchInfo? failure;
    private long loaded;
    private bool hasEnded;

    public int BlockBytes => blockBytes;

    public IReadOnlyList<TextBlock> Kept => kept;

    /// <summary>Loads blocks until so many are kept, or the text ends.</summary>
    public void Load(int count)
    {
        while (kept.Count < count && !hasEnded)
        {
            byte[] buffer = spare.Count > 0 ? spare.Pop() : GC.AllocateUninitializedArray<byte>(blockBytes + 2);
            Span<byte> bytes = Fill(buffer.AsSpan(1, blockBytes));
            int length = !hasEnded && bytes.LastIndexOf((byte)'\n') is >= 0 and int last ? last + 1 : bytes.Length;
            unfinishedLine = bytes[length..].ToArray();
            if (length > 0)
            {
                buffer[0] = buffer[length + 1] = (byte)'\n';
                kept.Add(new TextBlock(buffer, loaded, length));
                loaded += length;
            }
        }
    }

    /// <summary>Drops the blocks that end at or before the offset, and returns where the first of the rest starts.</summary>
    public long DropUpTo(long offset)
    {
        for (; kept.Count > 0 && kept[0].End <= offset; kept.RemoveAt(0))
        {
            spare.Push(kept[0].Buffer);
        }

        return kept.Count > 0 ? kept[0].Offset : loaded;
    }

    /// <summary>The text from an offset that has not been dropped.</summary>
    public Stream OpenAt(long offset) => new Reader(this, offset);

    private Span<byte> Fill(Span<byte> bytes)
    {
        unfinishedLine.CopyTo(bytes);
        int length = unfinishedLine.Length;
        try
        {
            while (length < bytes.Length && !hasEnded)
            {
                int count = text.Read(bytes.Slice(length, Math.Min(BytesPerRead, bytes.Length - length)));
                (length, hasEnded) = (length + count, count == 0);
            }
        }
        catch (Exception exception)
        {
            (failure, hasEnded) = (ExceptionDispatchInfo.Capture(exception), true);
        }

        return bytes[..length];
    }

    private int Read(long offset, Span<byte> buffer)
    {
        Load(offset == loaded ? kept.Count + 1 : 0);
        if (kept.Find(block => block.End > offset) is not { } block)
        {
            failure?.Throw();
            return 0;
        }

        int count = (int)Math.Min(buffer.Length, block.End - offset);
        block.Buffer.AsSpan(1 + (int)(offset - block.Offset), count).CopyTo(buffer);
        return count;
    }

    private sealed class Reader(TextBlocks blocks, long offset) : ForwardStream
    {
        public override int Read(Span<byte> buffer)
        {
            int count = blocks.Read(offset, buffer);
            offset += count;
            return count;
        }
    }
}
