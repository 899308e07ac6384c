using FastBns.Data;
using FastBns.Networks;

namespace FastBns.Inference;

/// <summary>Batches of weighted draws of one component, taken together.</summary>
internal sealed class DrawPool
{
    private readonly IReadOnlyList<DrawBatch> batches;
    private readonly double[] weights;
    private readonly double logEvidence;

    public DrawPool(IReadOnlyList<DrawBatch> batches)
    {
        this.batches = batches;
        weights = [.. batches.SelectMany(batch => batch.LogWeights)];
        double most = weights.Max(),
            total = 0,
            squares = 0;
        foreach (ref double weight in weights.AsSpan())
        {
            weight = Assignment.WeightOf(weight - most);
            total += weight;
        }

        foreach (ref double weight in weights.AsSpan())
        {
            weight = total > 0 ? weight / total : 0;
            squares += weight * weight;
        }

        logEvidence = most + Assignment.LogOf(total / weights.Length);
        EffectiveDraws = total > 0 ? 1 / squares : 0;
    }

    public double EffectiveDraws { get; }

    /// <summary>Throws if the draws of some nodes would not fit the limit.</summary>
    public static void CheckSize(BnNetwork network, int[] wanted, long count, long memoryLimit)
    {
        // The pool holds each number once more than its batch does.
        double numbers = (double)count * (1 + wanted.Sum(node => DrawBatch.WidthOf(network.Nodes[node])));
        if (2 * sizeof(double) * numbers > memoryLimit || numbers > Array.MaxLength)
        {
            throw new BnException(
                TreeStore.TooLargeId,
                $"{Wording.Count((int)count, "draw")} need more memory than -MemoryLimit allows. "
                    + "Lower -SampleCount, ask about fewer variables, or raise the limit."
            );
        }
    }

    public Solution Solve(BnNetwork network, int[] wanted)
    {
        if (EffectiveDraws == 0)
        {
            return Solution.Impossible with { EffectiveDraws = 0 };
        }

        Belief BeliefOf(int node, int place)
        {
            double[] records = [.. batches.SelectMany(batch => batch.Records[place])];
            return network.Nodes[node].IsContinuous ? new SampledBelief(records, weights) : Average(records);
        }

        return new Solution(logEvidence, [.. wanted.Select(BeliefOf)])
        {
            EffectiveDraws = EffectiveDraws,
            LogEvidenceError = Math.Sqrt(Math.Max(0, (1 / EffectiveDraws) - (1.0 / weights.Length))),
        };
    }

    private LevelBelief Average(double[] records)
    {
        int levels = records.Length / weights.Length;
        double[] means = new double[levels],
            squares = new double[levels];
        for (int cell = 0; cell < records.Length; cell++)
        {
            means[cell % levels] += weights[cell / levels] * records[cell];
        }

        for (int cell = 0; cell < records.Length; cell++)
        {
            double off = weights[cell / levels] * (records[cell] - means[cell % levels]);
            squares[cell % levels] += off * off;
        }

        return new LevelBelief(Array.ConvertAll(means, mean => Math.Min(mean, 1)), Array.ConvertAll(squares, Math.Sqrt));
    }
}
