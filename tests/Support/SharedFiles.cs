namespace FastBns.Tests;

/// <summary>The benchmark data and the peers' results, which are kept outside the repository.</summary>
internal static class SharedFiles
{
    private static readonly string Folder = Environment.GetEnvironmentVariable("FASTBNS_SHARED") is { Length: > 0 } stated
        ? stated
        : Path.GetFullPath(Path.Combine(AppContext.BaseDirectory, "../../../../../../shared"));

    public static string SkipReason => Directory.Exists(Path.Combine(Folder, "expected")) ? null : "The shared data folder is absent.";

    public static string PathOf(string relative) => Path.Combine(Folder, relative);

    public static IEnumerable<string> Names(string folder, string pattern) =>
        SkipReason is null
            ? Directory.GetFiles(PathOf(folder), pattern).Select(Path.GetFileName).Order(StringComparer.Ordinal)
            : ["absent"];
}

internal sealed class SharedFactAttribute : FactAttribute
{
    public SharedFactAttribute() => Skip = SharedFiles.SkipReason;
}

internal sealed class SharedTheoryAttribute : TheoryAttribute
{
    public SharedTheoryAttribute() => Skip = SharedFiles.SkipReason;
}
