using System.Collections;
using System.Globalization;
using System.Management.Automation;
using FastBns.Formats.Columns;

namespace FastBns.PowerShell.Parameters;

/// <summary>Reads the hashtables of -Given and -Do.</summary>
internal static class LevelArguments
{
    public static (string Name, string Level)[] Of(IDictionary? table) =>
        [.. FieldsOf(table).Select(field => (field.Name, TextOf(field.Name, field.Value)))];

    /// <summary>The names whose values are numbers, and not text.</summary>
    public static HashSet<string> NumbersIn(params IDictionary?[] tables) =>
        [.. tables.SelectMany(FieldsOf).Where(field => TypedCells.IsNumber(field.Value)).Select(field => field.Name)];

    private static IEnumerable<(string Name, object? Value)> FieldsOf(IDictionary? table) =>
        table is null ? [] : Records.Fields(PSObject.AsPSObject(table));

    private static string TextOf(string name, object? value) =>
        value is null or (IEnumerable and not string)
            ? throw new BnException(
                "UnknownLevel",
                $"'{name}' is given {(value is null ? "$null" : "a list")}. Give one level, or leave it out."
            )
            : Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";
}
