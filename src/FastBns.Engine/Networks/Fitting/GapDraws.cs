using FastBns.Data;
using FastBns.Networks;
using FastBns.Regression;

namespace FastBns.Fitting;

/// <summary>Values for the gaps of a table, drawn from a network given the rest of each row, by a Markov chain with a fixed seed.</summary>
internal sealed class GapDraws
{
    private const int Sweeps = 3,
        RowsPerChunk = 128;

    // How much of a measurement's normal score each proposal keeps. Small moves suit a node whose children nearly fix it.
    private static readonly double[] KeptShares = [0, 0, 0.9, 0.9, 0.99, 0.99];

    private readonly BnVariable[] columns;
    private readonly double[][] values;
    private int round;

    /// <summary>Each gap starts with the value of another row, so every column needs one.</summary>
    public GapDraws(BnVariable[] columns)
    {
        this.columns = columns;
        values = [.. columns.Select(Start)];
    }

    /// <summary>A column without gaps is the same object each time.</summary>
    public BnVariable[] Filled() => [.. columns.Zip(values, Fill)];

    /// <param name="network">Its nodes are the columns, in their order.</param>
    /// <param name="workforce">The threads.</param>
    public void DrawFrom(BnNetwork network, Workforce workforce)
    {
        int[] order = [.. network.TopologicalOrder().Where(node => columns[node].MissingCount > 0)];
        int rows = columns[0].Length;
        round++;
        workforce.ForEach(((rows - 1) / RowsPerChunk) + 1, chunk =>
        {
            Assignment assignment = new(network);
            SeededRandom random = new(round, chunk);
            for (int row = chunk * RowsPerChunk; row < Math.Min(rows, (chunk + 1) * RowsPerChunk); row++)
            {
                DrawRow(network, Array.FindAll(order, node => columns[node].IsMissing(row)), row, assignment, random);
            }
        });
    }

    private static double[] Start(BnVariable column, int number)
    {
        double[] observed = [.. Enumerable.Range(0, column.Length).Where(row => !column.IsMissing(row)).Select(column.ValueOf)];
        SeededRandom random = new(0, number);
        double ValueOf(int row) => column.IsMissing(row) ? observed[random.Next(observed.Length)] : column.ValueOf(row);
        return [.. Enumerable.Range(0, column.Length).Select(ValueOf)];
    }

    private static BnVariable Fill(BnVariable column, double[] filled) =>
        column.MissingCount == 0 ? column
        : column.Codes is null ? column.With([], null, [.. filled])
        : column.With(column.Levels, DiscreteColumn.Create(filled.Length, column.Levels.Count, row => (int)filled[row]), null);

    /// <summary>Each proposal leaves the node's distribution given its parents as it is, so only its children judge it.</summary>
    private static void MoveMeasurement(int node, int[] children, Assignment assignment, SeededRandom random)
    {
        MeasurementRegression model = assignment.MeasurementOf(node)!;
        ConditionalValue given = assignment.ConditionalOf(node);
        bool hasBounds = double.IsFinite(model.Floor) || double.IsFinite(model.Ceiling);
        double value = assignment.Values[node],
            score = given.ScoreAt(value, out _),
            likelihood = assignment.LogLikelihoodOf(children);
        foreach (double share in KeptShares)
        {
            // A value at a bound has no one score to keep.
            double kept = hasBounds ? 0 : share,
                proposed = (kept * score) + (Math.Sqrt(1 - (kept * kept)) * random.NextNormal());
            assignment.Values[node] = given.DrawsPile(random) ? model.Least : given.ValueAt(proposed);
            double next = assignment.LogLikelihoodOf(children);
            if (next >= likelihood || random.NextDouble() < PortableMath.Exp(next - likelihood))
            {
                value = assignment.Values[node];
                score = proposed;
                likelihood = next;
            }
        }

        assignment.Values[node] = model.Rounded(value);
    }

    private void DrawRow(BnNetwork network, int[] gaps, int row, Assignment assignment, SeededRandom random)
    {
        if (gaps.Length == 0)
        {
            return;
        }

        for (int node = 0; node < values.Length; node++)
        {
            assignment.Values[node] = values[node][row];
        }

        // A gap without children would only hold back the chain of its parents.
        bool Counts(int node) => network.ChildNumbers[node].Length > 0 || !columns[node].IsMissing(row);
        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            foreach (int node in gaps.Where(Counts))
            {
                int[] children = Array.FindAll(network.ChildNumbers[node], Counts);
                if (assignment.MeasurementOf(node) is null)
                {
                    double[] probabilities = new double[network.Nodes[node].LevelCount];
                    assignment.FindPosterior(node, children, null, probabilities);
                    assignment.Values[node] = random.Pick(probabilities);
                }
                else
                {
                    MoveMeasurement(node, children, assignment, random);
                }
            }
        }

        Array.ForEach(gaps, node => values[node][row] = assignment.Values[node]);
    }
}
