using System.Text;
using System.Text.Unicode;

namespace FastBns.Formats.Files;

/// <summary>
/// The one place that decides how bytes are text. UTF-16 and UTF-32 are converted as they are read. Anything else is
/// parsed as bytes, and each distinct value is then UTF-8 if it can be and Windows-1252 if not.
/// </summary>
internal static class TextEncodings
{
    private const int SampleBytes = 4096;

    /// <summary>The content in an encoding that agrees with ASCII. A byte order mark overrules <paramref name="stated"/>.</summary>
    public static PeekableStream Open(InputFile file, Encoding? stated)
    {
        ReadOnlySpan<byte> head = file.Content.Peek(SampleBytes).Span;
        Encoding? encoding = FromMark(head) ?? stated ?? UnmarkedUtf16(head);
        PeekableStream text = file.Content;
        if (encoding is not null)
        {
            Encoding strict = (Encoding)encoding.Clone();
            strict.DecoderFallback = DecoderFallback.ExceptionFallback;
            text =
                encoding is UTF8Encoding && stated is null
                    ? text
                    : new PeekableStream(Encoding.CreateTranscodingStream(text, strict, Encoding.UTF8, leaveOpen: true));
        }

        return LooksBinary(text.Peek(SampleBytes).Span) ? throw NotText(file, 0) : text;
    }

    public static BnException NotText(InputFile file, long line) =>
        file.Error(
            "BinaryFile",
            "this is binary data, not text. Save it as text (CSV for a table), or unpack it if it is an archive.",
            line
        );

    public static string Decode(ReadOnlySpan<byte> bytes, out bool assumedWindows1252)
    {
        assumedWindows1252 = !Utf8.IsValid(bytes);
        return assumedWindows1252 ? DecodeWindows1252(bytes) : Encoding.UTF8.GetString(bytes);
    }

    private static string DecodeWindows1252(ReadOnlySpan<byte> bytes) =>
        CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(bytes);

    private static Encoding? FromMark(ReadOnlySpan<byte> head) =>
        head switch
        {
            [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };

    /// <summary>In any script, delimiters and line ends are ASCII, so their zero bytes fall on one side.</summary>
    private static Encoding? UnmarkedUtf16(ReadOnlySpan<byte> head)
    {
        int even = 0,
            odd = 0;
        for (int i = 0; i + 1 < head.Length; i += 2)
        {
            even += head[i] == 0 && head[i + 1] != 0 ? 1 : 0;
            odd += head[i + 1] == 0 && head[i] != 0 ? 1 : 0;
        }

        return Math.Max(even, odd) * 40 < head.Length || Math.Max(even, odd) < 2 ? null
            : odd > 2 * even ? Encoding.Unicode
            : even > 2 * odd ? Encoding.BigEndianUnicode
            : null;
    }

    private static bool LooksBinary(ReadOnlySpan<byte> head)
    {
        int controls = 0;
        foreach (byte value in head)
        {
            controls += value is < 9 or (> 13 and < 26) ? 1 : 0;
        }

        return head.Contains((byte)0) || controls > 1 + (head.Length / 100) || head.StartsWith("%PDF-"u8);
    }
}
