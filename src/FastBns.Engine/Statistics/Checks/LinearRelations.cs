using FastBns.Data;
using FastBns.Gaussian;

namespace FastBns.Checks;

/// <summary>
/// Finds columns that are a weighted sum of others, or a product or ratio of them. An exact relation holds in any rows, so a few
/// show where there may be one, and more confirm it.
/// </summary>
internal sealed class LinearRelations
{
    // The share of its variance that a fixed column may keep, for the rounding of its values.
    private const double MostUnexplained = 1e-4;

    // Beside the largest weight in a relation, a smaller one is noise.
    private const double LeastWeight = 0.01;

    // Rows beyond the number of columns.
    private const int FewestSpareRows = 10,
        FirstSpareRows = 20,
        ConfirmingRows = 1000;

    private readonly int rowCount;

    // Two columns that are wild in one row would seem to be copies.
    private readonly HashSet<int> wildRows = [];

    // The number that each level of a category reads as, or null if some level is no number.
    private readonly Dictionary<BnVariable, double[]?> levelValues = [];

    public LinearRelations(BnDataset dataset, List<WildColumn> wild)
    {
        rowCount = dataset.RowCount;
        wild.ForEach(column => wildRows.UnionWith(column.Rows));
    }

    /// <summary>The measurements, and the categories whose levels are numbers.</summary>
    public List<BnVariable> NumericAmong(IEnumerable<BnVariable> variables) =>
        [.. variables.Where(variable => variable.Measurements is not null || LevelValuesOf(variable) is not null)];

    /// <summary>Adds those of the columns that others among them fix. False if too few rows have them all.</summary>
    public bool TryAdd(List<BnVariable> columns, List<FixedColumn> found)
    {
        if (Sample(columns, columns.Count + FirstSpareRows, inLogs: false) is not { } values)
        {
            return false;
        }

        List<BnVariable> positive = [];
        for (int i = 0; i < columns.Count; i++)
        {
            if (Array.TrueForAll(values[i], value => value > 0))
            {
                positive.Add(columns[i]);
            }
        }

        Confirm(columns, values, inLogs: false, found);
        if (positive.Count > 1 && Sample(positive, positive.Count + FirstSpareRows, inLogs: true) is { } logs)
        {
            Confirm(positive, logs, inLogs: true, found);
        }

        return true;
    }

    /// <summary>
    /// By Gram-Schmidt, which overwrites the columns. Each relation is a weight for every column, in units of its standard deviation,
    /// with which they add up to a constant.
    /// </summary>
    private static List<double[]> RelationsAmong(double[][] columns)
    {
        List<double[]> relations = [];
        List<int> basis = [];

        // What is left of each column, as a sum of the columns that were given.
        double[][] weights = new double[columns.Length][];
        for (int i = 0; i < columns.Length; i++)
        {
            // A constant becomes all zeros.
            Correlations.Normalize(columns[i]);
            if (Correlations.Dot(columns[i], columns[i]) == 0)
            {
                continue;
            }

            weights[i] = new double[columns.Length];
            weights[i][i] = 1;
            foreach (int earlier in basis)
            {
                double slope = Correlations.Dot(columns[i], columns[earlier]);
                AddTo(columns[i], -slope, columns[earlier]);
                AddTo(weights[i].AsSpan(0, earlier + 1), -slope, weights[earlier]);
            }

            double unexplained = Correlations.Dot(columns[i], columns[i]),
                largest = Math.Abs(weights[i][HeaviestOf(weights[i])]);
            if (unexplained < MostUnexplained * largest * largest)
            {
                relations.Add(weights[i]);
                continue;
            }

            Scale(columns[i], 1 / Math.Sqrt(unexplained));
            Scale(weights[i], 1 / Math.Sqrt(unexplained));
            basis.Add(i);
        }

        return relations;
    }

    /// <summary>A total outweighs its parts. Of equal weights the last is taken, since a computed column mostly comes later.</summary>
    private static int HeaviestOf(double[] weights)
    {
        int heaviest = 0;
        for (int i = 1; i < weights.Length; i++)
        {
            heaviest = Math.Abs(weights[i]) > 0.999 * Math.Abs(weights[heaviest]) ? i : heaviest;
        }

        return heaviest;
    }

    private static void AddTo(Span<double> target, double factor, double[] source)
    {
        for (int i = 0; i < target.Length; i++)
        {
            target[i] += factor * source[i];
        }
    }

    private static void Scale(double[] values, double factor)
    {
        foreach (ref double value in values.AsSpan())
        {
            value *= factor;
        }
    }

    private static List<BnVariable> MembersOf(List<BnVariable> columns, double[] weights)
    {
        double least = LeastWeight * Math.Abs(weights[HeaviestOf(weights)]);
        return [.. columns.Where((_, i) => Math.Abs(weights[i]) >= least)];
    }

    private void Confirm(List<BnVariable> columns, double[][] fewRows, bool inLogs, List<FixedColumn> found)
    {
        foreach (double[] suspected in RelationsAmong(fewRows))
        {
            List<BnVariable> members = MembersOf(columns, suspected);
            if (Sample(members, ConfirmingRows, inLogs) is not { } values || RelationsAmong(values) is not [double[] weights, ..])
            {
                continue;
            }

            BnVariable heaviest = members[HeaviestOf(weights)];
            List<string> others = [.. MembersOf(members, weights).Where(member => member != heaviest).Select(member => member.Name)];
            HashSet<string> all = [heaviest.Name, .. others];
            if (!found.Exists(known => all.Contains(known.Name) && all.IsSupersetOf(known.By)))
            {
                found.Add(new FixedColumn(heaviest.Name, others, IsCopy: others.Count == 1 && !inLogs));
            }
        }
    }

    /// <summary>Each column's values in some complete rows from all over the table; null if there are too few.</summary>
    private double[][]? Sample(List<BnVariable> columns, int wanted, bool inLogs)
    {
        double[][] values = new double[columns.Count][];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = new double[Math.Min(wanted, rowCount)];
        }

        // A prime above the most rows steps through every row once.
        const long Step = 2_654_435_761;
        int count = 0;
        for (int turn = 0; turn < Math.Min(rowCount, 20 * wanted) && count < values[0].Length; turn++)
        {
            int row = (int)(turn * Step % rowCount);
            bool isUsable = !wildRows.Contains(row);
            for (int i = 0; i < values.Length && isUsable; i++)
            {
                double value = ValueOf(columns[i], row);
                values[i][count] = inLogs ? Math.Log(value) : value;
                isUsable = double.IsFinite(values[i][count]);
            }

            count += isUsable ? 1 : 0;
        }

        return count < columns.Count + FewestSpareRows ? null
            : count == values[0].Length ? values
            : Array.ConvertAll(values, column => column[..count]);
    }

    private double ValueOf(BnVariable column, int row) => column.Measurements?[row] ?? LevelValuesOf(column)![column.Codes![row]];

    private double[]? LevelValuesOf(BnVariable category)
    {
        if (!levelValues.TryGetValue(category, out double[]? values))
        {
            bool isNumeric = category.Levels.All(level => Number.ParsePlain(level) is not null);
            values = isNumeric ? [.. category.Levels.Select(level => Number.ParsePlain(level)!.Value), double.NaN] : null;
            levelValues[category] = values;
        }

        return values;
    }
}
