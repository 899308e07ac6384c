using FastBns.Networks;
using FastBns.Scheduling;

namespace FastBns.Inference;

/// <summary>How inference runs. None of it changes an answer.</summary>
internal sealed record InferenceOptions
{
    public long MemoryLimit { get; init; } = TreeStore.UsualMemoryLimit;

    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>For tests: whether all rows share one tree, or each gets its own.</summary>
    public bool? ForcedSharing { get; init; }

    public Action<string> Warn { get; init; } = _ => { };

    /// <summary>Told now and then what share of the work is done.</summary>
    public Action<double>? Progress { get; init; }

    public CancellationToken Cancellation { get; init; }
}

/// <summary>What a <see cref="RowSolver"/> finds for each row.</summary>
internal enum RowGoal
{
    /// <summary>The probabilities of each wanted node's levels.</summary>
    Marginals,

    /// <summary>Those, and the probability of all that the row observes.</summary>
    Likelihood,

    /// <summary>The most probable joint levels of the wanted nodes' empty cells.</summary>
    JointLevels,
}

/// <summary>
/// Runs every row's gaps through junction trees, in parallel. Rows share one tree over all the nodes that have gaps where that is
/// small. Otherwise each row's own gaps fall into small parts, each with a tree of its own.
/// </summary>
internal sealed class RowSolver
{
    private const int RowsPerChunk = 8 * Propagator.MostLanes;

    // A shared tree pays while it has no more cells than this, or than the second for each of a row's gaps if all its nodes were gaps.
    private const double AlwaysShared = 2_000,
        CellsPerGap = 20_000;

    private readonly BnNetwork network;
    private readonly Observations data;
    private readonly Func<int, bool> isWanted;
    private readonly RowGoal goal;
    private readonly InferenceOptions options;
    private readonly TreeStore store;
    private readonly (HiddenComponent Component, JunctionTree? Shared)[] parts;

    /// <param name="network">The structure.</param>
    /// <param name="data">The rows.</param>
    /// <param name="isWanted">The nodes whose gaps are asked about.</param>
    /// <param name="goal">What is asked.</param>
    /// <param name="options">How to run.</param>
    public RowSolver(BnNetwork network, Observations data, Func<int, bool> isWanted, RowGoal goal, InferenceOptions options)
    {
        this.network = network;
        this.data = data;
        this.isWanted = isWanted;
        this.goal = goal;
        this.options = options;
        store = TreeStore.Of(network);
        int[] hidden = [.. Enumerable.Range(0, network.Nodes.Count).Where(node => data.GapCount(node) > 0)];
        parts =
        [
            .. HiddenComponent.Of(network, hidden, node => isWanted(node) || data.GapCount(node) < data.RowCount)
                .Where(Matters)
                .Select(part => (part, SharedTreeOf(WithMaximized(part, isWanted)))),
        ];
    }

    /// <summary>Whether the caller reads the marginals of every clique, and not only those of the wanted nodes.</summary>
    public bool ReadsAllCliques { get; init; }

    /// <summary>A row may be in several runs, all on one thread.</summary>
    /// <param name="tables">The probabilities.</param>
    /// <param name="read">Given a run and the bits of its lanes that count.</param>
    public void Run(IReadOnlyList<double[]> tables, Action<Propagator, int> read)
    {
        int chunks = ((data.RowCount - 1) / RowsPerChunk) + 1;
        using WorkerCrew crew = new(Math.Min(chunks, WorkerCrew.SizeFor(options.Threads)), options.Cancellation);
        Propagator[] propagators = [.. Enumerable.Range(0, crew.Size).Select(_ => new Propagator(tables, data, crew.Cancellation))];
        crew.For(chunks, (worker, chunk) =>
        {
            int[] rows = [.. Enumerable.Range(chunk * RowsPerChunk, Math.Min(RowsPerChunk, data.RowCount - (chunk * RowsPerChunk)))];
            foreach ((HiddenComponent part, JunctionTree? shared) in parts)
            {
                int[] open = Array.FindAll(rows, row => HasGap(part, row));
                foreach (int row in shared is null ? open : RunTogether(part, shared, open, propagators[worker], read))
                {
                    RunAlone(part, row, propagators[worker], read);
                }
            }

            options.Progress?.Invoke((double)chunk / chunks);
        });
    }

