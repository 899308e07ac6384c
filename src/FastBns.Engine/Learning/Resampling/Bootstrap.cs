using FastBns.Checks;
using FastBns.Data;
using FastBns.Graphs;
using FastBns.Scheduling;

namespace FastBns.Learning;

/// <summary>Learns a graph from each of many resamples of the rows. A replicate depends on the seed and its number alone.</summary>
internal sealed class Bootstrap
{
    // The one warning of release 1.0, whose checkpoints hold only its count.
    private const string LackOfEvidence = "Some edges fell to tests with no degrees of freedom, which is lack of evidence.";

    private readonly BnDataset dataset;
    private readonly NameIndex columns;

    // What the votes are numbered by: the columns, and with lags each one's past too.
    private readonly NameIndex names;

    // Null unless the rows are drawn in blocks.
    private readonly LagWindow? window;

    public Bootstrap(BnDataset dataset, Learner learner, Resampling resampling)
    {
        this.dataset = dataset;
        Learner = learner.For(dataset);
        Resampling = resampling with { Subsample = resampling.Subsample ?? learner.DefaultSubsample };
        if (Learner.Lag > 0 || dataset.IsSeries || resampling.BlockLength is not null)
        {
            window = new LagWindow(dataset, Learner.Lag);
            Resampling = Resampling with { BlockLength = Resampling.BlockLengthFor(window.Rows.Length) };
        }

        columns = NameIndex.Of(dataset);
        IEnumerable<string> AtEveryLag(string column) =>
            Enumerable.Range(0, Learner.Lag + 1).Select(lag => $"{new LaggedName(column, lag)}");
        names = new NameIndex(columns.Names.SelectMany(AtEveryLag));

        // Knowledge that cannot hold is refused before the first replicate.
        KnowledgeWith([]);
    }

    public Learner Learner { get; }

    public Resampling Resampling { get; }

    /// <summary>
    /// Runs ranges of replicates in parallel. Each is handed to <paramref name="finished"/> as a tally of one, one at a time.
    /// </summary>
    public void Run(WorkItem[] ranges, Action<BootstrapTally> finished, RunOptions options)
    {
        int count = ranges.Sum(range => (int)range.Remaining);
        int threads = options.WorkersFor(Learner.Threads);
        using WorkerCrew crew = new(Math.Clamp(count, 1, threads), options.Cancellation);
        using IEnumerator<int> next = ranges.SelectMany(range => Enumerable.Range((int)range.Next, (int)range.Remaining)).GetEnumerator();
        Learner each = Learner.OnThreads(threads / crew.Size);
        int warnings = 0;
        string advice = Resampling.Subsample is null
            ? " Repeated rows keep more edges than the data does, so -Subsample 0.8 is often much faster."
            : "";
        RunOptions shared = options with
        {
            Warn = null,
            ChecksData = false,
            Repeats = count,
            WarnOfCost = message =>
            {
                if (Interlocked.Increment(ref warnings) == 1)
                {
                    options.Warn?.Invoke(message + advice);
                }
            },
            Cancellation = crew.Cancellation,
            Counting = options.Counting with { CacheBytes = options.Counting.CacheBytes / crew.Size },
        };
        crew.For(count, (_, _) =>
        {
            int replicate;
            lock (next)
            {
                next.MoveNext();
                replicate = next.Current;
            }

            BootstrapTally one = RunOne(replicate, each, shared);
            lock (next)
            {
                finished(one);
            }
        });
    }

    /// <summary>
    /// The edges with at least <paramref name="threshold"/> confidence, each in its commonest form unless that closes a cycle.
    /// </summary>
    public BnGraph Consensus(BootstrapTally tally, double threshold, TimeSpan elapsed)
    {
        int count = tally.DoneCount;
        KeyValuePair<Pair, EdgeVotes>[] kept =
        [
            .. tally
                .Votes.Where(entry => (double)entry.Value.Total / count >= threshold)
                .OrderByDescending(entry => Math.Max(entry.Value.LowToHigh, entry.Value.HighToLow))
                .ThenBy(entry => entry.Key),
        ];
        Pdag graph = Pdag.FromPairs(names.Count, kept.Select(entry => (entry.Key.Low, entry.Key.High)));
        PriorKnowledge knowledge = KnowledgeWith(tally.Votes.Keys);
        (IEnumerable<BnEdge> Kept, IEnumerable<BnEdge> All, List<Conflict> Conflicts) voted;
        if (Learner is FciLearner)
        {
            PagConsensus consensus = new(tally, Array.ConvertAll(kept, entry => entry.Key), names, knowledge);
            voted = (consensus.Edges, consensus.AllEdges, consensus.Conflicts);
        }
        else
        {
            voted = Direct(graph, kept, tally, knowledge);
        }

        List<string> warnings = [];
        if (tally.Warned > 0)
        {
            warnings.Add($"In {tally.Warned} of {count} replicates: {tally.Warning?.Message ?? LackOfEvidence}");
        }

        string? ofData = Learner.Lag > 0
            ? DataCheck.WarningForLags(dataset, Learner.View)
            : DataCheck.WarningFor(dataset, graph, Learner.View);
        warnings.AddRange(new[] { ShortSeries.DescribeLoss(dataset, Learner.Lag), ofData }.OfType<string>());

        List<BnEdge> edges = new EdgeStrengths(dataset, Learner.View).AddTo(voted.Kept);
        return new BnGraph(dataset.Name, dataset.Variables.Select(variable => variable.Name), edges)
        {
            Conflicts = BnGraph.ConflictsOf(voted.Conflicts, names),
            IsPag = Learner is FciLearner,
            Learner = Learner,
            Dataset = dataset,
            Statistics = new BnStatistics(elapsed, dataset.RowCount, tally.TestCount, 0, []),
            Bootstrap = new BnBootstrapSummary(count, Resampling.Seed, Resampling.Subsample, threshold, voted.All),
            Warnings = warnings,
        };
    }

