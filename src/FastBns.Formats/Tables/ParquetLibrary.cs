using System.Runtime.InteropServices;
using ParquetSharp;

namespace FastBns.Formats.Tables;

/// <summary>
/// Points ParquetSharp to its native half. A module has no dependency file, from which the runtime would learn the place.
/// </summary>
internal static class ParquetLibrary
{
    private static readonly Lazy<bool> Registered = new(Register);

    public static void Load() => _ = Registered.Value;

    /// <summary>The words of an error, without the name of its C++ type or of a parameter.</summary>
    public static string MessageOf(Exception exception) =>
        exception.Message.Split(["(message: '", "(Parameter '"], 2, StringSplitOptions.None) is [_, string words]
            ? words.TrimEnd(')', '\'')
            : exception.Message;

    private static bool Register()
    {
        (string system, string extension) =
            OperatingSystem.IsWindows() ? ("win", ".dll")
            : OperatingSystem.IsMacOS() ? ("osx", ".dylib")
            : ("linux", ".so");
        string platform = $"{system}-{RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant()}",
            folder = Path.Combine(Path.GetDirectoryName(typeof(ParquetFileReader).Assembly.Location)!, "runtimes", platform, "native");
        NativeLibrary.SetDllImportResolver(
            typeof(ParquetFileReader).Assembly,
            (name, _, _) => NativeLibrary.TryLoad(Path.Combine(folder, name + extension), out nint library) ? library : 0
        );
        return true;
    }
}
