using System.Management.Automation.Runspaces;
using FastBns.Data;
using FastBns.Distribution;
using FastBns.Learning;
using FastBns.Scheduling;
using FastBns.Skeleton;

namespace FastBns.PowerShell.Remoting;

/// <summary>The sessions of one run as a cluster. Disposing it leaves them as they were found.</summary>
internal sealed class RemoteWorkers : IDisposable
{
    private readonly SessionLink[] links;
    private readonly Cluster cluster;
    private readonly Action<string> verbose;
    private (long RoundTrips, long BytesSent, long BytesReceived) reported;

    public RemoteWorkers(
        PSSession[] sessions,
        TimeSpan timeout,
        BnDataset dataset,
        Learner learner,
        Action<string> warn,
        Action<string> verbose
    )
    {
        links = [.. sessions.DistinctBy(session => session.InstanceId).Select(session => new SessionLink(session, timeout, verbose))];
        cluster = new Cluster(links, dataset, learner, warn);
        this.verbose = verbose;
    }

    public void Connect(CancellationToken cancellation)
    {
        cluster.Connect(cancellation);
        verbose($"Sent the data{TrafficSinceLastAsked()}");
    }

    public IBatchRunner RunnerFor(IBatchRunner local, CancellationToken cancellation) => new ClusterRunner(cluster, local, cancellation);

    /// <summary>Returns the replicates that no worker was left to run.</summary>
    public WorkItem[] RunReplicates(
        WorkItem[] ranges,
        Resampling resampling,
        Action<BootstrapTally> finished,
        CancellationToken cancellation
    )
    {
        WorkItem[] undone = cluster.Run(ranges, new ReplicateJob(resampling, finished), cancellation);
        verbose($"Ran the replicates{TrafficSinceLastAsked()}");
        return undone;
    }

    public string TrafficSinceLastAsked()
    {
        ((long trips, long sent, long received), reported) = (reported, cluster.Traffic);
        return $"; {Wording.Count(reported.RoundTrips - trips, "round trip")}, {Wording.Count(reported.BytesSent - sent, "byte")} out, {Wording.Number(reported.BytesReceived - received)} back";
    }

    public void Dispose() => Parallel.ForEach(links, link => link.Close());
}
