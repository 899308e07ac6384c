using FastBns.Data;
using FastBns.Graphs;
using FastBns.Scheduling;
using FastBns.Scoring;

namespace FastBns.OrderSearch;

/// <summary>
/// Searches the orders of the variables, after BOSS (Andrews et al., 2023): descend, widen the candidates, kick, and again.
/// Workers try a batch of moves side by side on copies of the order. Those that did no harm are then made again, one by one, on the
/// order itself, which finds their scores remembered. So the result does not depend on the number of workers.
/// </summary>
internal sealed class IteratedSearch : IOrderSearch
{
    private const int FewestRounds = 3,
        MostRounds = 5,
        FewestKicks = 512,
        MostSweeps = 8,
        BatchSize = 64;

    // See Ordering.Work. Sparse graphs end long before this, and it keeps dense ones to seconds.
    private const long WorkPerNode = 200_000,
        LeastWork = 100_000_000;

    // In nats. A round that gains less counts as idle.
    private const double LeastGainPerNode = 0.5;

    private readonly SearchSpace space;
    private readonly Objective[] objectives;
    private readonly CandidateFinder candidates;
    private readonly WorkerCrew crew;
    private readonly Climber main;
    private readonly Climber[] helpers;
    private readonly long seed;
    private readonly long cacheBytes;
    private long streams;
    private long workLeft;
    private volatile float share;

    // Until a refit ends, only some nodes have new parents, and the order's score is that of the old ones.
    private bool isRefitting;

    // New candidates can lead a greedy choice astray, so the best graph before each widening is kept.
    private (long Score, (int[] Order, int[][] Parents) Graph)? record;

    public IteratedSearch(Func<Objective> createObjective, PriorKnowledge knowledge, SearchLimits limits, WorkerCrew crew)
    {
        this.crew = crew;
        seed = limits.Seed;
        cacheBytes = limits.CacheBytes;
        space = new SearchSpace(limits.NodeCount, limits.MaxParents, knowledge.IsPast);
        objectives = [.. Enumerable.Range(0, crew.Size).Select(_ => createObjective())];
        candidates = new CandidateFinder(space, knowledge, objectives, crew);
        main = new Climber(new Ordering(space, objectives[0]));
        helpers = Array.ConvertAll(objectives, objective => new Climber(new Ordering(space, objective)));
    }

    /// <summary>The variables among which to look for two parents that gain only together, if any.</summary>
    public bool[]? Coupled { get; init; }

    public double Share => share;

    public long FamiliesScored => objectives.Sum(objective => objective.Count);

    public void Begin(int[] order, int[][]? parents = null)
    {
        candidates.Begin(parents);
        Refit(order);
        if (parents is not null)
        {
            long score = parents.Select((own, node) => objectives[0].ScoreInFull(node, own)).Aggregate((a, b) => unchecked(a + b));
            record = (score, (order, parents));
        }
    }

    /// <param name="effort">Multiplies the most rounds, and is the number of idle ones in a row that end them. Zero makes no kicks.</param>
    public void Run(int effort)
    {
        int patience = Math.Max(1, effort),
            rounds = MostRounds * patience;
        workLeft = patience * Math.Max(LeastWork, WorkPerNode * space.NodeCount);
        Descend();
        for (int round = 0, idle = 0; round < rounds && idle < patience && (round < 2 || workLeft > 0); round++)
        {
            long before = main.Order.Score;

            // The first graph is too rough for a close look to pay.
            Action<Ordering> addCandidates = round == 0 ? candidates.AddBlankets : candidates.Widen;
            addCandidates(main.Order);
            record = record?.Score > before ? record : (before, Present());
            if (round == 0 && objectives[0].WeighsShape)
            {
                candidates.AddSpreaders();
            }

            if (round == 1 && Coupled is not null)
            {
                candidates.AddCouples(Coupled);
            }

            Refit(main.Order.Order());
            Descend();
            share = (round + 0.5f) / rounds;
            if (effort > 0)
            {
                KickAll();
                Descend();
            }

            share = (round + 1f) / rounds;
            bool isIdle = Points.ToNats(main.Order.Score - before) <= LeastGainPerNode * space.Movable.Length;
            idle = isIdle && round + 1 >= FewestRounds ? idle + 1 : 0;
        }
    }

