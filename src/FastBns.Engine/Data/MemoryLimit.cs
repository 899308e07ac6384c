namespace FastBns.Data;

internal static class MemoryLimit
{
    /// <summary>The most that one dataset may take: it is briefly held twice while read, and learning needs room too.</summary>
    public static long Bytes => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 3;
}
