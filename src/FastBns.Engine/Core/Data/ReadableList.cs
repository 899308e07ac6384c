using System.Collections.ObjectModel;
using System.Globalization;

namespace FastBns.Data;

/// <summary>Makes the lists of public results.</summary>
internal static class ReadableList
{
    /// <summary>A list that no one can change, and whose text is its items, which is what Export-Csv writes.</summary>
    public static IReadOnlyList<T> Of<T>(T[] items) => new Items<T>(items);

    private sealed class Items<T>(T[] items) : ReadOnlyCollection<T>(items)
    {
        public override string ToString() => string.Join(", ", this.Select(item => Convert.ToString(item, CultureInfo.InvariantCulture)));
    }
}
