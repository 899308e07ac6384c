using System.Management.Automation;
using FastBns.Formats.Columns;

namespace FastBns.PowerShell.Parameters;

/// <summary>
/// A length of time: a time span, a word such as Day, or a number. It stays text, since only the data gives a number its unit.
/// </summary>
internal sealed class PeriodAttribute : ValidateEnumeratedArgumentsAttribute
{
    protected override void ValidateElement(object element)
    {
        if (element is not string text || Period.Parse(text) is null)
        {
            throw new ValidationMetadataException(
                $"'{element}' is no length of time. Give one above zero, such as 00:05:00, 5min, Day or Week, "
                    + "or a number for numeric times."
            );
        }
    }
}
