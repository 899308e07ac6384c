using System.Globalization;
using CsvHelper;

namespace FastBns.Formats.Files;

/// <summary>Writes CSV in which text stays text: an apostrophe goes before anything a spreadsheet would run as a formula.</summary>
internal static class SpreadsheetText
{
    public static CsvWriter CreateWriter(TextWriter output) =>
        CsvWriter.Create(output, new CsvWriterOptions { NewLine = "\n", Quoting = CsvQuoting.WhenNeededOrWhitespace }, leaveOpen: true);

    public static void WriteText(this CsvWriter csv, string text)
    {
        string guarded = Guard(text);
        csv.WriteField(guarded, NeedsQuotes(guarded) ? CsvQuoting.Always : CsvQuoting.WhenNeededOrWhitespace);
    }

    public static string Guard(string text) => IsFormula(text) ? "'" + text : text;

    /// <summary>Undoes <see cref="Guard"/>.</summary>
    public static string Unguard(string text) => text.StartsWith('\'') && IsFormula(text[1..]) ? text[1..] : text;

    // Other delimiters are quoted too, so that no reader mistakes one for the file's.
    public static bool NeedsQuotes(string text) => text.AsSpan().ContainsAny(";|\t ") || text.StartsWith('#') || text.StartsWith('\'');

    private static bool IsFormula(string text) =>
        text.AsSpan().TrimStart('\'') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] rest
        && !(
            rest.Length > 1
            && char.IsAsciiDigit(rest[1])
            && rest[0] is '+' or '-'
            && double.TryParse(rest, NumberStyles.Float, CultureInfo.InvariantCulture, out _)
        );
}
