using System.Collections;
using System.Globalization;
using System.Management.Automation;
using FastBns.Formats.Columns;

namespace FastBns.PowerShell.Parameters;

/// <summary>Reads the hashtables of -Given and -Do.</summary>
internal static class LevelArguments
{
    /// <summary>Of a table that must have one value for each name.</summary>
    public static (string Name, string Level)[] Of(IDictionary? table) =>
        ListsIn(table) is [(string name, _), ..]
            ? throw new BnException("UnknownLevel", $"-Do cannot set '{name}' to several values. Give it one, or use -Given.")
            : SinglesIn(table);

    public static (string Name, string Level)[] SinglesIn(IDictionary? table) =>
        [.. FieldsOf(table).Where(field => field.Values.Length == 1).Select(field => (field.Name, TextOf(field.Values[0])))];

    public static (string Name, string[] Levels)[] ListsIn(IDictionary? table) =>
        [.. FieldsOf(table).Where(field => field.Values.Length > 1).Select(field => (field.Name, Array.ConvertAll(field.Values, TextOf)))];

    /// <summary>The names whose values are numbers, and not text.</summary>
    public static HashSet<string> NumbersIn(params IDictionary?[] tables) =>
        [.. tables.SelectMany(FieldsOf).Where(field => field.Values.All(TypedCells.IsNumber)).Select(field => field.Name)];

    private static IEnumerable<(string Name, object[] Values)> FieldsOf(IDictionary? table) =>
        table is null ? [] : Records.Fields(PSObject.AsPSObject(table)).Select(field => (field.Name, ValuesOf(field.Name, field.Value)));

    private static object[] ValuesOf(string name, object? value)
    {
        object?[] items = value is IEnumerable list and not string ? [.. list] : [value];
        if (items.Length == 0 || items.Contains(null))
        {
            string given = items.Length == 0 ? "an empty list" : "$null";
            throw new BnException("UnknownLevel", $"'{name}' is given {given}. Give it a value, or leave it out.");
        }

        return [.. items.Select(item => item is PSObject wrapped ? wrapped.BaseObject : item!)];
    }

    private static string TextOf(object value) => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";
}
