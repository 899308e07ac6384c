using System.Globalization;
using System.Management.Automation;
using System.Text;

namespace FastBns.PowerShell.Parameters;

/// <summary>Takes an encoding as Import-Csv does: by PowerShell's name for it, its registered name, or its code page.</summary>
internal sealed class EncodingNameAttribute : ArgumentTransformationAttribute
{
    public override object Transform(EngineIntrinsics engineIntrinsics, object inputData)
    {
        try
        {
            return PSObject.AsPSObject(inputData).BaseObject as Encoding ?? Find(LanguagePrimitives.ConvertTo<string>(inputData));
        }
        catch (Exception exception) when (exception is ArgumentException or NotSupportedException)
        {
            throw new ArgumentTransformationMetadataException(
                $"'{inputData}' is not an encoding. Use a name such as utf8, unicode or windows-1250, or a code page number."
            );
        }
    }

    private static Encoding Find(string name) =>
        name.ToUpperInvariant() switch
        {
            "UTF8" or "UTF8BOM" or "UTF8NOBOM" => Encoding.UTF8,
            "UTF16" => Encoding.Unicode,
            "BIGENDIANUNICODE" => Encoding.BigEndianUnicode,
            "UTF32" => Encoding.UTF32,
            "BIGENDIANUTF32" => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            "ANSI" => Encoding.GetEncoding(CultureInfo.CurrentCulture.TextInfo.ANSICodePage),
            "OEM" => Encoding.GetEncoding(CultureInfo.CurrentCulture.TextInfo.OEMCodePage),
            _ => int.TryParse(name, out int codePage) ? Encoding.GetEncoding(codePage) : Encoding.GetEncoding(name),
        };
}

internal sealed class EncodingNameCompleter : IArgumentCompleter
{
    private static readonly string[] Names =
    [
        "ansi",
        "ascii",
        "bigendianunicode",
        "latin1",
        "oem",
        "unicode",
        "utf8",
        "utf32",
        "windows-1252",
    ];

    public IEnumerable<CompletionResult> CompleteArgument(
        string commandName,
        string parameterName,
        string wordToComplete,
        System.Management.Automation.Language.CommandAst commandAst,
        System.Collections.IDictionary fakeBoundParameters
    ) =>
        Names.Where(name => name.StartsWith(wordToComplete, StringComparison.OrdinalIgnoreCase)).Select(name => new CompletionResult(name));
}
