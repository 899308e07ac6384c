using FastBns.Data;
using FastBns.Inference;
using FastBns.Networks;
using FastBns.Regression;
using FastBns.Scheduling;

namespace FastBns.Anomalies;

/// <summary>Scores each cell of a table by how far it is from what its causes call for. docs/anomalies.md has the method.</summary>
internal sealed class AnomalySearch
{
    private const int RowsPerBlock = 512,
        BytesPerCell = 64;

    private readonly BnNetwork network;
    private readonly BnDataset dataset;
    private readonly Causes causes;
    private readonly NodeCells[] cells;
    private readonly NodeFindings?[] findings;
    private readonly TargetLinks? links;
    private readonly int[] pasts;

    // The nodes that get records, in ordinal order of their names, which settles ties.
    private readonly int[] reported;
    private readonly double[][] scores;
    private readonly double bar;

    public AnomalySearch(BnNetwork network, BnDataset dataset, string? targetName, InferenceOptions options)
    {
        this.network = network;
        int? target = targetName is null ? null : ResolveTarget(targetName);
        CheckSize(dataset);
        Observations data = new(network, dataset, options.Warn, expectsUnusual: true);
        this.dataset = data.Dataset!;
        causes = new Causes(network);
        using WorkerCrew crew = new(WorkerCrew.SizeFor(options.Threads), options.Cancellation);
        Workforce workforce = new(crew);
        NormalRange[] ranges = NormalRange.Of(network, workforce);
        int[] all = [.. Enumerable.Range(0, ranges.Length)];
        cells = workforce.Map(all, node => new NodeCells(network, node, data, ranges[node]));
        bool[]? isAncestor = target is null ? null : causes.AncestorsOf(target.Value);
        bool IsReported(int node) => network.Nodes[node].Lag == 0 && isAncestor?[node] != false && CountObserved(node) > 0;
        reported = [.. all.Where(IsReported).OrderBy(node => network.Nodes[node].Name, StringComparer.Ordinal)];
        findings = new NodeFindings[all.Length];
        Array.ForEach(reported, node => findings[node] = new NodeFindings(data.RowCount));
        pasts = LagWindow.PastsOf(this.dataset);
        JudgeRows(workforce, options.Progress);
        workforce.ForEach(reported.Length, place => Episodes.Extend(reported[place], findings[reported[place]]!, cells, causes, pasts));
        if (target is { } observed && findings[observed] is not null)
        {
            links = new TargetLinks(network, observed, cells, causes, pasts, options.Cancellation);
        }

        scores = workforce.Map(reported, ScoresOf);
        bar = Surprise.BarAmong(reported.Sum(node => (long)CountObserved(node)));
        Warn(target, options.Warn);
    }

    /// <summary>The records, worst first. Each is found and made only when it is asked for.</summary>
    /// <param name="worstOnly">Whether to give only the worst row of each variable.</param>
    public IEnumerable<BnAnomaly> Ranked(bool worstOnly = false)
    {
        IEnumerable<int> places = Enumerable.Range(0, reported.Length);
        IEnumerable<Rank> ranks = worstOnly ? places.Select(place => RanksOf(place).Min()) : places.SelectMany(RanksOf);
        PriorityQueue<bool, Rank> queue = new(ranks.Select(rank => (true, rank)));
        while (queue.TryDequeue(out _, out Rank rank))
        {
            yield return RecordOf(rank);
        }
    }

    private int ResolveTarget(string name)
    {
        BnNetworkNode node = network.Nodes[network.Resolve(name)];
        if (node.Lag > 0)
        {
            throw new BnException(
                "InvalidSetting",
                $"{Wording.Quote(node.Name)} is in the past. Use -Target {Wording.Quote(node.Column)}."
            );
        }

        return network.Resolve(name);
    }

    private void CheckSize(BnDataset table)
    {
        if ((long)table.RowCount * network.Nodes.Count * BytesPerCell > MemoryLimit.Bytes)
        {
            throw new BnException(
                "TooLarge",
                $"The scores for {Wording.Count(table.RowCount, "row")} of '{table.Name}' would not fit in memory. Examine fewer at a time."
            );
        }
    }

    private int CountObserved(int node) => dataset.RowCount - cells[node].Deviations.AsSpan().Count(double.NaN);

