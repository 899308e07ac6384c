using FastBns.Independence;
using FastBns.Scheduling;

namespace FastBns.Skeleton;

/// <summary>What a search runs with.</summary>
/// <param name="Options">Its settings.</param>
/// <param name="Crew">Its workers.</param>
/// <param name="Observer">Times every visit, for experiments. It slows the run a little.</param>
internal sealed record WalkContext(SearchOptions Options, WorkerCrew Crew, VisitObserver? Observer = null);

/// <summary>Proves some tests of a pair given one variable dependent, without making them.</summary>
internal interface ISingleConditionBounds
{
    void SelectPair(int x, int y);

    bool IsSettled(int z);
}

/// <summary>One way of walking the depths of a search, with each worker's tools. All ways remove the same edges.</summary>
internal abstract class Walker(IIndependenceModel model, WalkContext context)
{
    private const int NodesPerGroup = 32;

    private readonly ITester?[] testers = new ITester[context.Crew.Size];
    private readonly SeparatorCheck?[] checks = new SeparatorCheck[context.Crew.Size];

    public WalkContext Context => context;

    public int VariableCount => model.VariableCount;

    /// <summary>Every machine derives the same plan from the same neighbours.</summary>
    public DepthPlan Plan(int depth, int[][] frozen)
    {
        Frontier frontier = new(depth, frozen, OfferedOf(frozen, depth));
        return depth == 0 ? new AllPairsPlan(frontier, GroupStarts(), PairTestsOf) : PlanConditional(frontier);
    }

    public int[][] OfferedOf(int[][] neighbours, int size)
    {
        int[][] all = context.Options.Conditionable(neighbours);
        return context.Options.IsRobust ? WorkBound.Apply(all, size, TesterOf(0)) : all;
    }

    /// <summary>Null unless the search is robust.</summary>
    public SeparatorCheck? CheckOf(int worker) =>
        context.Options.IsRobust ? checks[worker] ??= new(model.CreateTester(), VariableCount) : null;

    public ITester TesterOf(int worker) => testers[worker] ??= model.CreateTester();

    public virtual ISingleConditionBounds? BoundsOf(int worker) => null;

    protected abstract DepthPlan PlanConditional(Frontier frontier);

    /// <summary>See <see cref="AllPairsPlan"/>. They may depend on the data, but not on the machine.</summary>
    protected virtual int[] GroupStarts()
    {
        int[] starts = new int[((VariableCount + NodesPerGroup - 1) / NodesPerGroup) + 1];
        for (int group = 0; group < starts.Length; group++)
        {
            starts[group] = Math.Min(VariableCount, group * NodesPerGroup);
        }

        return starts;
    }

    protected virtual PairTests PairTestsOf(int worker, DepthState state)
    {
        ITester tester = SearchTesterOf(worker, 0);
        return (x, firstY, verdicts) =>
        {
            for (int i = 0; i < verdicts.Length; i++)
            {
                if (state.IsOpen(x, firstY + i))
                {
                    state.Cancellation.ThrowIfCancellationRequested();
                    tester.SelectPair(x, firstY + i);
                    verdicts[i] = tester.Decide([]);
                }
            }
        };
    }

    protected ITester SearchTesterOf(int worker, int depth) =>
        context.Options.Granularity == Granularity.Sample
            ? model.CreateRowSplittingTester(context.Crew, context.Observer, depth)
            : TesterOf(worker);
}
