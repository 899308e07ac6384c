using System.Diagnostics;
using FastBns.Learning;
using FastBns.Scheduling;

namespace FastBns.Distribution;

/// <summary>The workers of one run. Each takes its next batch when it is free, so faster ones take more.</summary>
internal sealed class Cluster(IReadOnlyList<IWorkerLink> links, BnDataset dataset, Learner learner, Action<string> warn)
{
    // A batch should outlast its round trip many times over, and be no great loss if its worker dies.
    private const double ShortestBatchSeconds = 0.15,
        LongestBatchSeconds = 3;
    private const int ValuesPerMessage = 8 << 20;

    private readonly Worker[] workers = [.. links.Select(link => new Worker(link))];
    private int warningsFromWorkers;
    private bool warnedOfLocalFinish;

    /// <summary>The tests of batches that are still out.</summary>
    public long TestsUnderWay => workers.Sum(worker => worker.TestsUnderWay);

    public (long RoundTrips, long BytesSent, long BytesReceived) Traffic =>
        (workers.Sum(worker => worker.RoundTrips), workers.Sum(worker => worker.BytesSent), workers.Sum(worker => worker.BytesReceived));

    /// <summary>Sends the data to every worker, once.</summary>
    public void Connect(CancellationToken cancellation)
    {
        byte[][] messages =
        [
            .. dataset
                .Variables.Chunk(Math.Max(1, ValuesPerMessage / dataset.RowCount))
                .Select(variables => Wire.Pack(Request.AddVariables, writer =>
                    {
                        writer.Write(variables.Length);
                        Array.ForEach(variables, variable => writer.Write(variable, learner.UsesBinnedValues));
                    })),
        ];
        byte[] configure = Wire.Pack(Request.Configure, writer =>
        {
            writer.WriteArray<bool>(dataset.Breaks);
            writer.WriteJson(learner);
        });
        OnEachWorker(
            worker =>
            {
                if (
                    messages.All(message => TryCall(worker, message, cancellation) is not null)
                    && TryCall(worker, configure, cancellation) is { } reply
                )
                {
                    worker.Threads = reply.ReadInt32();
                }
            },
            cancellation
        );
    }

    /// <summary>Works through the items, and returns those that no worker was left to do.</summary>
    public WorkItem[] Run(WorkItem[] items, IClusterJob job, CancellationToken cancellation)
    {
        Backlog backlog = new(items, job.CanSplit);
        OnEachWorker(worker => Serve(worker, backlog, job, cancellation), cancellation);
        WorkItem[] undone = backlog.Take(_ => double.PositiveInfinity, cancellation);
        if (undone.Length > 0 && !warnedOfLocalFinish)
        {
            warnedOfLocalFinish = true;
            warn("No worker is left, so the run finishes on this machine. The result is the same.");
        }

        return undone;
    }

    private void Serve(Worker worker, Backlog backlog, IClusterJob job, CancellationToken cancellation)
    {
        // Batches shrink as the work runs out, so that the workers finish together.
        double ranksPerSecond = 0;
        double SizeOf(double ranksLeft)
        {
            double fairShare = ranksLeft / (2 * workers.Count(other => other.IsAlive));
            return Math.Max(
                worker.Threads,
                ranksPerSecond == 0
                    ? Math.Min(fairShare, job.FirstBatchPerThread * worker.Threads)
                    : Math.Clamp(fairShare, ranksPerSecond * ShortestBatchSeconds, ranksPerSecond * LongestBatchSeconds)
            );
        }

        while (worker.IsAlive && backlog.Take(SizeOf, cancellation) is [_, ..] batch)
        {
            WorkItem[] undone = batch;
            try
            {
                long start = Stopwatch.GetTimestamp();
                if (TryCall(worker, job.RequestFor(worker.Link, batch), cancellation) is { } reply)
                {
                    ranksPerSecond = batch.Sum(item => (double)item.Remaining) / Stopwatch.GetElapsedTime(start).TotalSeconds;
                    job.Accept(reply);
                    undone = [];
                }
            }
            finally
            {
                backlog.Finish(undone);
            }
        }
    }

    private BinaryReader? TryCall(Worker worker, byte[] request, CancellationToken cancellation)
    {
        try
        {
            byte[] reply = worker.Link.Call(request, tests => worker.TestsUnderWay = tests, PassOn, cancellation);
            (worker.RoundTrips, worker.BytesSent, worker.BytesReceived) = (
                worker.RoundTrips + 1,
                worker.BytesSent + request.Length,
                worker.BytesReceived + reply.Length
            );
            return Wire.Unpack(reply);
        }
        catch (Exception exception)
        {
            cancellation.ThrowIfCancellationRequested();
            worker.IsAlive = false;
            warn($"Worker '{worker.Link.Name}' was dropped, and its work goes elsewhere. {exception.Message}");
            return null;
        }
        finally
        {
            worker.TestsUnderWay = 0;
        }
    }

    // Every batch of a bootstrap would say the same.
    private void PassOn(string warning)
    {
        if (Interlocked.Increment(ref warningsFromWorkers) == 1)
        {
            warn(warning);
        }
    }

    private void OnEachWorker(Action<Worker> serve, CancellationToken cancellation)
    {
        Task[] tasks =
        [
            .. workers
                .Where(worker => worker.IsAlive)
                .Select(worker =>
                    Task.Factory.StartNew(
                        () => serve(worker),
                        CancellationToken.None,
                        TaskCreationOptions.LongRunning,
                        TaskScheduler.Default
                    )
                ),
        ];
        Task.WhenAll(tasks).GetAwaiter().GetResult();
        cancellation.ThrowIfCancellationRequested();
    }

    private sealed class Worker(IWorkerLink link)
    {
        public IWorkerLink Link => link;

        public bool IsAlive { get; set; } = true;

        public int Threads { get; set; }

        public long TestsUnderWay { get; set; }

        public long RoundTrips { get; set; }

        public long BytesSent { get; set; }

        public long BytesReceived { get; set; }
    }
}

/// <summary>What a cluster's batches mean. Its methods are called from each worker's thread.</summary>
internal interface IClusterJob
{
    bool CanSplit { get; }

    /// <summary>The ranks to give a thread whose speed is not yet known.</summary>
    double FirstBatchPerThread { get; }

    byte[] RequestFor(IWorkerLink worker, WorkItem[] batch);

    void Accept(BinaryReader reply);
}
