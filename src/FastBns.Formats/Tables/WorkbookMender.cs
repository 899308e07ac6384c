using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;

namespace FastBns.Formats.Tables;

/// <summary>
/// Rewrites what a valid workbook may have and the library does not take: the namespaces of Strict Open XML, and a column without a width.
/// </summary>
internal static partial class WorkbookMender
{
    private const string StrictSheet = "http://purl.oclc.org/ooxml/spreadsheetml/main";

    // Namespaces and columns are declared at the top of a part, and the parts that list relationships are short.
    private const int HeadBytes = 2 << 20;

    /// <summary>The workbook itself if the library takes it, else a mended copy.</summary>
    public static Stream Mend(Stream workbook, CancellationToken cancellation)
    {
        bool isZip = workbook.ReadByte() == 'P';
        using ZipArchive? archive = isZip ? new ZipArchive(workbook, ZipArchiveMode.Read, leaveOpen: true) : null;
        Stream result = archive?.Entries.Any(NeedsMending) == true ? MendedCopyOf(archive, cancellation) : workbook;
        result.Position = 0;
        return result;
    }

    private static bool NeedsMending(ZipArchiveEntry entry)
    {
        bool isMain = entry.FullName == "xl/workbook.xml";
        if (!isMain && !IsSheet(entry))
        {
            return false;
        }

        using Stream content = entry.Open();
        string head = ReadHead(content, entry);
        return isMain ? head.Contains(StrictSheet, StringComparison.Ordinal) : ColumnWithoutWidth().IsMatch(head);
    }

    private static bool IsSheet(ZipArchiveEntry entry) => entry.FullName.Contains("worksheets", StringComparison.Ordinal);

    private static MemoryStream MendedCopyOf(ZipArchive archive, CancellationToken cancellation)
    {
        MemoryStream mended = new();
        using ZipArchive copy = new(mended, ZipArchiveMode.Create, leaveOpen: true);
        foreach (ZipArchiveEntry entry in archive.Entries.Where(entry => Path.GetExtension(entry.Name) is ".xml" or ".rels"))
        {
            using Stream source = entry.Open(),
                target = copy.CreateEntry(entry.FullName, CompressionLevel.Fastest).Open();
            string head = new StringBuilder(ReadHead(source, entry))
                .Replace(StrictSheet, "http://schemas.openxmlformats.org/spreadsheetml/2006/main")
                .Replace("http://purl.oclc.org/ooxml/officeDocument/", "http://schemas.openxmlformats.org/officeDocument/2006/")
                .ToString();
            target.Write(Encoding.Latin1.GetBytes(IsSheet(entry) ? ColumnWithoutWidth().Replace(head, "$0width=\"9\" ") : head));
            source.CopyToAsync(target, cancellation).GetAwaiter().GetResult();
        }

        return mended;
    }

    // Latin-1 gives every byte back as it was.
    private static string ReadHead(Stream part, ZipArchiveEntry entry)
    {
        byte[] head = new byte[Math.Min(entry.Length, HeadBytes)];
        return Encoding.Latin1.GetString(head, 0, part.ReadAtLeast(head, head.Length, throwOnEndOfStream: false));
    }

    [GeneratedRegex(@"<(\w+:)?col\s(?![^<>]*(?<=\s)width\s*=)(?=[^<>]*>)")]
    private static partial Regex ColumnWithoutWidth();
}
