using System.Management.Automation;
using FastBns.Formats.Tables;
using FastBns.Inference;

namespace FastBns.PowerShell;

/// <summary>A cmdlet that asks something of each network it is given.</summary>
public abstract class InferenceCmdlet : BnCmdlet
{
    private protected InferenceCmdlet() { }

    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [Alias("InputObject")]
    public BnNetwork Network { get; set; } = null!;

    [Parameter]
    [ValidateRange(1L, long.MaxValue)]
    public long MemoryLimit { get; set; } = TreeStore.UsualMemoryLimit;

    [Parameter]
    [ValidateRange(1, 4096)]
    public int Threads { get; set; } = Environment.ProcessorCount;

    protected override void ProcessRecord() => Try(Network, Process);

    private protected abstract void Process();

    private protected T Infer<T>(Func<InferenceOptions, T> work) => Infer($"Inference on {Network.Name}", MemoryLimit, Threads, work);

    /// <summary>A file is read in the network's terms.</summary>
    private protected BnDataset DatasetOf(PSObject argument) =>
        DatasetOf(argument, file => Run(() => NewDataReader.Read(Network, file, PostWarning, keepsOthers: false, Cancellation)));
}
