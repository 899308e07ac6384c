using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Unicode;
using FastBns.Formats.Files;

namespace FastBns.Formats.Stored;

/// <summary>The JSON files that FastBns stores. Each starts with its format's name and version.</summary>
internal static class VersionedJson
{
    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        WriteIndented = true,
        NewLine = "\n",
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        Encoder = JavaScriptEncoder.Create(UnicodeRanges.All),
        Converters = { new JsonStringEnumConverter(allowIntegerValues: false) },
    };

    public static void Write<T>(T document, TextWriter output) => output.WriteLine(JsonSerializer.Serialize(document, Options));

    /// <summary>The version is checked first: a newer file may not fit <typeparamref name="T"/> at all.</summary>
    public static T Read<T>(InputFile file, string format, int newestVersion, string errorId)
    {
        using MemoryStream text = new(Encoding.UTF8.GetBytes(file.ReadAllText()));
        try
        {
            Envelope? envelope = Parse<Envelope>(text, file);
            return envelope?.Format != format || envelope.Version < 1
                    ? throw file.Error(errorId, $"this is not a {format} file. Check that it is the right one.")
                : envelope.Version > newestVersion
                    ? throw file.Error(
                        "NewerFormat",
                        $"it has format version {envelope.Version}, and this FastBns reads up to version {newestVersion}. Update FastBns to open it."
                    )
                : Parse<T>(text, file)!;
        }
        catch (JsonException exception)
        {
            throw file.Error(
                errorId,
                $"the JSON is damaged or incomplete at {exception.Path}. Restore the file or write it again.",
                exception.LineNumber + 1 ?? 0,
                exception
            );
        }
    }

    /// <summary>Only the asynchronous form can be stopped. It never waits, as the text is in memory.</summary>
    private static T? Parse<T>(MemoryStream text, InputFile file)
    {
        text.Position = 0;
        return JsonSerializer.DeserializeAsync<T>(text, Options, file.Limits.Cancellation).AsTask().GetAwaiter().GetResult();
    }

    private sealed record Envelope(string? Format = null, int Version = 0);
}
