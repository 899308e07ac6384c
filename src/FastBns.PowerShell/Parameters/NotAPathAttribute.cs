using System.Management.Automation;

namespace FastBns.PowerShell.Parameters;

/// <summary>
/// PowerShell turns any piped object into a path by its text. This turns one of ours into advice instead, behind a character that no
/// path has, so that it becomes an error record like any other bad input.
/// </summary>
internal sealed class NotAPathAttribute : ArgumentTransformationAttribute
{
    private const char Mark = '\0';

    public static string? AdviceIn(string path) => path.StartsWith(Mark) ? path[1..] : null;

    public override object Transform(EngineIntrinsics engineIntrinsics, object inputData) =>
        (inputData is PSObject wrapped ? wrapped.BaseObject : inputData) switch
        {
            BnNetwork network =>
                $"{Mark}'{network.Name}' is a network, not data or a file. Draw rows from it with New-BnSample, or get its graph with ToCpdag().",
            BnGraph graph =>
                $"{Mark}'{graph.Name}' is a graph, not data or a file. Pass the data instead, or draw rows with ConvertTo-BnNetwork | New-BnSample.",
            _ => inputData,
        };
}