    private void JudgeRows(Workforce workforce, Action<double>? progress)
    {
        double[][] shares = RowJudge.DrawShares(network);
        int blocks = (dataset.RowCount + RowsPerBlock - 1) / RowsPerBlock,
            done = 0;
        workforce.ForEach(blocks, block =>
        {
            RowJudge judge = new(network, cells, findings, causes, shares);
            for (int row = block * RowsPerBlock; row < Math.Min(dataset.RowCount, (block + 1) * RowsPerBlock); row++)
            {
                workforce.Cancellation.ThrowIfCancellationRequested();
                judge.Judge(row, pasts[row]);
            }

            progress?.Invoke((double)Interlocked.Increment(ref done) / blocks);
        });
    }

    private double OwnScoreOf(int node, int row) => Surprise.Of(findings[node]!.Deviations[row]);

    private double[] ScoresOf(int node)
    {
        double[] own = new double[dataset.RowCount];
        for (int row = 0; row < own.Length; row++)
        {
            own[row] = links?.Weigh(node, row, OwnScoreOf(node, row)) ?? OwnScoreOf(node, row);
        }

        return own;
    }

    private IEnumerable<Rank> RanksOf(int place)
    {
        for (int row = 0; row < dataset.RowCount; row++)
        {
            if (cells[reported[place]].IsObserved(row))
            {
                yield return new Rank(scores[place][row], row, place);
            }
        }
    }

    private bool IsSignificant(Rank rank)
    {
        int node = reported[rank.Place];
        return OwnScoreOf(node, rank.Row) >= bar && links?.LeadsToUnusualTarget(node, rank.Row) != false;
    }

    private BnAnomaly RecordOf(Rank rank)
    {
        int number = reported[rank.Place],
            row = rank.Row;
        BnNetworkNode node = network.Nodes[number];
        NodeCells own = cells[number];
        double expected = findings[number]!.Expected[row],
            baseline = dataset.Timeline?.BaselineOf(node.Name, row) ?? 0;
        bool isNumber = own.HasMeasurement(row);
        return new BnAnomaly(
            dataset.NumberOf(row),
            node.Name,
            isNumber ? dataset.Timeline?.Restored(node.Name, row, own.NumberAt(row)) ?? own.NumberAt(row) : own.LabelAt(row),
            isNumber ? expected + baseline : node.Levels[(int)expected]
        )
        {
            Time = dataset.Timeline?.TimeOf(row),
            Series = dataset.Timeline?.Series?[row],
            Score = rank.Score,
            OwnScore = OwnScoreOf(number, row),
            IsSignificant = IsSignificant(rank),
        };
    }

    private void Warn(int? target, Action<string> warn)
    {
        string name = target is null ? "" : Wording.Quote(network.Nodes[target.Value].Name);
        if (target is not null && links is null)
        {
            warn($"'{dataset.Name}' has no value for {name}, so its possible causes are ranked whether or not they reached it.");
        }

        IncidentNotes notes = new(network, dataset, cells, causes, pasts);
        if (links is { WasUnusual: false })
        {
            warn(notes.OfCalmTarget(target!.Value));
            return;
        }

        Rank[] significant = [.. Enumerable.Range(0, reported.Length).SelectMany(RanksOf).Where(IsSignificant)];
        if (notes.OfLateStart(links is null ? reported : [target!.Value]) is { } late)
        {
            warn(late);
        }
        else if (significant.Length == 0)
        {
            string what = target is null ? $"Nothing in '{dataset.Name}'" : $"No possible cause of {name}";
            warn($"{what} is beyond what chance gives among so many cells, so the first records may be noise.");
        }

        if (significant.Length > 0)
        {
            WarnOfDirection(significant.Min(), warn);
        }
    }

    private void WarnOfDirection(Rank worst, Action<string> warn)
    {
        int node = reported[worst.Place];
        bool IsRival(int other) => cells[other].ExcessAt(worst.Row) > 0 && causes.AreUndirected(node, other);
        string[] rivals = [.. causes.PossibleOf(node).Where(IsRival).Select(other => network.Nodes[other].Name)];
        if (rivals.Length > 0)
        {
            warn(
                $"{Wording.Quote(network.Nodes[node].Name)} moved together with {Wording.Names(rivals, 3)}, and the graph does not say "
                    + "which causes which. State the direction with -Required or -Tier."
            );
        }
    }

    /// <summary>A cell, which comes before those with lower scores, and then before later rows and names.</summary>
    private readonly record struct Rank(double Score, int Row, int Place) : IComparable<Rank>
    {
        public int CompareTo(Rank other) =>
            Score != other.Score ? other.Score.CompareTo(Score)
            : Row != other.Row ? Row - other.Row
            : Place - other.Place;
    }
}
