using System.IO.Compression;
using System.Text;

namespace FastBns.Formats.Files;

/// <summary>Writes through a temporary file and a rename, so a failure or Ctrl+C leaves the old file whole.</summary>
internal static class OutputFile
{
    private const int FirstWaitMilliseconds = 25,
        LastWaitMilliseconds = 800;

    /// <summary>Writes UTF-8 with LF line ends, packed if the name ends in .gz.</summary>
    public static void WriteText(string path, Action<TextWriter> write) => Write(path, stream =>
        {
            using Stream content = path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase)
                ? new GZipStream(stream, CompressionLevel.Optimal, leaveOpen: true)
                : new BufferedStream(stream);
            using StreamWriter writer = new(content, new UTF8Encoding(false), 1 << 16) { NewLine = "\n" };
            write(writer);
        });

    /// <summary>In lower case, and that before any .gz. Empty if there is none.</summary>
    public static string ExtensionOf(string? path) =>
        Path.GetExtension(path?.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) == true ? path[..^3] : path ?? "").ToLowerInvariant();

    /// <summary>A virus scanner or a sync client may hold a file for a moment.</summary>
    public static void Retry(Action attempt, Func<Exception, bool> mayPass, Action<TimeSpan>? wait = null)
    {
        for (int milliseconds = FirstWaitMilliseconds; ; milliseconds *= 2)
        {
            try
            {
                attempt();
                return;
            }
            catch (Exception exception) when (milliseconds <= LastWaitMilliseconds && mayPass(exception))
            {
                (wait ?? Thread.Sleep)(TimeSpan.FromMilliseconds(milliseconds));
            }
        }
    }

    public static string ToText(Action<TextWriter> write)
    {
        using StringWriter writer = new(System.Globalization.CultureInfo.InvariantCulture) { NewLine = "\n" };
        write(writer);
        return writer.ToString();
    }

    private static void Write(string path, Action<Stream> write)
    {
        string? temporary = null;
        try
        {
            // A rename would replace a device such as /dev/null instead of writing to it.
            if (Path.GetDirectoryName(path) is "/dev" or "/dev/fd")
            {
                using FileStream device = new(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
                write(device);
                return;
            }

            // The rename must replace the file that a link points to, not the link.
            string target = new FileInfo(path).LinkTarget is null ? path : File.ResolveLinkTarget(path, returnFinalTarget: true)!.FullName;
            temporary = Path.Combine(Path.GetDirectoryName(Path.GetFullPath(target))!, $".{Path.GetRandomFileName()}.tmp");
            using (FileStream stream = new(temporary, FileMode.CreateNew, FileAccess.Write))
            {
                if (!OperatingSystem.IsWindows() && File.Exists(target))
                {
                    File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(target));
                }

                write(stream);
            }

            Retry(
                () => Replace(target, temporary),
                exception => exception is IOException or UnauthorizedAccessException && !Directory.Exists(target)
            );
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            string cause =
                exception is DirectoryNotFoundException ? "Its folder does not exist. Create it first."
                : Directory.Exists(path) ? "It is a folder. Name a file in it."
                : exception.Message;
            throw new BnException("CannotWrite", $"Cannot write '{path}'. {cause}", exception);
        }
        finally
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }
        }
    }

    // Windows will not rename onto a read-only file. Whether to replace one is the caller's decision.
    private static void Replace(string target, string temporary)
    {
        bool readOnly = OperatingSystem.IsWindows() && new FileInfo(target) is { Exists: true, IsReadOnly: true };
        if (readOnly)
        {
            new FileInfo(target).IsReadOnly = false;
        }

        File.Move(temporary, target, overwrite: true);
        if (readOnly)
        {
            new FileInfo(target).IsReadOnly = true;
        }
    }
}
