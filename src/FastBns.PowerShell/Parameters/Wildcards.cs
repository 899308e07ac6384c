using System.Management.Automation;

namespace FastBns.PowerShell.Parameters;

internal static class Wildcards
{
    /// <summary>A pattern that is not valid, such as a name with an open bracket, matches nothing.</summary>
    public static bool Matches(string pattern, string name)
    {
        try
        {
            return new WildcardPattern(pattern, WildcardOptions.IgnoreCase | WildcardOptions.CultureInvariant).IsMatch(name);
        }
        catch (WildcardPatternException)
        {
            return false;
        }
    }
}