    public (int[] Order, int[][] Parents) Best()
    {
        main.Order.Undo();
        return record is { } kept && (isRefitting || kept.Score > main.Order.Score) ? kept.Graph : Present();
    }

    /// <summary>
    /// The best graph without the parents that do not pay by the score in full. The quick score takes such a one as a stand-in for two
    /// parents that act together.
    /// </summary>
    public int[][] PrunedInFull()
    {
        int[][] parents = Best().Parents,
            kept = new int[parents.Length][];
        crew.For(parents.Length, (worker, node) => kept[node] = space.Choosers[node].PruneInFull(parents[node], objectives[worker]));
        return kept;
    }

    private (int[] Order, int[][] Parents) Present() =>
        (main.Order.Order(), [.. Enumerable.Range(0, space.NodeCount).Select(main.Order.ParentsOf)]);

    private void Refit(int[] order)
    {
        isRefitting = true;
        space.Relate();
        main.Order.Arrange(order);
        crew.For(space.NodeCount, (worker, node) => main.Order.Refit(node, objectives[worker]));
        main.Order.Total();
        isRefitting = false;
    }

    private void Descend()
    {
        for (int sweep = 0; sweep < MostSweeps && (sweep == 0 || workLeft > 0); sweep++)
        {
            long before = main.Order.Score;
            VisitNodes(space.Movable.Length, keepsAll: true, (climber, node, random) =>
            {
                climber.MoveToBest(node, random);
                climber.Rest();
            });
            if (main.Order.Score - before <= Points.Tie)
            {
                return;
            }
        }
    }

    private void KickAll() =>
        VisitNodes(
            Math.Max(FewestKicks, space.Movable.Length),
            keepsAll: false,
            (climber, node, random) => new Kicker(climber).Kick(node, random)
        );

    /// <param name="count">The moves to make, on the nodes in turn in a random order.</param>
    /// <param name="keepsAll">Whether no move can do harm, so that trying it first serves only to score its families in parallel.</param>
    /// <param name="move">The move.</param>
    private void VisitNodes(int count, bool keepsAll, Action<Climber, int, SeededRandom> move)
    {
        int[] nodes = [.. space.Movable];
        new SeededRandom(seed, ++streams).Shuffle<int>(nodes);
        long firstStream = streams + 1;
        streams += count;
        bool DoesNoHarm(Climber climber, int turn)
        {
            long before = climber.Order.Score,
                work = climber.Order.Work;
            move(climber, nodes[turn % nodes.Length], new SeededRandom(seed, firstStream + turn));

            // Only the turns that any number of workers would take are charged.
            Interlocked.Add(ref workLeft, keepsAll == (climber == main) ? work - climber.Order.Work : 0);
            return climber.Order.Score - before >= -Points.Tie;
        }

        foreach (int[] batch in Enumerable.Range(0, count).Chunk(BatchSize).TakeWhile(_ => keepsAll || workLeft > 0))
        {
            foreach (
                int turn in keepsAll && crew.Size == 1 ? batch : TryOnCopies(batch, (copy, each) => DoesNoHarm(copy, each) || keepsAll)
            )
            {
                crew.Cancellation.ThrowIfCancellationRequested();
                if (!DoesNoHarm(main, turn))
                {
                    main.Order.Undo();
                }

                main.Order.Commit();
            }

            space.KeepWithin(cacheBytes);
        }

        main.Order.Arrange(main.Order.Order());
    }

    private int[] TryOnCopies(int[] batch, Func<Climber, int, bool> isKept)
    {
        bool[] isCurrent = new bool[crew.Size],
            kept = new bool[batch.Length];
        crew.For(batch.Length, (worker, i) =>
        {
            if (!isCurrent[worker])
            {
                helpers[worker].Order.CopyFrom(main.Order);
                isCurrent[worker] = true;
            }

            kept[i] = isKept(helpers[worker], batch[i]);
            helpers[worker].Order.Undo();
        });
        return [.. batch.Where((_, i) => kept[i])];
    }
}

/// <summary>What an <see cref="IteratedSearch"/> works within.</summary>
internal sealed record SearchLimits(int NodeCount, int MaxParents, long Seed, long CacheBytes);
