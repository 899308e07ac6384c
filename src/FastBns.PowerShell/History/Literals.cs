using System.Collections;
using System.Globalization;
using System.Management.Automation;
using System.Management.Automation.Language;
using System.Text;
using FastBns.PowerShell.Parameters;

namespace FastBns.PowerShell.History;

/// <summary>Spells values as PowerShell reads them. Users' text is always quoted, so none of it can run.</summary>
internal static class Literals
{
    // An object may hold itself. No parameter takes a value this deep.
    private const int MostDepth = 6;

    /// <summary>After a parameter's name, a list needs no brackets and a choice no quotes.</summary>
    public static string OfArgument(object? value) =>
        value switch
        {
            Enum choice => choice.ToString(),
            string[] and [string single] => Quote(single),
            NodeRelation[] relations => string.Join(", ", relations),
            Array { Length: > 1 } items => Join(items, 0),
            _ => Of(value, 0),
        };

    private static string Of(object? value, int depth) =>
        value switch
        {
            null => "$null",
            PSObject { BaseObject: not PSCustomObject } wrapped => Of(wrapped.BaseObject, depth),
            string text => Quote(text),
            bool isTrue => isTrue ? "$true" : "$false",
            int or long or decimal or double when double.IsFinite(Convert.ToDouble(value, CultureInfo.InvariantCulture)) => TextOf(value),
            Encoding encoding => Quote(encoding.WebName),
            FileSystemInfo file => Quote(file.FullName),
            BnEdge edge when (edge.From + edge.To).All(letter => char.IsLetterOrDigit(letter) || letter == '_') => Quote($"{edge}"),
            BnEdge edge => OfFields([("From", edge.From), ("To", edge.To), ("Kind", edge.Kind), ("Lag", edge.Lag)], depth),
            _ when value is ValueType or PathInfo || depth > MostDepth => Quote(TextOf(value)),
            IDictionary => OfFields(Records.Fields(PSObject.AsPSObject(value)), depth),
            IEnumerable items => OfList([.. items.Cast<object?>()], depth),

            // Any other object is an edge, whose fields are single values.
            _ => OfFields(Records.Fields(PSObject.AsPSObject(value)), MostDepth),
        };

    private static string TextOf(object value) => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";

    private static string Join(IEnumerable items, int depth)
    {
        List<string> texts = [];
        foreach (object? item in items)
        {
            texts.Add(Of(item, depth + 1));
        }

        return string.Join(", ", texts);
    }

    /// <summary>Without a comma before it, a list that is the only item would lose its brackets.</summary>
    private static string OfList(object?[] items, int depth)
    {
        string text = Join(items, depth);
        return items.Length == 1 && text.StartsWith("@(", StringComparison.Ordinal) ? $"@(, {text})" : $"@({text})";
    }

    private static string OfFields(IEnumerable<(string Name, object? Value)> fields, int depth) =>
        $"@{{ {string.Join("; ", fields.Select(field => $"{Quote(field.Name)} = {Of(field.Value, depth + 1)}"))} }}";

    /// <summary>A tab or a line break would not survive being copied from a page.</summary>
    private static string Quote(string text)
    {
        static string Escape(char letter) =>
            char.IsControl(letter) ? $"`u{{{(int)letter:X}}}"
            : letter is '`' or '$' or '"' or (>= '\u201C' and <= '\u201E') ? $"`{letter}"
            : letter.ToString();
        return text.AsSpan().ContainsAnyInRange('\0', '\u001F')
            ? $"\"{string.Concat(text.Select(Escape))}\""
            : $"'{CodeGeneration.EscapeSingleQuotedStringContent(text)}'";
    }
}
