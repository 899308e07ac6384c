namespace FastBns;

/// <summary>The measurements of one configuration. Every property is a plain value, so the row suits a CSV file.</summary>
public sealed class BnParallelismResult
{
    internal BnParallelismResult() { }

    /// <summary>The dataset's name.</summary>
    public string Dataset { get; internal init; } = "";

    /// <summary>The threads that ran.</summary>
    public int Threads { get; internal init; }

    /// <summary>The work done per visit.</summary>
    public int GroupSize { get; internal init; }

    /// <summary>What the threads shared out.</summary>
    public Granularity Granularity { get; internal init; }

    /// <summary>The order of the search.</summary>
    public SearchStrategy Search { get; internal init; }

    /// <summary>The rows used, from the top of the dataset.</summary>
    public int SampleSize { get; internal init; }

    /// <summary>The optimisation that was switched off, if any.</summary>
    public Ablation Without { get; internal init; }

    /// <summary>The median time of the repeats.</summary>
    public double Seconds { get; internal init; }

    /// <summary>The slowest repeat less the fastest, in seconds.</summary>
    public double Spread { get; internal init; }

    /// <summary>The time of the same configuration on one thread, over this one's.</summary>
    public double Speedup { get; internal init; }

    /// <summary>Speedup per thread.</summary>
    public double Efficiency => Speedup / Threads;

    /// <summary>The tests computed.</summary>
    public long TestCount { get; internal init; }

    /// <summary>The tests beyond those of group size 1.</summary>
    public long RedundantTests { get; internal init; }

    /// <summary>The same, as a share of the tests of group size 1.</summary>
    public double RedundantRatio => TestCount > RedundantTests ? (double)RedundantTests / (TestCount - RedundantTests) : 0;

    /// <summary>The busiest thread's work over the average thread's, summed over the depths. 1 is perfectly even.</summary>
    public double LoadImbalance { get; internal init; }

    /// <summary>The process's CPU time over Seconds × Threads. A thread that spins while it waits counts as busy.</summary>
    public double CpuUtilization { get; internal init; }

    /// <summary>What the optimisation named by Without gains: this time over the time with it. Otherwise 1.</summary>
    public double Gain { get; internal init; }

    /// <summary>Whether every run gave the same graph as one thread with default settings.</summary>
    public bool GraphMatches { get; internal init; }

    /// <summary>Whether there were more threads than cores, so that the time says little about scaling.</summary>
    public bool ExceedsCores { get; internal init; }

    /// <summary>Whether the time comes from replaying one thread's measured costs through the schedule, not from a run.</summary>
    public bool Simulated { get; internal init; }

    /// <summary>The timed runs behind <see cref="Seconds"/> and <see cref="Spread"/>.</summary>
    internal int Repeats { get; init; }
}
