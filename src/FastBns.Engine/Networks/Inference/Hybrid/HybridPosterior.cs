using FastBns.Data;
using FastBns.Networks;
using FastBns.Scheduling;

namespace FastBns.Inference;

/// <summary>
/// Answers one query to a network with regressions: exactly for each target that allows it, and by sampling for the rest.
/// </summary>
internal sealed class HybridPosterior
{
    private const int UsualSampleCount = 100_000;
    private const int BatchSize = 2048;
    private const double MostExactSteps = 3e6;

    private readonly Query query;
    private readonly Sampling sampling;
    private readonly InferenceOptions options;
    private readonly ExactSolver exact;
    private readonly Dictionary<int, Belief> beliefs = [];
    private double fewestDraws = double.PositiveInfinity;

    private HybridPosterior(Query query, Sampling sampling, InferenceOptions options)
    {
        this.query = query;
        this.sampling = sampling;
        this.options = options;
        exact = new ExactSolver(NewAssignment(), MostExactSteps, options);
    }

    public static Dictionary<int, Belief> Of(Query query, int[] targets, Sampling sampling, InferenceOptions options) =>
        new HybridPosterior(query, sampling, options).Solve(targets);

    private Dictionary<int, Belief> Solve(int[] targets)
    {
        CheckPossible(targets);
        if (sampling.Count is null)
        {
            SolveExactly(targets);

            // Asked alone, a target leaves out the descendants that made the whole too hard.
            foreach (int target in targets.Length > 1 ? Unsolved(targets) : [])
            {
                SolveExactly([target]);
            }
        }

        foreach ((HybridComponent part, int[] wanted) in PartsWith(Unsolved(targets)))
        {
            Keep(wanted, Sample(part, wanted));
        }

        if (double.IsFinite(fewestDraws))
        {
            options.Warn(WeightedSampler.FewDrawsWarning(fewestDraws));
        }

        return beliefs;
    }

    private int[] Unsolved(int[] targets) => Array.FindAll(targets, node => !beliefs.ContainsKey(node));

    private Assignment NewAssignment()
    {
        Assignment assignment = new(query.Network);
        query.Values.CopyTo(assignment.Values, 0);
        return assignment;
    }

    private IEnumerable<(HybridComponent Part, int[] Wanted)> PartsFor(int[] targets)
    {
        HashSet<int> wanted = [.. targets];
        int[] hidden = [.. Enumerable.Range(0, query.Levels.Length).Where(node => query.Levels[node] < 0)];
        return HiddenComponent
            .Of(query.Network, hidden, node => wanted.Contains(node) || query.IsGiven(node) || query.IsRestricted(node))
            .Select(part => (new HybridComponent(query.Network, part, query.Restrictions), Array.FindAll(part.Hidden, wanted.Contains)));
    }

    private IEnumerable<(HybridComponent Part, int[] Wanted)> PartsWith(int[] targets) =>
        PartsFor(targets).Where(each => each.Wanted.Length > 0);

    /// <summary>Evidence that does not bear on the targets must still be possible.</summary>
    private void CheckPossible(int[] targets)
    {
        BnNetwork network = query.Network;
        Assignment assignment = NewAssignment();
        bool IsRuledOut(int node) =>
            query.IsGiven(node)
            && Array.TrueForAll(network.ParentNumbers[node], parent => query.Levels[parent] >= 0)
            && !double.IsFinite(assignment.LogLikelihoodOf(node));
        if (Enumerable.Range(0, network.Nodes.Count).Any(IsRuledOut))
        {
            throw query.Impossible();
        }

        foreach ((HybridComponent part, int[] wanted) in PartsFor(targets))
        {
            bool mayBeZero = Array.Exists(part.Order, node => query.IsRestricted(node) || network.Tables[node].Contains(0));
            if (wanted.Length == 0 && mayBeZero && !(exact.TrySolve(part, []) ?? Sample(part, [])).IsPossible)
            {
                throw query.Impossible();
            }
        }
    }

    private void SolveExactly(int[] targets)
    {
        foreach ((HybridComponent part, int[] wanted) in PartsWith(targets))
        {
            if (exact.TrySolve(part, wanted) is { } solution)
            {
                Keep(wanted, solution);
            }
        }
    }

    private void Keep(int[] wanted, Solution solution)
    {
        if (!solution.IsPossible)
        {
            throw solution.EffectiveDraws is null ? query.Impossible() : WeightedSampler.NoDrawAllowed(query);
        }

        fewestDraws = solution.RestsOnFewDraws ? Math.Min(fewestDraws, solution.EffectiveDraws!.Value) : fewestDraws;
        for (int i = 0; i < wanted.Length; i++)
        {
            beliefs[wanted[i]] = solution.Beliefs[i];
        }
    }

    /// <summary>Each batch has a stream of its own, so the threads do not change the draws.</summary>
    private Solution Sample(HybridComponent part, int[] wanted)
    {
        int count = sampling.Count ?? UsualSampleCount;
        DrawPool.CheckSize(query.Network, wanted, count, options.MemoryLimit);
        DrawBatch[] batches = new DrawBatch[((count - 1) / BatchSize) + 1];
        using WorkerCrew crew = new(WorkerCrew.SizeFor(options.Threads), options.Cancellation);
        crew.For(batches.Length, (_, i) =>
        {
            SeededRandom random = new(sampling.Seed, ((long)part.Order[0] << 32) + i);
            batches[i] = new DrawBatch(part, NewAssignment(), wanted, Math.Min(BatchSize, count - (i * BatchSize)), random);
            options.Progress?.Invoke((double)i / batches.Length);
        });
        return new DrawPool(batches).Solve(query.Network, wanted);
    }
}
