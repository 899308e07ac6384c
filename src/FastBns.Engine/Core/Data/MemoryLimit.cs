namespace FastBns.Data;

internal static class MemoryLimit
{
    /// <summary>The most that one dataset or file may take: it is briefly held twice while read, and learning needs room too.</summary>
    public static long Bytes => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 3;

    /// <summary>The limit in a message. A container or a heap limit may allow far less than the machine has.</summary>
    public static string Describe(long bytes) => $"{Wording.Number(bytes >> 20)} MB, a third of the memory that this process may use";
}
