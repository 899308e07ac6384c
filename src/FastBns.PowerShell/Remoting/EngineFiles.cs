using System.Security.Cryptography;

namespace FastBns.PowerShell.Remoting;

/// <summary>The part of the module that a worker needs, in the form that runs on any platform.</summary>
internal sealed class EngineFiles
{
    private static readonly string[] Names = ["FastBns.Engine.dll", "MathNet.Numerics.dll"];
    private static readonly Lazy<EngineFiles> Loaded = new(() => new EngineFiles());

    private EngineFiles()
    {
        string folder = Path.GetDirectoryName(typeof(Loader.ModuleContext).Assembly.Location)!;
        Contents = Names.ToDictionary(name => name, name => File.ReadAllBytes(Path.Combine(folder, name)));
        Hashes = new(Contents.ToDictionary(file => file.Key, file => Convert.ToHexString(SHA256.HashData(file.Value))));
        Build = $"FastBns {Hashes[Names[0]]}";
    }

    public static EngineFiles Current => Loaded.Value;

    public Dictionary<string, byte[]> Contents { get; }

    /// <summary>A worker's own copy is used only if its files are these, byte for byte.</summary>
    public System.Collections.Hashtable Hashes { get; }

    public string Build { get; }
}
