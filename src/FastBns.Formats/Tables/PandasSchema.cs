using System.Text.Json;
using System.Text.RegularExpressions;

namespace FastBns.Formats.Tables;

/// <summary>What pandas notes in a Parquet file beside its columns.</summary>
/// <param name="Index">The columns that label the rows.</param>
/// <param name="Categorical">The columns that hold categories, even if their values are numbers.</param>
internal sealed partial record PandasSchema(HashSet<string> Index, HashSet<string> Categorical)
{
    public static PandasSchema Parse(string json)
    {
        try
        {
            using JsonDocument pandas = JsonDocument.Parse(NotJson().Replace(json, match => match.Value[0] == '"' ? match.Value : "null"));
            JsonElement[] List(string name) =>
                pandas.RootElement.TryGetProperty(name, out JsonElement list) ? [.. list.EnumerateArray()] : [];
            static string? Text(JsonElement column, string name) => column.TryGetProperty(name, out JsonElement text) ? $"{text}" : null;
            return new PandasSchema(
                [.. List("index_columns").Where(name => name.ValueKind == JsonValueKind.String).Select(name => $"{name}")],
                [
                    .. List("columns")
                        .Where(column => Text(column, "pandas_type") == "categorical")
                        .Select(column => Text(column, "field_name") ?? Text(column, "name") ?? ""),
                ]
            );
        }
        catch (Exception exception) when (exception is JsonException or InvalidOperationException)
        {
            // The columns are then judged like any others.
            return new PandasSchema([], []);
        }
    }

    // Python writes NaN and Infinity into JSON. Strings match too, so that those in them stay.
    [GeneratedRegex(@"""(?>\\.|[^""\\])*""|NaN|-?Infinity")]
    private static partial Regex NotJson();
}
