using System.Diagnostics;
using FastBns.Scheduling;

namespace FastBns.Experiments;

/// <summary>Where the time of one run went: by worker, for its balance, and by edge, to replay it on more threads.</summary>
internal sealed class WorkTrace(int workerCount)
{
    // Each worker writes to its own lists only.
    private readonly List<(int Depth, int Subject, long Ticks)>[] visits =
    [
        .. Enumerable.Range(0, workerCount).Select(_ => new List<(int, int, long)>()),
    ];
    private readonly long[] visitCounts = new long[workerCount * 16];

    public void Observe(int worker, int depth, int subject, long ticks)
    {
        List<(int Depth, int Subject, long Ticks)> own = visits[worker];
        visitCounts[worker * 16]++;
        if (own.Count > 0 && own[^1] is var last && (last.Depth, last.Subject) == (depth, subject))
        {
            own[^1] = (depth, subject, last.Ticks + ticks);
        }
        else
        {
            own.Add((depth, subject, ticks));
        }
    }

    public double LoadImbalance()
    {
        (int Depth, long Ticks)[] loads =
        [
            .. visits.SelectMany(own => own.GroupBy(visit => visit.Depth, (depth, group) => (depth, group.Sum(visit => visit.Ticks)))),
        ];
        double total = loads.Sum(load => load.Ticks);
        return total == 0 ? 1 : loads.GroupBy(load => load.Depth).Sum(depth => depth.Max(load => load.Ticks)) * workerCount / total;
    }

    /// <summary>
    /// The share of a one-thread run's time that would be left on more threads, and how even they would be. Whatever the visits
    /// do not account for stays serial. Memory bandwidth and shared caches are not modelled.
    /// </summary>
    public (double TimeShare, double Imbalance) Replay(TimeSpan elapsed, Granularity granularity, int threads, double handOverSeconds)
    {
        double work = 0,
            span = 0;
        foreach (IGrouping<int, long> depth in visits[0].GroupBy(visit => visit.Depth, visit => visit.Ticks))
        {
            long[] costs = [.. depth];
            work += costs.Sum();
            span +=
                depth.Key == 0 || granularity == Granularity.Sample ? (double)costs.Sum() / threads
                : granularity == Granularity.Edge ? LongestStaticShare(costs, threads)
                : PoolFinishTime(costs, threads);
        }

        double handOvers = granularity == Granularity.Sample && threads > 1 ? visitCounts[0] * handOverSeconds : 0;
        return (1 + ((((span - work) / Stopwatch.Frequency) + handOvers) / elapsed.TotalSeconds), work == 0 ? 1 : span * threads / work);
    }

    /// <summary>The time to hand half a test to a second thread and wait for it, on this machine.</summary>
    public static double MeasureHandOver(CancellationToken cancellation)
    {
        const int Rounds = 2000;
        using WorkerCrew crew = new(WorkerCrew.SizeFor(2), cancellation);
        long[] ticks = new long[Rounds];
        int arrived = 0;
        void Meet(int worker, int share)
        {
            Interlocked.Increment(ref arrived);
            for (PatientSpin spin = default; Volatile.Read(ref arrived) % crew.Size != 0 && !cancellation.IsCancellationRequested;)
            {
                spin.Once();
            }
        }

        // A new thread can share its creator's core for a while, and the two then take turns, so the best block counts.
        long best = long.MaxValue;
        for (long began = Stopwatch.GetTimestamp(); best == long.MaxValue || Stopwatch.GetElapsedTime(began).TotalSeconds < 0.5;)
        {
            foreach (ref long taken in ticks.AsSpan())
            {
                long start = Stopwatch.GetTimestamp();
                crew.For(crew.Size, Meet);
                taken = Stopwatch.GetTimestamp() - start;
            }

            Array.Sort(ticks);
            best = Math.Min(best, ticks[Rounds / 2]);
        }

        return (double)best / Stopwatch.Frequency;
    }

    internal static long LongestStaticShare(long[] costs, int threads) =>
        Enumerable
            .Range(0, threads)
            .Max(share => costs[(int)((long)costs.Length * share / threads)..(int)(costs.Length * (share + 1L) / threads)].Sum());

    /// <summary>Each edge goes to the thread that is free first, and its groups run one after another.</summary>
    internal static long PoolFinishTime(long[] costs, int threads)
    {
        PriorityQueue<long, long> freeAt = new(Enumerable.Repeat((0L, 0L), threads));
        foreach (long cost in costs)
        {
            long end = freeAt.Dequeue() + cost;
            freeAt.Enqueue(end, end);
        }

        return freeAt.UnorderedItems.Max(thread => thread.Element);
    }
}
