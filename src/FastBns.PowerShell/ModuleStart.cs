using System.Management.Automation;
using FastBns.Learning;

namespace FastBns.PowerShell;

/// <summary>PowerShell calls this as it imports the module.</summary>
public sealed class ModuleStart : IModuleAssemblyInitializer
{
    public void OnImport() => WarmUp.Begin();
}
