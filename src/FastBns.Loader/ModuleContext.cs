using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Loader;

namespace FastBns.Loader;

/// <summary>Keeps the module's assemblies apart from the shell's, so that neither sees the other's version of a library.</summary>
public sealed class ModuleContext : AssemblyLoadContext
{
    private static readonly Dictionary<string, ModuleContext> Contexts = [];

    private readonly string[] folders;

    private ModuleContext(string folder)
        : base($"FastBns {folder}")
    {
        // Assemblies compiled ahead of time start faster, but only on the platform they were compiled for.
        string system =
            OperatingSystem.IsWindows() ? "win"
            : OperatingSystem.IsMacOS() ? "osx"
            : OperatingSystem.IsLinux() ? "linux"
            : "other";
        folders = [Path.Combine(folder, $"{system}-{RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant()}"), folder];
    }

    /// <summary>
    /// Loads an assembly of the module in <paramref name="folder"/>. Every runspace gets the same one, so objects pass between them.
    /// </summary>
    public static Assembly Load(string folder, string name)
    {
        lock (Contexts)
        {
            return (Contexts.GetValueOrDefault(folder) ?? (Contexts[folder] = new ModuleContext(folder))).LoadFromAssemblyName(
                new AssemblyName(name)
            );
        }
    }

    /// <summary>Has the engine compile its kernels on another core, so that this overlaps the rest of the import.</summary>
    public static Assembly WarmUp(Assembly engine)
    {
        engine.GetType("FastBns.Learning.WarmUp", throwOnError: true)!.GetMethod("Begin")!.Invoke(null, null);
        return engine;
    }

    /// <inheritdoc/>
    protected override Assembly? Load(AssemblyName assemblyName)
    {
        foreach (string folder in folders)
        {
            string path = Path.Combine(folder, assemblyName.Name + ".dll");
            if (File.Exists(path))
            {
                return LoadFromAssemblyPath(path);
            }
        }

        return null;
    }
}