    private static (int From, int To, bool IsDirected) Commonest(Pair pair, EdgeVotes votes) =>
        votes.HighToLow > Math.Max(votes.LowToHigh, votes.Undirected)
            ? (pair.High, pair.Low, true)
            : (pair.Low, pair.High, votes.LowToHigh > Math.Max(votes.HighToLow, votes.Undirected));

    /// <summary>Gives the kept edges their arrows.</summary>
    private (IEnumerable<BnEdge> Kept, IEnumerable<BnEdge> All, List<Conflict> Conflicts) Direct(
        Pdag graph,
        KeyValuePair<Pair, EdgeVotes>[] kept,
        BootstrapTally tally,
        PriorKnowledge knowledge
    )
    {
        List<Conflict> conflicts = knowledge.Direct(graph);
        foreach ((Pair pair, EdgeVotes votes) in kept)
        {
            if (
                Commonest(pair, votes) is (int from, int to, true)
                && knowledge.AllowsArrow(to, from)
                && !graph.TryDirect(from, to, ArrowReason.Given)
            )
            {
                conflicts.Add(new Conflict(new Triple(from, to, -1), ConflictReason.ClosesCycle));
            }
        }

        BnEdge ToEdge((int From, int To, bool IsDirected) edge)
        {
            EdgeVotes votes = tally.Votes[Pair.Of(edge.From, edge.To)];
            double forward = (edge.From < edge.To ? votes.LowToHigh : votes.HighToLow) + (votes.Undirected / 2.0);
            EdgeKind kind = edge.IsDirected ? EdgeKind.Directed : EdgeKind.Undirected;
            BnEdge voted = BnEdge
                .Of(names[edge.From], names[edge.To], kind, (double)votes.Total / tally.DoneCount, forward / votes.Total)
                .By(knowledge.AllowsArrow(edge.To, edge.From) ? votes.BasisOf(edge.From < edge.To) : DirectionBasis.Knowledge);
            return LaggedRun.Folded(voted, columns);
        }

        return (graph.Edges().Select(ToEdge), tally.Votes.Select(entry => ToEdge(Commonest(entry.Key, entry.Value))), conflicts);
    }

    /// <summary>Over <see cref="names"/>, where the past may point along the pairs that were voted for.</summary>
    private PriorKnowledge KnowledgeWith(IEnumerable<Pair> pairs)
    {
        if (Learner.Lag == 0)
        {
            return Learner.Knowledge.Over(names);
        }

        IEnumerable<(int, int, int)> links = pairs
            .SelectMany(pair => (Pair[])[pair, new Pair(pair.High, pair.Low)])
            .Select(arrow => LaggedRun.Folded(new BnEdge(names[arrow.Low], names[arrow.High], EdgeKind.Directed), columns))
            .Where(edge => edge.Lag > 0)
            .Select(edge => (columns.Resolve(edge.From), edge.Lag, columns.Resolve(edge.To)));
        return new LagKnowledge(Learner.Knowledge, columns, Learner.Lag).Unrolled(links).Over(names);
    }

    private BootstrapTally RunOne(int replicate, Learner learner, RunOptions options)
    {
        BnDataset rows = window is null
            ? dataset.SelectRows(Resampling.RowsOf(replicate, dataset.RowCount))
            : window.WithPresent(Resampling.BlocksOf(replicate, window.Rows.Length).Select(place => window.Rows[place]));
        LaggedRun? run = learner.Lag > 0 ? new(rows, learner, options) : null;
        BnGraph graph = (run?.TableLearner ?? learner).LearnRows(run?.Table ?? rows, options);

        // Both lists of names are in the same order, so a pair's low end stays its low end.
        int[] numberOf = Array.ConvertAll(graph.Names.Names, names.Resolve);
        return new BootstrapTally
        {
            DoneAbove = [replicate],
            TestCount = graph.Statistics!.TestCount,
            Warned = graph.Warnings.Count > 0 ? 1 : 0,
            Warning = graph.Warnings is [string first, ..] ? new ReplicateWarning(replicate, first) : null,
            Votes = graph
                .Provenance!.Votes()
                .ToDictionary(vote => new Pair(numberOf[vote.Pair.Low], numberOf[vote.Pair.High]), vote => vote.Votes),
        };
    }
}
