using System.Collections.Concurrent;
using FastBns.Graphs;
using FastBns.Learning;
using FastBns.Scheduling;
using FastBns.Skeleton;

namespace FastBns.Distribution;

/// <summary>A worker's side of one run: it holds the data and answers requests, one at a time, on the same engine and pool.</summary>
internal sealed class WorkerService : IDisposable
{
    private readonly CancellationTokenSource stop = new();
    private readonly List<BnVariable> variables = [];
    private readonly ConcurrentQueue<string> warnings = [];
    private MemoryStream received = new();
    private BnDataset dataset = null!;
    private Learner learner = null!;
    private WorkerCrew? crew;
    private LocalRunner? runner;
    private Walker? walker;
    private DepthPlan? plan;
    private Task running = Task.CompletedTask;

    /// <summary>The tests done for the current batch.</summary>
    public long Progress => runner?.Progress.Tests ?? 0;

    /// <summary>A warning that cannot wait for the reply, or null.</summary>
    public string? TakeWarning() => warnings.TryDequeue(out string? warning) ? warning : null;

    /// <summary>Takes the next piece of a request.</summary>
    public void Receive(byte[] piece) => received.Write(piece);

    /// <summary>Starts on the request whose pieces have all been received. The reply comes in pieces too.</summary>
    public Task<byte[][]> Start()
    {
        byte[] request = received.ToArray();
        received = new MemoryStream();
        Task<byte[][]> task = Task.Run(() => Wire.Cut(Wire.Pack(reply => Handle(Wire.Unpack(request), reply))));
        running = task;
        return task;
    }

    public void Dispose()
    {
        stop.Cancel();
        Task.WaitAny(running);
        crew?.Dispose();
    }

    private void Handle(BinaryReader request, BinaryWriter reply)
    {
        switch ((Request)request.ReadByte())
        {
            case Request.AddVariables:
                variables.AddRange(Enumerable.Range(0, request.ReadInt32()).Select(_ => request.ReadVariable()));
                break;
            case Request.Configure:
                dataset = new BnDataset("", variables) { Breaks = request.ReadArray<bool>() is [_, ..] breaks ? breaks : null };
                learner = request.ReadJson<Learner>();
                reply.Write(WorkerCrew.SizeFor(learner.Threads));
                break;
            case Request.RunBatch:
                reply.Write(RunBatch(request));
                break;
            case Request.RunReplicates:
                BootstrapTally tally = new();
                new Bootstrap(dataset, learner, request.ReadJson<Resampling>()).Run(
                    request.ReadArray<WorkItem>(),
                    tally.Add,
                    new RunOptions { Cancellation = stop.Token, Warn = warnings.Enqueue }
                );
                reply.Write(tally);
                break;
        }
    }

    private BatchResult RunBatch(BinaryReader request)
    {
        crew ??= new WorkerCrew(WorkerCrew.SizeFor(learner.Threads), stop.Token);
        walker ??= learner.CreateWalker(dataset, crew) ?? throw new InvalidOperationException("This learner has no batches.");
        runner ??= new LocalRunner(walker);

        // Only the first batch of a depth brings its neighbours.
        int depth = request.ReadInt32();
        int[][] frozen = [.. Enumerable.Range(0, request.ReadInt32()).Select(_ => request.ReadArray<int>())];
        if (plan?.Depth != depth)
        {
            plan = walker.Plan(depth, frozen);
        }

        return runner.Run(new Batch(plan, request.ReadArray<WorkItem>(), request.ReadArray<Pair>()));
    }
}
