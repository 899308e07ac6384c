using System.Text;
using FastBns.Data;

namespace FastBns.Formats.Files;

/// <summary>A file opened for reading, unpacked if it is gzip, with errors that name it.</summary>
internal sealed class InputFile : IDisposable
{
    /// <summary>For formats that are read whole.</summary>
    public const int MaxTextBytes = 512 << 20;

    private readonly CheckedGzipStream? gzip;

    private InputFile(string path, FileStream raw)
    {
        (Path, Raw) = (path, raw);
        Content = new PeekableStream(raw);
        if (Content.Peek(2).Span is [0x1F, 0x8B])
        {
            Content = new PeekableStream(gzip = new CheckedGzipStream(Content));
        }
    }

    public string Path { get; }

    public FileStream Raw { get; }

    public PeekableStream Content { get; }

    /// <summary>The file's name without its extensions.</summary>
    public string Name =>
        System.IO.Path.GetFileNameWithoutExtension(Path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? Path[..^3] : Path);

    public double ShareRead => Raw.CanSeek && Raw.Length > 0 ? (double)Raw.Position / Raw.Length : 0;

    public static T Read<T>(string path, Func<InputFile, T> read)
    {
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
            using InputFile file = new(path, raw);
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
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            string cause = Directory.Exists(path) ? "It is a folder. Name a file in it." : exception.Message;
            throw new BnException("CannotRead", $"Cannot read '{path}'. {cause}", exception);
        }
    }

    public BnException Error(string id, string problem, long line = 0, Exception? cause = null) =>
        new(id, $"'{Path}'{(line > 0 ? $", line {line}" : "")}: {problem}", cause);

    /// <summary>The start of the file as text, enough to tell its format by. It is exact only for ASCII.</summary>
    public string PeekText(int bytes = 1 << 16)
    {
        ReadOnlySpan<byte> head = Content.Peek(bytes).Span.TrimStart((ReadOnlySpan<byte>)[0xEF, 0xBB, 0xBF, 0xFE, 0xFF, 0]);
        return Encoding.Latin1.GetString(head).Replace("\0", "", StringComparison.Ordinal).TrimStart();
    }

    public string ReadAllText(Encoding? stated = null)
    {
        MemoryStream bytes = ReadAll(TextEncodings.Open(this, stated), MaxTextBytes);
        return TextEncodings.Decode(bytes.GetBuffer().AsSpan(0, (int)bytes.Length), out _).TrimStart('\uFEFF');
    }

    /// <summary>The content from its start, for readers that jump about.</summary>
    public Stream OpenSeekable()
    {
        if (gzip is not null || !Raw.CanSeek)
        {
            return ReadAll(Content, MaxTextBytes);
        }

        Raw.Position = 0;
        return Raw;
    }

    public void Dispose() => gzip?.Dispose();

    private MemoryStream ReadAll(Stream source, int limit)
    {
        MemoryStream all = new();
        byte[] buffer = new byte[1 << 16];
        for (int count; (count = source.Read(buffer)) > 0; all.Write(buffer, 0, count))
        {
            if (all.Length + count > limit)
            {
                throw Error(
                    "TooLarge",
                    $"it holds more than {Wording.Number(limit >> 20)} MB, the limit for this kind of file. Check that it is the right one."
                );
            }
        }

        all.Position = 0;
        return all;
    }
}
