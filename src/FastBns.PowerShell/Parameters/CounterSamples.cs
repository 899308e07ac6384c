using System.Collections;
using System.Management.Automation;

namespace FastBns.PowerShell.Parameters;

/// <summary>
/// What Get-Counter gives for one moment, as a row with a column for each counter. It is told by its properties, not its type.
/// </summary>
internal static class CounterSamples
{
    public const string TimeColumn = "Timestamp";

    /// <summary>Null for any other object.</summary>
    public static List<(string Name, object? Value)>? FieldsOf(PSObject set)
    {
        if (set.Properties["CounterSamples"]?.Value is not { } list || ValueOf(set, TimeColumn) is not { } time)
        {
            return null;
        }

        List<(string Name, object? Value)> fields = [(TimeColumn, time)];
        IEnumerable samples = LanguagePrimitives.GetEnumerable(list) ?? new[] { list };
        foreach (PSObject sample in samples.OfType<object>().Select(PSObject.AsPSObject))
        {
            if (ValueOf(sample, "Path") is not string path || sample.Properties["CookedValue"] is null)
            {
                return null;
            }

            // Windows has two statuses for valid data. With any other, the value is a meaningless zero.
            bool isValid = !LanguagePrimitives.TryConvertTo(ValueOf(sample, "Status"), out long status) || status is 0 or 1;
            fields.Add((path, isValid ? ValueOf(sample, "CookedValue") : null));
        }

        return fields;
    }

    private static object? ValueOf(PSObject owner, string property) =>
        owner.Properties[property]?.Value is { } value ? PSObject.AsPSObject(value).BaseObject : null;
}
