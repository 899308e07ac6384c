using FastBns.Learning;
using FastBns.Scheduling;

namespace FastBns.Distribution;

/// <summary>Spreads a bootstrap over a cluster. The ranks of its items are the numbers of replicates.</summary>
/// <param name="resampling">How the rows are drawn.</param>
/// <param name="finished">Given each batch's tally, one at a time.</param>
internal sealed class ReplicateJob(Resampling resampling, Action<BootstrapTally> finished) : IClusterJob
{
    private readonly Lock accepting = new();

    public bool CanSplit => true;

    public double FirstBatchPerThread => 1;

    public byte[] RequestFor(IWorkerLink worker, WorkItem[] batch) => Wire.Pack(Request.RunReplicates, writer =>
        {
            writer.WriteJson(resampling);
            writer.WriteArray<WorkItem>(batch);
        });

    public void Accept(BinaryReader reply)
    {
        lock (accepting)
        {
            finished(reply.ReadTally());
        }
    }
}
