using FastBns.Data;
using FastBns.Networks;

namespace FastBns.Inference;

/// <summary>One worker's row of data, and what a network with regressions makes of its gaps.</summary>
internal sealed class HybridRow
{
    private const double MostExactSteps = 2e4;
    private const int BatchSize = 256;
    private const int MostBatches = 128;
    private const int MostKeptParts = 4096;

    // The draws that a row's should be worth. The ends of an interval need more than a probability does.
    private const double DrawsForCategories = 200;
    private const double DrawsForMeasurements = 1000;

    private readonly BnNetwork network;
    private readonly Sampling sampling;
    private readonly InferenceOptions options;
    private readonly Assignment assignment;
    private readonly ExactSolver exact;
    private readonly Restriction?[] noRestrictions;
    private readonly bool[] isHidden;
    private readonly Dictionary<HiddenComponent, HybridComponent> known = [];

    public HybridRow(BnNetwork network, Sampling sampling, InferenceOptions options)
    {
        this.network = network;
        this.sampling = sampling;
        this.options = options;
        assignment = new Assignment(network);
        exact = new ExactSolver(assignment, MostExactSteps, options);
        noRestrictions = new Restriction[network.Nodes.Count];
        isHidden = new bool[network.Nodes.Count];
    }

    public bool RestsOnFewDraws { get; private set; }

    public void Clear() => RestsOnFewDraws = false;

    /// <summary>NaN is a gap.</summary>
    public void Observe(int node, double value)
    {
        assignment.Values[node] = value;
        isHidden[node] = double.IsNaN(value);
    }

    /// <summary>Of some of the gaps, given the rest of the row. Null if the network rules the row out.</summary>
    public Belief[]? BeliefsOf(int[] gaps)
    {
        Belief[] beliefs = new Belief[gaps.Length];
        foreach (HybridComponent part in PartsFor(gaps))
        {
            int[] wanted = Array.FindAll(gaps, part.IsHidden);
            Solution? solution = wanted.Length == 0 ? null : Solve(part, wanted);
            if (solution?.IsPossible == false)
            {
                return null;
            }

            for (int i = 0; i < wanted.Length; i++)
            {
                beliefs[Array.IndexOf(gaps, wanted[i])] = solution!.Beliefs[i];
            }
        }

        return beliefs;
    }

    /// <summary>Of all that the row observes, with its variance if some of it was sampled.</summary>
    public (double Log, double? Variance) LogLikelihood()
    {
        double log = 0;
        double? variance = null;
        for (int node = 0; node < isHidden.Length; node++)
        {
            log += Array.Exists(network.Families[node], member => isHidden[member]) ? 0 : assignment.LogLikelihoodOf(node);
        }

        foreach (Solution solution in PartsFor([]).Select(part => Solve(part, [])))
        {
            log += solution.LogEvidence;
            variance = solution.EffectiveDraws is null
                ? variance
                : (variance ?? 0) + (solution.LogEvidenceError * solution.LogEvidenceError);
        }

        return (log, variance);
    }

    private IEnumerable<HybridComponent> PartsFor(int[] wanted)
    {
        int[] hidden = [.. Enumerable.Range(0, isHidden.Length).Where(node => isHidden[node])];
        if (known.Count > MostKeptParts)
        {
            known.Clear();
        }

        foreach (
            HiddenComponent part in hidden.Length == 0
                ? []
                : HiddenComponent.Of(network, hidden, node => !isHidden[node] || wanted.Contains(node))
        )
        {
            yield return known.TryGetValue(part, out HybridComponent? old)
                ? old
                : known[part] = new HybridComponent(network, part, noRestrictions);
        }
    }

    private Solution Solve(HybridComponent part, int[] wanted)
    {
        Solution solution = exact.TrySolve(part, wanted) ?? Sample(part, wanted);
        RestsOnFewDraws |= solution.RestsOnFewDraws;
        return solution;
    }

    /// <summary>Unless told how many, it doubles the draws until they are worth enough.</summary>
    private Solution Sample(HybridComponent part, int[] wanted)
    {
        SeededRandom random = new(sampling.Seed, StreamOf(part));
        List<DrawBatch> batches = [];
        void Draw(int count)
        {
            for (int left = count; left > 0; left -= BatchSize)
            {
                options.Cancellation.ThrowIfCancellationRequested();
                batches.Add(new DrawBatch(part, assignment, wanted, Math.Min(left, BatchSize), random));
            }
        }

        DrawPool.CheckSize(network, wanted, sampling.Count ?? BatchSize, options.MemoryLimit);
        Draw(sampling.Count ?? BatchSize);
        DrawPool pool = new(batches);
        double enough = Array.Exists(wanted, node => network.Nodes[node].IsContinuous) ? DrawsForMeasurements : DrawsForCategories;
        while (sampling.Count is null && pool.EffectiveDraws < enough && batches.Count < MostBatches)
        {
            Draw(batches.Count * BatchSize);
            pool = new DrawPool(batches);
        }

        return pool.Solve(network, wanted);
    }

    /// <summary>From the values that bear on the part, so that a row gets the same answer wherever it stands.</summary>
    private long StreamOf(HybridComponent part)
    {
        ulong hash = 0;
        foreach (int member in part.Order.SelectMany(node => network.Families[node]))
        {
            hash =
                (hash ^ (isHidden[member] ? (ulong)member : BitConverter.DoubleToUInt64Bits(assignment.Values[member])))
                * 0x9E3779B97F4A7C15;
            hash ^= hash >> 29;
        }

        return (long)hash;
    }
}
