namespace FastBns.Formats.Files;

/// <summary>A stream that can only be read, front to back.</summary>
internal abstract class ForwardStream : Stream
{
    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public abstract override int Read(Span<byte> buffer);

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override void Flush() { }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}

/// <summary>One stream and then another. It owns neither.</summary>
internal sealed class JoinedStream(Stream first, Stream second) : ForwardStream
{
    public override int Read(Span<byte> buffer) => first.Read(buffer) is > 0 and int count ? count : second.Read(buffer);
}

/// <summary>Lets a reader look at the start of a stream and then read all of it.</summary>
internal sealed class PeekableStream(Stream inner) : ForwardStream
{
    private byte[] head = [];
    private int length;
    private int position;

    /// <summary>The first <paramref name="count"/> bytes, or all if there are fewer. Call it before reading.</summary>
    public ReadOnlyMemory<byte> Peek(int count)
    {
        if (count > head.Length)
        {
            Array.Resize(ref head, count);
            length += inner.ReadAtLeast(head.AsSpan(length), count - length, throwOnEndOfStream: false);
        }

        return head.AsMemory(0, Math.Min(count, length));
    }

    public override int Read(Span<byte> buffer)
    {
        if (position == length)
        {
            return inner.Read(buffer);
        }

        int count = Math.Min(buffer.Length, length - position);
        head.AsSpan(position, count).CopyTo(buffer);
        position += count;
        return count;
    }
}
