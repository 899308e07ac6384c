using FastBns.Counting;
using FastBns.Scheduling;
using FastBns.Skeleton;

namespace FastBns.Learning;

/// <summary>How a run is watched and where it executes. None of it changes the graph.</summary>
internal sealed record RunOptions
{
    public CancellationToken Cancellation { get; init; }

    /// <summary>Starts exactly <see cref="PcSettings.Threads"/> workers, even beyond the cores.</summary>
    public bool Oversubscribe { get; init; }

    public CountingOptions Counting { get; init; } = new();

    public bool GroupEndpoints { get; init; } = true;

    /// <summary>Whether the run makes a <see cref="Checks.DataCheck"/>. A part of a larger job leaves that to the job.</summary>
    public bool ChecksData { get; init; } = true;

    public Action<BnDepthStatistics>? DepthFinished { get; init; }

    public Action<string>? Warn { get; init; }

    /// <summary>Takes the place of <see cref="Warn"/> for warnings that the run will be long.</summary>
    public Action<string>? WarnOfCost { get; init; }

    /// <summary>How many runs like this one are to come, when judging whether they will be long.</summary>
    public int Repeats { get; init; } = 1;

    /// <summary>See <see cref="WalkContext.Observer"/>.</summary>
    public VisitObserver? Observer { get; init; }

    /// <summary>Wraps the local runner in one that sends batches elsewhere.</summary>
    public Func<IBatchRunner, CancellationToken, IBatchRunner>? Distribute { get; init; }

    public int WorkersFor(int threads) => Oversubscribe ? threads : WorkerCrew.SizeFor(threads);
}