    private bool Matters(HiddenComponent part) => goal == RowGoal.Likelihood || part.Hidden.Any(isWanted);

    private bool IsRead(int node) => ReadsAllCliques || isWanted(node);

    private HiddenComponent WithMaximized(HiddenComponent part, Func<int, bool> isSought) =>
        goal == RowGoal.JointLevels ? part with { Maximized = [.. part.Hidden.Where(isSought)] } : part;

    /// <summary>A level that the network lacks is kept, so it must be summed out where a shared tree would choose one.</summary>
    private bool FitsSharedTree(HiddenComponent part, int row)
    {
        foreach (int node in part.Hidden)
        {
            if (data.IsGap(node, row) && isWanted(node) && !data.IsEmpty(node, row))
            {
                return false;
            }
        }

        return true;
    }

    private bool HasGap(HiddenComponent part, int row)
    {
        foreach (int node in part.Hidden)
        {
            if (data.IsGap(node, row) && (goal == RowGoal.Likelihood || isWanted(node)))
            {
                return true;
            }
        }

        return false;
    }

    private JunctionTree? SharedTreeOf(HiddenComponent part)
    {
        double gapsPerRow = part.Hidden.Sum(node => (double)data.GapCount(node)) / data.RowCount,
            worthwhile = sizeof(double) * (AlwaysShared + (CellsPerGap * gapsPerRow * gapsPerRow / part.Hidden.Length));
        return options.ForcedSharing == false
            ? null
            : store.TryGet(part, options.ForcedSharing == true ? options.MemoryLimit : (long)Math.Min(worthwhile, options.MemoryLimit));
    }

    /// <summary>
    /// Returns the rows that must be run alone: those that the tree does not fit, and the impossible ones. What rules one out may not
    /// bear on what is asked, which only its own parts can show.
    /// </summary>
    private int[] RunTogether(HiddenComponent part, JunctionTree tree, int[] rows, Propagator propagator, Action<Propagator, int> read)
    {
        const int CachedCells = 1 << 21;
        List<int> alone = [];
        if (goal == RowGoal.JointLevels)
        {
            alone.AddRange(rows.Where(row => !FitsSharedTree(part, row)));
            rows = [.. rows.Except(alone)];
        }

        int lanes = (int)Math.Clamp(Math.Min(CachedCells, options.MemoryLimit / sizeof(double)) / tree.Cells, 1, Propagator.MostLanes);
        for (int first = 0; first < rows.Length; first += lanes)
        {
            propagator.Run(tree, rows.AsSpan(first, Math.Min(lanes, rows.Length - first)), IsRead);
            int counted = 0;
            for (int lane = 0; lane < propagator.Lanes; lane++)
            {
                if (double.IsFinite(propagator.LogEvidenceOf(lane)))
                {
                    counted |= 1 << lane;
                }
                else
                {
                    alone.Add(propagator.RowOf(lane));
                }
            }

            read(propagator, counted);
        }

        return [.. alone];
    }

    private void RunAlone(HiddenComponent whole, int row, Propagator propagator, Action<Propagator, int> read)
    {
        int[] gaps = Array.FindAll(whole.Hidden, node => data.IsGap(node, row));
        foreach (HiddenComponent part in HiddenComponent.Of(network, gaps, node => !data.IsGap(node, row) || isWanted(node)).Where(Matters))
        {
            // To sum before choosing can take far larger tables. Where they do not fit, the other unknowns get levels too.
            JunctionTree tree =
                store.TryGet(WithMaximized(part, node => data.IsEmpty(node, row)), options.MemoryLimit)
                ?? (goal == RowGoal.JointLevels ? store.TryGet(WithMaximized(part, _ => true), options.MemoryLimit) : null)
                ?? throw TreeStore.TooLarge(
                    options.MemoryLimit,
                    $"Row {row + 1} has too many gaps: leave it out, estimate it with Get-BnProbability -SampleCount"
                );
            propagator.Run(tree, [row], IsRead);
            read(propagator, 1);
        }
    }
}
