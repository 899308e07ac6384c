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
        FileOf(argument) is { } file
            ? Run(() => NewDataReader.Read(Network, file, PostWarning, keepsOthers: false, Cancellation))
            : (BnDataset)argument.BaseObject;

    /// <summary>Null for a dataset.</summary>
    private protected string? FileOf(PSObject argument) =>
        argument.BaseObject switch
        {
            BnDataset => null,
            FileInfo file => file.FullName,
            string or PathInfo => Paths.Resolve(SessionState, argument.ToString()),
            _ => throw new BnException(
                "NotADataset",
                $"-Dataset is a {argument.BaseObject.GetType().Name}. Pass one dataset or a path; pipe rows through ConvertTo-BnDataset first."
            ),
        };
}
