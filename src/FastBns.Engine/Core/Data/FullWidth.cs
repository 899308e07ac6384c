namespace FastBns.Data;

/// <summary>East Asian keyboards type ASCII in full-width forms too.</summary>
internal static class FullWidth
{
    public static string ToAscii(string text) =>
        !text.AsSpan().ContainsAnyInRange('\uFF01', '\uFF5E')
            ? text
            : string.Concat(text.Select(letter => letter is >= '\uFF01' and <= '\uFF5E' ? (char)(letter - '\uFF01' + '!') : letter));
}
