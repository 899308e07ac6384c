using FastBns.Data;
using FastBns.Networks;
using FastBns.Scheduling;

namespace FastBns.Inference;

/// <summary>Goes through the rows of a dataset with a network that has regressions.</summary>
internal sealed class HybridRows
{
    private const int RowsPerTask = 32;

    private readonly BnNetwork network;
    private readonly Observations data;
    private readonly Sampling sampling;
    private readonly InferenceOptions options;
    private readonly double[]?[] measurements;

    public HybridRows(BnNetwork network, Observations data, Sampling sampling, InferenceOptions options)
    {
        this.network = network;
        this.data = data;
        this.sampling = sampling;
        this.options = options;
        measurements =
        [
            .. network.Nodes.Select(
                (own, node) => own.IsContinuous && data[node] is not null ? Observations.NumbersOf(data.VariableOf(node)!) : null
            ),
        ];
    }

    /// <summary>Calls an action for each row, on several threads, and then warns of the rows that rest on few draws.</summary>
    public void ForEach(Action<int, HybridRow> action)
    {
        int tasks = ((data.RowCount - 1) / RowsPerTask) + 1;
        using WorkerCrew crew = new(Math.Min(tasks, WorkerCrew.SizeFor(options.Threads)), options.Cancellation);
        InferenceOptions ofWorkers = options with { Cancellation = crew.Cancellation };
        HybridRow[] workers = [.. Enumerable.Range(0, crew.Size).Select(_ => new HybridRow(network, sampling, ofWorkers))];
        bool[] restsOnFewDraws = new bool[data.RowCount];
        crew.For(tasks, (worker, task) =>
        {
            for (int row = task * RowsPerTask; row < Math.Min(data.RowCount, (task + 1) * RowsPerTask); row++)
            {
                Read(row, workers[worker]);
                action(row, workers[worker]);
                restsOnFewDraws[row] = workers[worker].RestsOnFewDraws;
            }

            options.Progress?.Invoke((double)task / tasks);
        });
        if (Enumerable.Range(0, data.RowCount).Where(row => restsOnFewDraws[row]).ToArray() is [_, ..] doubtful)
        {
            options.Warn($"Few draws count in {Wording.Rows(doubtful)}, whose gaps were sampled, so trust those less. Raise -SampleCount.");
        }
    }

    private void Read(int row, HybridRow own)
    {
        own.Clear();
        for (int node = 0; node < measurements.Length; node++)
        {
            own.Observe(node, data.IsGap(node, row) ? double.NaN : measurements[node]?[row] ?? data[node]![row]);
        }
    }
}
