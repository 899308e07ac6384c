using System.Runtime.CompilerServices;
using FastBns.Data;
using FastBns.Scheduling;

namespace FastBns.Scoring.Gaps;

/// <summary>
/// Keeps a value for every gap, so that all families can be scored on the same rows. The values are drawn from a DAG, given the rest of
/// their row, by Gibbs sampling with the DAG fitted anew before each sweep: stochastic EM.
/// The same variables in the same order of rows give the same values, on any number of workers.
/// </summary>
internal sealed class GapFiller
{
    private const int RowsPerChunk = 256;

    private readonly FilledColumn[] columns;
    private readonly int rowCount;
    private readonly long seed;
    private long streams;

    /// <summary>The first values are drawn from each column alone.</summary>
    public GapFiller(BnVariable[] variables, long seed)
    {
        this.seed = seed;
        rowCount = variables[0].Length;
        columns = [.. variables.Select((variable, number) => new FilledColumn(variable, new SeededRandom(seed, -1 - number)))];
    }

    public BnVariable[] ToVariables() => Array.ConvertAll(columns, column => column.ToVariable());

    /// <summary>Draws every value again, starting from the present ones.</summary>
    public void Redraw(int[][] parents, int sweeps, WorkerCrew crew)
    {
        int[][] informative = Array.ConvertAll(parents, own => own.Where(parent => !columns[parent].IsConstant).Order().ToArray());
        int[][] familiesOf = FamiliesOf(informative);
        int[] nodes = [.. familiesOf.SelectMany(families => families).Distinct()];
        INodeModel[] models = new INodeModel[columns.Length];
        int[][] scratch = [.. Enumerable.Range(0, crew.Size).Select(_ => new int[rowCount])];
        int chunks = ((rowCount - 1) / RowsPerChunk) + 1;
        for (int sweep = 0; sweep < sweeps; sweep++)
        {
            crew.For(nodes.Length, (worker, i) => models[nodes[i]] = Fit(nodes[i], informative[nodes[i]], scratch[worker]));
            INodeModel[][] modelsOf = Array.ConvertAll(familiesOf, families => Array.ConvertAll(families, node => models[node]));
            crew.For(chunks, (_, chunk) => RedrawChunk(chunk * RowsPerChunk, modelsOf, new SeededRandom(seed, streams + chunk)));
            streams += chunks;
            Array.ForEach(columns, column => column.Codes.CopyTo(column.CountedCodes, 0));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void DrawLevel(
        FilledColumn column,
        int row,
        INodeModel[] models,
        double[] weights,
        double[] exponents,
        SeededRandom random
    )
    {
        Array.Fill(weights, 1);
        Array.Clear(exponents);
        foreach (INodeModel model in models)
        {
            model.Weigh(column, row, weights, exponents);
            double largest = Largest(weights);
            if (largest is < 1e-50 or > 1e50)
            {
                for (int level = 0; level < weights.Length; level++)
                {
                    weights[level] /= largest;
                }
            }
        }

        double highest = Largest(exponents);
        for (int level = 0; level < weights.Length; level++)
        {
            weights[level] *= exponents[level] == highest ? 1 : PortableMath.Exp(exponents[level] - highest);
        }

        column.Codes[row] = (ushort)random.Pick(weights);
    }

    /// <summary>
    /// The regressions together are normal along the value. Their draw is a Metropolis-Hastings proposal, which the children that are
    /// categories accept or refuse.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void DrawValue(FilledColumn column, int row, INodeModel[] models, SeededRandom random)
    {
        double curvature = 0,
            slope = 0;
        foreach (INodeModel model in models)
        {
            if (model is RegressionModel regression)
            {
                (double itsCurvature, double itsSlope) = regression.Along(column, row);
                curvature += itsCurvature;
                slope += itsSlope;
            }
        }

        double old = column.Values![row],
            oldProbability = ProbabilityOfCategories(models, row);
        column.Values[row] += (random.NextNormal() / Math.Sqrt(curvature)) - (slope / curvature);
        if (!double.IsFinite(column.Values[row]) || random.NextDouble() * oldProbability > ProbabilityOfCategories(models, row))
        {
            column.Values[row] = old;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double ProbabilityOfCategories(INodeModel[] models, int row)
    {
        double product = 1;
        foreach (INodeModel model in models)
        {
            product *= model is DiscriminantModel child ? child.ProbabilityOf(row) : 1;
        }

        return product;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Largest(double[] values)
    {
        double largest = values[0];
        foreach (double value in values)
        {
            largest = value > largest ? value : largest;
        }

        return largest;
    }

    /// <summary>For each column with gaps to draw, itself and its children.</summary>
    private int[][] FamiliesOf(int[][] parents)
    {
        List<int>[] families = Array.ConvertAll(columns, _ => new List<int>());
        for (int node = 0; node < columns.Length; node++)
        {
            foreach (int member in parents[node].Append(node))
            {
                if (columns[member].Gaps.Length > 0 && !columns[node].IsConstant)
                {
                    families[member].Add(node);
                }
            }
        }

        return Array.ConvertAll(families, own => own.ToArray());
    }

    private INodeModel Fit(int node, int[] parents, int[] scratch)
    {
        FilledColumn[] given = Array.ConvertAll(parents, parent => columns[parent]);
        if (columns[node].Values is not null)
        {
            return new RegressionModel(columns[node], given, scratch);
        }

        return Array.Exists(given, parent => parent.Values is not null)
            ? new DiscriminantModel(columns[node], given, scratch)
            : new TableModel(columns[node], given, scratch);
    }

    private void RedrawChunk(int firstRow, INodeModel[][] modelsOf, SeededRandom random)
    {
        for (int variable = 0; variable < columns.Length; variable++)
        {
            FilledColumn column = columns[variable];
            if (modelsOf[variable].Length == 0)
            {
                continue;
            }

            double[] weights = new double[column.LevelCount],
                exponents = new double[column.LevelCount];
            int found = Array.BinarySearch(column.Gaps, firstRow);
            for (int i = found < 0 ? ~found : found; i < column.Gaps.Length && column.Gaps[i] < firstRow + RowsPerChunk; i++)
            {
                if (column.Values is null)
                {
                    DrawLevel(column, column.Gaps[i], modelsOf[variable], weights, exponents, random);
                }
                else
                {
                    DrawValue(column, column.Gaps[i], modelsOf[variable], random);
                }
            }
        }
    }
}
