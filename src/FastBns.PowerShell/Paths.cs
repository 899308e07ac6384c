using System.Management.Automation;
using FastBns.PowerShell.Parameters;

namespace FastBns.PowerShell;

/// <summary>Turns PowerShell's provider paths into paths of the file system.</summary>
internal static class Paths
{
    /// <summary>A file whose name only looks like a pattern, such as data[1].csv, is found as it is.</summary>
    public static List<string> ResolveInput(SessionState session, string path, bool literal)
    {
        if (NotAPathAttribute.AdviceIn(path) is { } advice)
        {
            throw new BnException("NotADataset", advice);
        }

        string plain = Resolve(session, path);
        if (literal || File.Exists(plain) || !WildcardPattern.ContainsWildcardCharacters(path))
        {
            return [plain];
        }

        List<string> files = [];
        try
        {
            files.AddRange(session.Path.GetResolvedProviderPathFromPSPath(path, out _).Where(File.Exists));
        }
        catch (RuntimeException exception) when (exception is ItemNotFoundException or WildcardPatternException)
        {
            // Reported below, like a pattern that matches nothing.
        }

        return files.Count > 0 ? files : throw new BnException("FileNotFound", $"No file matches '{path}'. Check the name and the folder.");
    }

    /// <summary>A file as a script would name it: from the current folder if it is within that, and else in full.</summary>
    public static string AsSeenFromHere(SessionState session, string file)
    {
        string folder = CurrentFolder(session);
        return file.StartsWith(folder, StringComparison.Ordinal) ? file[folder.Length..].Replace(Path.DirectorySeparatorChar, '/') : file;
    }

    /// <summary>With a separator at its end.</summary>
    public static string CurrentFolder(SessionState session)
    {
        string here = session.Path.CurrentFileSystemLocation.ProviderPath;
        return Path.EndsInDirectorySeparator(here) ? here : here + Path.DirectorySeparatorChar;
    }

    public static string Resolve(SessionState session, string path)
    {
        try
        {
            string resolved = session.Path.GetUnresolvedProviderPathFromPSPath(path, out ProviderInfo provider, out _);
            return provider.Name == "FileSystem"
                ? resolved
                : throw new BnException("InvalidPath", $"'{path}' is not in the file system. Name a file.");
        }
        catch (Exception exception) when (exception is SessionStateException or ArgumentException)
        {
            throw new BnException("InvalidPath", $"'{path}' is not a usable path. {exception.Message}", exception);
        }
    }
}
