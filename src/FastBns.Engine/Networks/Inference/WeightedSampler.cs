using System.Runtime.CompilerServices;
using FastBns.Data;
using FastBns.Scheduling;

namespace FastBns.Inference;

/// <summary>Estimates an answer by likelihood weighting: draw the unobserved nodes in order, and weigh each draw by the evidence.</summary>
internal sealed class WeightedSampler
{
    // The draws are always cut into this many streams, so the threads do not change the answer.
    private const int Streams = 64,
        FewestEffective = 100;

    private readonly Query query;
    private readonly int[] order;
    private readonly int[] levelCounts;
    private readonly int[] firstCell;
    private readonly bool[]?[] isEmptyCombination;

    // After the targets' levels comes a cell for each node, which counts the draws that met one of its empty combinations.
    private readonly int firstEmptyCell;
    private readonly int cellCount;

    public WeightedSampler(Query query)
    {
        this.query = query;
        BnNetwork network = query.Network;
        levelCounts = [.. network.Nodes.Select(node => node.Levels.Count)];
        List<int> sorted = network.TopologicalOrder();
        HashSet<int> needed = [.. query.Targets, .. sorted.Where(query.IsGiven)];
        foreach (int node in Enumerable.Reverse(sorted).Where(node => needed.Contains(node) && !query.IsSet[node]))
        {
            needed.UnionWith(network.ParentNumbers[node]);
        }

        order = [.. sorted.Where(node => needed.Contains(node) && !query.IsSet[node])];
        firstCell = new int[levelCounts.Length];
        foreach (int node in query.Targets)
        {
            firstCell[node] = cellCount;
            cellCount += levelCounts[node];
        }

        isEmptyCombination = [.. network.Nodes.Select(node => node.IsEmptyCombination)];
        firstEmptyCell = cellCount;
        cellCount += levelCounts.Length;
    }

    /// <summary>Also estimates each table's share in <see cref="EmptyCombinations"/>.</summary>
    public static string FewDrawsWarning(double effectiveDraws) =>
        $"The evidence is rare, so the draws are worth only {Math.Round(effectiveDraws)} and the standard errors are unsafe. "
        + "Raise -SampleCount.";

    public static BnException NoDrawAllowed(Query query) =>
        new(
            "ZeroProbability",
            $"No draw allowed {query.Describe(set: false)}, which is rare or impossible. Raise -SampleCount. "
                + Query.AdviceOnZero(query.Network)
        );

    public Dictionary<int, Belief> Estimate(int count, long seed, Dictionary<int, double> emptyShares, InferenceOptions options)
    {
        Sums[] parts = new Sums[Streams];
        using WorkerCrew crew = new(WorkerCrew.SizeFor(options.Threads), options.Cancellation);
        crew.For(Streams, (_, stream) =>
        {
            parts[stream] = Draw((count / Streams) + (stream < count % Streams ? 1 : 0), new SeededRandom(seed, stream), crew.Cancellation);
            options.Progress?.Invoke((double)stream / Streams);
        });
        Sums all = new(cellCount);
        Array.ForEach(parts, all.Add);
        double total = all.Weights[^1],
            squares = all.Squares[^1];
        if (total == 0)
        {
            throw NoDrawAllowed(query);
        }

        if (total * total / squares < Math.Min(FewestEffective, count / 2.0))
        {
            options.Warn(FewDrawsWarning(total * total / squares));
        }

        foreach (int node in order.Where(node => all.Weights[firstEmptyCell + node] > 0))
        {
            emptyShares[node] = all.Weights[firstEmptyCell + node] / total;
        }

        double ShareOf(int node, int level) => all.Weights[firstCell[node] + level] / total;
        double ErrorOf(int node, int level)
        {
            double share = ShareOf(node, level),
                own = all.Squares[firstCell[node] + level];
            return Math.Sqrt(Math.Max(0, (own * (1 - (2 * share))) + (squares * share * share))) / total;
        }

        Belief BeliefOf(int node)
        {
            int[] levels = [.. Enumerable.Range(0, query.Network.Nodes[node].LevelCount)];
            return new LevelBelief([.. levels.Select(level => ShareOf(node, level))], [.. levels.Select(level => ErrorOf(node, level))]);
        }

        return query.OpenTargets.ToDictionary(node => node, BeliefOf);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Sums Draw(int count, SeededRandom random, CancellationToken cancellation)
    {
        Sums sums = new(cellCount);
        int[] levels = [.. query.Levels];
        List<int> inEmptyCombination = [];
        for (int draw = 0; draw < count; draw++)
        {
            cancellation.ThrowIfCancellationRequested();
            inEmptyCombination.Clear();
            double logWeight = 0;
            foreach (int node in order)
            {
                int combination = 0;
                foreach (int parent in query.Network.ParentNumbers[node])
                {
                    combination = (combination * levelCounts[parent]) + levels[parent];
                }

                if (isEmptyCombination[node]?[combination] == true)
                {
                    inEmptyCombination.Add(node);
                }

                ReadOnlySpan<double> chances = query.Network.Tables[node].AsSpan(combination * levelCounts[node], levelCounts[node]);
                if (query.Levels[node] < 0)
                {
                    levels[node] = random.Pick(chances);
                }
                else if ((logWeight += Math.Log(chances[levels[node]])) == double.NegativeInfinity)
                {
                    break;
                }
            }

            if (double.IsFinite(logWeight))
            {
                double weight = sums.WeightOf(logWeight);
                sums.Count(cellCount, weight);
                foreach (int node in query.Targets)
                {
                    sums.Count(firstCell[node] + levels[node], weight);
                }

                foreach (int node in inEmptyCombination)
                {
                    sums.Count(firstEmptyCell + node, weight);
                }
            }
        }

        return sums;
    }

    /// <summary>Weights and their squares for each level and, last, for all draws, in units of the largest weight so far.</summary>
    private sealed class Sums(int cells)
    {
        private double logUnit = double.MinValue;

        public double[] Weights { get; } = new double[cells + 1];

        public double[] Squares { get; } = new double[cells + 1];

        public double WeightOf(double logWeight)
        {
            if (logWeight > logUnit)
            {
                double scale = Math.Exp(logUnit - logWeight);
                logUnit = logWeight;
                for (int cell = 0; cell < Weights.Length; cell++)
                {
                    Weights[cell] *= scale;
                    Squares[cell] *= scale * scale;
                }
            }

            return Math.Exp(logWeight - logUnit);
        }

        public void Count(int cell, double weight)
        {
            Weights[cell] += weight;
            Squares[cell] += weight * weight;
        }

        public void Add(Sums other)
        {
            double scale = WeightOf(other.logUnit);
            for (int cell = 0; cell < Weights.Length; cell++)
            {
                Weights[cell] += other.Weights[cell] * scale;
                Squares[cell] += other.Squares[cell] * scale * scale;
            }
        }
    }
}
