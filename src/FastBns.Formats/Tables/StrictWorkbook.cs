using System.IO.Compression;
using System.Text;

namespace FastBns.Formats.Tables;

/// <summary>
/// Strict Open XML differs from the usual kind, as far as a table goes, in its namespaces. The library knows only the usual ones.
/// </summary>
internal static class StrictWorkbook
{
    private const string StrictSheet = "http://purl.oclc.org/ooxml/spreadsheetml/main";

    // Namespaces are declared at the root of a part, and the parts that list relationships are short.
    private const int HeadBytes = 1 << 20;

    /// <summary>The workbook itself if it is not strict, else a copy with the usual namespaces.</summary>
    public static Stream AsTransitional(Stream workbook)
    {
        bool isZip = workbook.ReadByte() == 'P';
        using ZipArchive? archive = isZip ? new ZipArchive(workbook, ZipArchiveMode.Read, leaveOpen: true) : null;
        Stream result = archive?.GetEntry("xl/workbook.xml") is { } main && IsStrict(main) ? Convert(archive) : workbook;
        result.Position = 0;
        return result;
    }

    private static bool IsStrict(ZipArchiveEntry main)
    {
        using Stream content = main.Open();
        return ReadHead(content).Contains(StrictSheet, StringComparison.Ordinal);
    }

    private static MemoryStream Convert(ZipArchive archive)
    {
        MemoryStream converted = new();
        using ZipArchive copy = new(converted, ZipArchiveMode.Create, leaveOpen: true);
        foreach (ZipArchiveEntry entry in archive.Entries.Where(entry => Path.GetExtension(entry.Name) is ".xml" or ".rels"))
        {
            using Stream source = entry.Open(),
                target = copy.CreateEntry(entry.FullName, CompressionLevel.Fastest).Open();
            StringBuilder head = new StringBuilder(ReadHead(source))
                .Replace(StrictSheet, "http://schemas.openxmlformats.org/spreadsheetml/2006/main")
                .Replace("http://purl.oclc.org/ooxml/officeDocument/", "http://schemas.openxmlformats.org/officeDocument/2006/");
            target.Write(Encoding.Latin1.GetBytes(head.ToString()));
            source.CopyTo(target);
        }

        return converted;
    }

    // Latin-1 gives every byte back as it was.
    private static string ReadHead(Stream part)
    {
        byte[] head = new byte[HeadBytes];
        return Encoding.Latin1.GetString(head, 0, part.ReadAtLeast(head, head.Length, throwOnEndOfStream: false));
    }
}
