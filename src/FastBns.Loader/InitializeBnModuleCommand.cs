using System.Management.Automation;

namespace FastBns.Loader;

/// <summary>
/// The root module's calls into .NET, as a cmdlet that is not exported. A script's first such call starts the shell's
/// binders, which takes longer than all the rest of the import.
/// </summary>
[Cmdlet(VerbsData.Initialize, "BnModule")]
public sealed class InitializeBnModuleCommand : PSCmdlet
{
    /// <summary>The module's lib folder.</summary>
    [Parameter]
    public string Folder { get; set; } = "";

    /// <summary>What to run when the calling module is removed.</summary>
    [Parameter]
    public ScriptBlock? OnRemove { get; set; }

    /// <summary>Writes the assemblies to import. The first two let scripts name their types, such as [FastBns.BnGraph].</summary>
    protected override void EndProcessing()
    {
        string folder = Path.GetFullPath(Folder);
        WriteObject(ModuleContext.WarmUp(ModuleContext.Load(folder, "FastBns.Engine")));
        WriteObject(ModuleContext.Load(folder, "FastBns.Formats"));
        WriteObject(ModuleContext.Load(folder, "FastBns.PowerShell"));
        SessionState.Module.OnRemove = OnRemove;
    }
}
