using FastBns.Networks;

namespace FastBns.Inference;

/// <summary>Values for the empty cells of each row: a measurement's mean, and levels that are probable together.</summary>
internal sealed class HybridGuesses
{
    private readonly BnNetwork network;
    private readonly Dictionary<int, double[]> columns;

    public HybridGuesses(BnNetwork network, Observations data, int[] nodes, Sampling sampling, InferenceOptions options)
    {
        this.network = network;
        columns = nodes.ToDictionary(node => node, _ => new double[data.RowCount]);
        bool[] isImpossible = new bool[data.RowCount];
        new HybridRows(network, data, sampling, options).ForEach((row, own) =>
            isImpossible[row] = !TryGuess(row, own, Array.FindAll(nodes, node => data.IsEmpty(node, row)))
        );
        ImpossibleRows = [.. Enumerable.Range(0, data.RowCount).Where(row => isImpossible[row])];
    }

    public int[] ImpossibleRows { get; }

    /// <summary>A measurement, or the number of a level.</summary>
    public double ValueOf(int node, int row) => columns[node][row];

    /// <summary>The mean, without the digits that are far below its spread.</summary>
    private static double Shorten(MeasurementRegression model, ValueBelief belief)
    {
        int decimals = belief.Variance > 0 ? 3 - (int)Math.Floor(Math.Log10(belief.Variance) / 2) : int.MaxValue;
        double rounded = decimals > 15 ? belief.Mean : Math.Round(belief.Mean, Math.Max(0, decimals));
        return Math.Clamp(model.Rounded(rounded), model.Least, model.Ceiling);
    }

    /// <summary>
    /// Levels whose doubts sum to less than a half are together the most probable. So the surest are settled first, and the others are
    /// asked for again given those.
    /// </summary>
    private bool TryGuess(int row, HybridRow own, int[] gaps)
    {
        while (gaps.Length > 0)
        {
            if (own.BeliefsOf(gaps) is not { } beliefs)
            {
                return false;
            }

            List<(int Node, int Level, double Doubt)> categories = [];
            foreach ((int node, Belief belief) in gaps.Zip(beliefs))
            {
                if (belief is LevelBelief levels)
                {
                    categories.Add((node, levels.MostProbable, 1 - levels.Probabilities[levels.MostProbable]));
                }
                else
                {
                    columns[node][row] = Shorten(network.Nodes[node].Measurement!, (ValueBelief)belief);
                }
            }

            List<int> open = [];
            double doubts = 0;
            foreach ((int place, (int node, int level, double doubt)) in categories.OrderBy(each => each.Doubt).Index())
            {
                doubts += doubt;
                if (place > 0 && doubts >= 0.5)
                {
                    open.Add(node);
                    continue;
                }

                columns[node][row] = level;
                own.Observe(node, level);
            }

            gaps = [.. open];
        }

        return true;
    }
}
