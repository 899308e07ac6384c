using System.Management.Automation;
using FastBns.Formats.Tables;
using FastBns.Inference;

namespace FastBns.PowerShell.Cmdlets;

[Cmdlet(VerbsLifecycle.Complete, "BnDataset", DefaultParameterSetName = "Dataset")]
[OutputType(typeof(BnDataset))]
public sealed class CompleteBnDatasetCommand : DatasetInputCmdlet
{
    [Parameter(Mandatory = true)]
    public BnNetwork Network { get; set; } = null!;

    [Parameter]
    [ValidateRange(1L, long.MaxValue)]
    public long MemoryLimit { get; set; } = TreeStore.UsualMemoryLimit;

    [Parameter]
    [ValidateRange(1, 4096)]
    public int Threads { get; set; } = Environment.ProcessorCount;

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int? SampleCount { get; set; }

    [Parameter]
    public long Seed { get; set; } = 1;

    private protected override BnDataset ReadFile(string file) =>
        Run(() => NewDataReader.Read(Network, file, PostWarning, keepsOthers: true, Cancellation));

    private protected override void Process(BnDataset dataset)
    {
        BnDataset Fill(InferenceOptions options) => Completion.Of(dataset, Network, options, new Sampling(SampleCount, Seed));
        WriteResult(Infer($"Filling the gaps of {dataset.Name}", MemoryLimit, Threads, Fill));
    }
}
