using FastBns.Graphs;
using FastBns.Scheduling;
using FastBns.Skeleton;

namespace FastBns.Distribution;

/// <summary>Spreads each depth over a cluster: batches go out against the frozen neighbours, and removals come back.</summary>
internal sealed class ClusterRunner(Cluster cluster, IBatchRunner local, CancellationToken cancellation) : IBatchRunner
{
    private volatile DepthJob? current;

    public (long Tests, long Findings) Progress =>
        current is { } job
            ? (job.Computed + job.Settled + cluster.TestsUnderWay + local.Progress.Tests, job.Findings.Count + local.Progress.Findings)
            : default;

    public BatchResult Run(Batch batch)
    {
        DepthJob job = current = new DepthJob(batch.Plan);
        if (cluster.Run(batch.Items, job, cancellation) is [_, ..] undone)
        {
            job.Add(local.Run(batch with { Items = undone, Removed = job.RemovedSince(0) }));
        }

        current = null;
        return new BatchResult(job.Findings, job.Computed, job.Settled);
    }

    private sealed class DepthJob(DepthPlan plan) : IClusterJob
    {
        private readonly HashSet<Pair> found = [];
        private readonly Dictionary<IWorkerLink, int> findingsSentTo = [];

        public List<Finding> Findings { get; } = [];

        public long Computed { get; private set; }

        public long Settled { get; private set; }

        public bool CanSplit => plan.CanSplit;

        public double FirstBatchPerThread => plan.Depth == 0 ? 5e6 : 1e5;

        // Before depth 2, a pair belongs to one batch alone.
        public Pair[] RemovedSince(int known) =>
            plan.Depth < 2 || !CanSplit ? [] : [.. Findings.Skip(known).Select(finding => finding.Pair)];

        public byte[] RequestFor(IWorkerLink worker, WorkItem[] batch)
        {
            int[][] frozen;
            Pair[] removed;
            lock (found)
            {
                frozen = findingsSentTo.TryGetValue(worker, out int known) ? [] : plan.Frozen;
                (removed, findingsSentTo[worker]) = (RemovedSince(known), Findings.Count);
            }

            return Wire.Pack(Request.RunBatch, writer =>
            {
                writer.Write(plan.Depth);
                writer.Write(frozen.Length);
                Array.ForEach(frozen, neighbours => writer.WriteArray<int>(neighbours));
                writer.WriteArray<WorkItem>(batch);
                writer.WriteArray<Pair>(removed);
            });
        }

        public void Accept(BinaryReader reply) => Add(reply.ReadBatchResult());

        public void Add(BatchResult result)
        {
            lock (found)
            {
                // Two workers may remove the same edge from its two ends.
                Findings.AddRange(result.Findings.Where(finding => plan.Depth < 2 || found.Add(finding.Pair)));
                (Computed, Settled) = (Computed + result.Computed, Settled + result.Settled);
            }
        }
    }
}
