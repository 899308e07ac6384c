using System.Globalization;
using System.Text.RegularExpressions;

namespace FastBns.Data;

/// <summary>A column some rows earlier, which is written as in cpu[t-2].</summary>
internal readonly partial record struct LaggedName(string Column, int Lag)
{
    public const int MaxLag = 10_000;

    /// <summary>
    /// Null unless the text ends in [t-N], or in [t] for the present. A caller first checks that it is no column's own name.
    /// </summary>
    public static LaggedName? Parse(string text)
    {
        Match match = Suffix().Match(text);
        if (!match.Success || match.Index == 0)
        {
            return null;
        }

        int lag = match.Groups[1].Success ? int.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture) : 0;
        return lag <= MaxLag ? new LaggedName(text[..match.Index], lag) : null;
    }

    /// <summary>The present is the column's plain name.</summary>
    public override string ToString() => Lag == 0 ? Column : string.Create(CultureInfo.InvariantCulture, $"{Column}[t-{Lag}]");

    [GeneratedRegex(@"\[ *[tT] *(?:- *([0-9]{1,9}) *)?\]\z", RegexOptions.CultureInvariant)]
    private static partial Regex Suffix();
}
