using System.Text;
using FastBns.Data;

namespace FastBns.Formats.Files;

/// <summary>A file opened for reading, unpacked if it is gzip, with errors that name it.</summary>
internal sealed class InputFile : IDisposable
{
    /// <summary>For formats that are read whole.</summary>
    private const int MaxWholeBytes = 512 << 20;

    // Such a file is held as its bytes, and beside them as a larger buffer or as two bytes a character.
    private const int MemoryPerByte = 3;

    private const string MemoryCure = "Check that it is the right file, or give the process more memory.";

    private readonly CheckedGzipStream? gzip;
    private long chargedBytes;

    private InputFile(string path, Stream raw, ReadLimits limits)
    {
        Path = path;
        Raw = raw;
        Limits = limits;
        Content = new PeekableStream(raw);
        if (Content.Peek(2).Span is [0x1F, 0x8B])
        {
            Content = new PeekableStream(gzip = new CheckedGzipStream(Content));
        }
    }

    public string Path { get; }

    public Stream Raw { get; }

    public PeekableStream Content { get; }

    public ReadLimits Limits { get; }

    /// <summary>The file's name without its extensions.</summary>
    public string Name =>
        System.IO.Path.GetFileNameWithoutExtension(Path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? Path[..^3] : Path);

    public double ShareRead => Raw.CanSeek && Raw.Length > 0 ? (double)Raw.Position / Raw.Length : 0;

    public static T Read<T>(string path, Func<InputFile, T> read, ReadLimits? limits = null)
    {
        limits ??= new ReadLimits();
        try
        {
            // A spreadsheet program may still have the file open.
            using FileStream raw = new(
                path,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete,
                0,
                FileOptions.SequentialScan
            );
            using InputFile file = new(path, raw, limits);
            return read(file);
        }
        catch (Exception exception) when (exception is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new BnException("FileNotFound", $"Cannot find '{path}'. Check the name and the folder.", exception);
        }
        catch (InvalidDataException exception)
        {
            throw new BnException("DamagedFile", $"'{path}' is cut short or damaged. Copy or pack it again.", exception);
        }
        catch (DecoderFallbackException exception)
        {
            throw new BnException(
                "WrongEncoding",
                $"'{path}' has bytes that are not text in its encoding. Name the right one with -Encoding.",
                exception
            );
        }
        catch (OutOfMemoryException exception)
        {
            throw new BnException(
                "TooLarge",
                $"'{path}' does not fit in what is left of the {Wording.Number(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >> 20)} MB "
                    + "that this process may use. Free some memory, or give the process more.",
                exception
            );
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            string cause = Directory.Exists(path) ? "It is a folder. Name a file in it." : exception.Message;
            throw new BnException("CannotRead", $"Cannot read '{path}'. {cause}", exception);
        }
    }

    /// <summary>A text that stands in for a file.</summary>
    public static InputFile OfText(string name, string text) => new(name, new MemoryStream(Encoding.UTF8.GetBytes(text)), new ReadLimits());

    public BnException Error(string id, string problem, long line = 0, Exception? cause = null) =>
        new(id, $"'{Path}'{(line > 0 ? $", line {line}" : "")}: {problem}", cause);

    /// <summary>Counts memory that a reader is about to take. Every reader's loop passes here, so this is also where it stops.</summary>
    /// <param name="bytes">An estimate.</param>
    /// <param name="line">The place in the file.</param>
    /// <param name="what">What needs the memory, if it is more than the file's text shows.</param>
    public void Charge(long bytes, long line, string what = "what it holds")
    {
        Limits.Cancellation.ThrowIfCancellationRequested();
        chargedBytes += bytes;
        if (chargedBytes > Limits.MaxBytes)
        {
            throw Error("TooLarge", $"{what} would need more than {MemoryLimit.Describe(Limits.MaxBytes)}. {MemoryCure}", line);
        }
    }

    /// <summary>The start of the file as text, enough to tell its format by. It is exact only for ASCII.</summary>
    public string PeekText(int bytes = 1 << 16)
    {
        ReadOnlySpan<byte> head = Content.Peek(bytes).Span.TrimStart((ReadOnlySpan<byte>)[0xEF, 0xBB, 0xBF, 0xFE, 0xFF, 0]);
        return Encoding.Latin1.GetString(head).Replace("\0", "", StringComparison.Ordinal).TrimStart();
    }

    public string ReadAllText(Encoding? stated = null)
    {
        MemoryStream bytes = ReadAll(TextEncodings.Open(this, stated));
        Charge(sizeof(char) * bytes.Length, 0);
        return TextEncodings.Decode(bytes.GetBuffer().AsSpan(0, (int)bytes.Length), out _).TrimStart('\uFEFF');
    }

    /// <summary>The content from its start, for readers that jump about.</summary>
    public Stream OpenSeekable()
    {
        if (gzip is not null || !Raw.CanSeek)
        {
            return ReadAll(Content);
        }

        Raw.Position = 0;
        return Raw;
    }

    public void Dispose() => gzip?.Dispose();

    private MemoryStream ReadAll(Stream source)
    {
        bool isLengthKnown = gzip is null && Raw.CanSeek && source == Content;
        long length = isLengthKnown ? Raw.Length : 0;
        CheckWholeLength(length);
        MemoryStream all = new((int)length);
        byte[] buffer = new byte[1 << 16];
        for (int count; (count = source.Read(buffer)) > 0; all.Write(buffer, 0, count))
        {
            Limits.Cancellation.ThrowIfCancellationRequested();
            CheckWholeLength(all.Length + count);
        }

        all.Position = 0;
        return all;
    }

    private void CheckWholeLength(long length)
    {
        long limit = Math.Min(MaxWholeBytes, Limits.MaxBytes / MemoryPerByte);
        if (length <= limit)
        {
            return;
        }

        string reason =
            limit == MaxWholeBytes
                ? "the limit for this kind of file. Check that it is the right one."
                : $"the most that can be read in {MemoryLimit.Describe(Limits.MaxBytes)}. {MemoryCure}";
        throw Error("TooLarge", $"it {(gzip is null ? "holds" : "unpacks to")} more than {Wording.Number(limit >> 20)} MB, {reason}");
    }
}
