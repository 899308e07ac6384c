using System.Diagnostics;

namespace FastBns.Learning;

/// <summary>A run's clock. Once armed, it cancels the search when the time limit has passed since the run began.</summary>
internal sealed class Deadline(TimeSpan? limit, CancellationToken cancellation) : IDisposable
{
    // A timer cannot be set further ahead.
    private const int MaxDays = 49;

    private readonly long start = Stopwatch.GetTimestamp();
    private readonly CancellationTokenSource source = CancellationTokenSource.CreateLinkedTokenSource(cancellation);

    public CancellationToken Token => source.Token;

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(start);

    /// <summary>Whether it was the clock, and not the caller, that cancelled.</summary>
    public bool HasPassed => source.IsCancellationRequested && !cancellation.IsCancellationRequested;

    /// <summary>Whether the time is up, armed or not.</summary>
    public bool IsDue => Elapsed >= limit;

    /// <summary>To be called once there is a graph to return.</summary>
    public void Arm()
    {
        if (limit is not { TotalDays: < MaxDays } allowed)
        {
            return;
        }

        TimeSpan left = allowed - Elapsed;
        if (left > TimeSpan.Zero)
        {
            source.CancelAfter(left);
        }
        else
        {
            source.Cancel();
        }
    }

    public void Dispose() => source.Dispose();
}
