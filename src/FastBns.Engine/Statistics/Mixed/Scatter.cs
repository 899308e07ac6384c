using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FastBns.Counting;
using FastBns.Data;

namespace FastBns.Mixed;

/// <summary>
/// One worker's sums of squares and products of some variables, about a mean for each joint level of the categories given
/// and after a regression on the measurements given. Only complete rows count.
/// </summary>
internal sealed class Scatter(MixedColumn[] columns, int rowCount, CrossProducts products)
{
    /// <summary>A column with less than this share of its sum of squares left is a linear function of those before it.</summary>
    private const double Collinear = 1e-10;

    // After an estimate, a column is surely free above the first share, and an indicator is surely fixed below the second.
    private const double SurelyFree = 1e-4,
        SurelyFixed = 1e-13;

    private readonly Term constant = new(null, new int[rowCount], 1, columns.Length);
    private readonly CompleteTerms complete = new();
    private readonly Stratifier stratifier = new();
    private readonly List<Term> terms = [];
    private readonly List<Term> categories = [];
    private readonly List<int> categoryNumbers = [];
    private Term? strata;
    private JointStrata? joint;
    private double[] matrix = [];
    private double[] floors = [];
    private double[] sums = [];
    private double[] spare = [];
    private double[] spareCounts = [];
    private int size;
    private int first;

    // Whether each column is an indicator, if the matrix is an estimate.
    private bool[] isIndicator = [];
    private bool isEstimate;

    /// <summary>Whether the sums within new strata are worth keeping.</summary>
    public bool KeepsStrata { get; set; } = true;

    public int RowCount { get; private set; }

    /// <summary>The strata that have rows.</summary>
    public int StratumCount { get; private set; }

    /// <summary>The rows less the means and slopes fitted.</summary>
    public int ResidualDf { get; private set; }

    /// <summary>Whether an estimate came so near to a column that others fix that rounding could matter.</summary>
    public bool IsDoubtful { get; private set; }

    /// <summary>An entry on or below the diagonal. The targets' columns are numbered from zero.</summary>
    public double this[int row, int column] => matrix[((first + row) * size) + first + column];

    /// <summary>What is left of a target's column, or zero if those before it fix it.</summary>
    public double ShareLeftOf(int column) => this[column, column] > floors[first + column] ? this[column, column] : 0;

    public int LevelsOf(int variable) => columns[variable].Levels.Width;

    public int WidthOf(int variable) => columns[variable].Whole.Width;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fit(ReadOnlySpan<int> targets, ReadOnlySpan<int> given)
    {
        isEstimate = IsDoubtful = false;
        SelectTerms(targets, given);
        FillProducts();
        SetFloors();
        SubtractMeans();
        ResidualDf = RowCount - StratumCount - RegressOut(matrix, 0, first, size).Rank;
    }

    /// <summary>
    /// What <see cref="Fit"/> gives on variables with gaps, to rounding and but for the scale of each measurement, without reading most
    /// rows. No target may have pooled levels.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryEstimate(CompleteSums source, ReadOnlySpan<int> targets, ReadOnlySpan<int> given)
    {
        if (!source.TryFind(targets, given))
        {
            return false;
        }

        isEstimate = true;
        IsDoubtful = false;
        size = source.Size;
        first = source.GivenMeasurements;
        RowCount = source.RowCount;
        Span<bool> kinds = Buffers.Reserve(ref isIndicator, size);
        kinds.Clear();
        for (int i = 0, left = first; i < targets.Length; left += WidthOf(targets[i++]))
        {
            kinds.Slice(left, WidthOf(targets[i])).Fill(columns[targets[i]].Values is null);
        }

        source.Products.CopyTo(Buffers.Reserve(ref matrix, size * size));
        SetFloors();
        SubtractMeans(source.Counts, source.Sums);
        ResidualDf = RowCount - StratumCount - RegressOut(matrix, 0, first, size).Rank;
        return true;
    }

    /// <summary>
    /// After a fit without gaps: what the given variables leave of one more measurement, and in <paramref name="shared"/> of its product
    /// with the first target, which is a measurement too. The fit stays as it is.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double LeftOf(int measurement, out double shared)
    {
        Term own = columns[measurement].Whole;
        int width = Math.Min(size, first + 1);
        Span<double> row = stackalloc double[width];
        for (int j = 0; j < width; j++)
        {
            bool swap = own.Key < terms[j].Key;
            row[j] = products.Of(swap ? terms[j] : own, swap ? own : terms[j], RowCount, ref spare)[0];
        }

        double variance = products.Of(own, own, RowCount, ref spare)[0];
        ReadOnlySpan<double> counts = SumsOf(constant, ref spareCounts),
            ownSums = SumsOf(own, ref spare);
        for (int stratum = 0; stratum < counts.Length; stratum++)
        {
            if (ownSums[stratum] != 0)
            {
                double mean = ownSums[stratum] / counts[stratum];
                ReadOnlySpan<double> others = sums.AsSpan(stratum * size, width);
                variance -= mean * ownSums[stratum];
                for (int j = 0; j < others.Length; j++)
                {
                    row[j] -= mean * others[j];
                }
            }
        }

        for (int pivot = 0; pivot < first; pivot++)
        {
            double slope = matrix[(pivot * size) + pivot] > floors[pivot] ? row[pivot] / matrix[(pivot * size) + pivot] : 0;
            variance -= slope * row[pivot];
            for (int j = pivot + 1; j < width; j++)
            {
                row[j] -= slope * matrix[(j * size) + pivot];
            }
        }

        shared = width > first ? row[first] : 0;
        return variance;
    }

    /// <summary>Regresses some of the targets' columns out of themselves and those after them.</summary>
    public (int Rank, double LogDeterminant) RegressOut(int from, int to) => RegressOut(matrix, first + from, first + to, size);

    /// <summary>What <see cref="RegressOut(int, int)"/> would return, with the matrix left as it is.</summary>
    public (int Rank, double LogDeterminant) Measure(int from, int to)
    {
        Span<double> copy = Buffers.Reserve(ref spare, size * size);
        matrix.AsSpan(0, copy.Length).CopyTo(copy);
        return RegressOut(copy, first + from, first + to, first + to);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Rank, double LogDeterminant) RegressOut(Span<double> cells, int from, int to, int end)
    {
        int rank = 0;
        double logDeterminant = 0;
        for (int pivot = from; pivot < to; pivot++)
        {
            double variance = cells[(pivot * size) + pivot];
            IsDoubtful |= isEstimate && !IsSure(pivot, variance);
            if (variance <= floors[pivot])
            {
                continue;
            }

            rank++;
            logDeterminant += pivot < first ? 0 : PortableMath.Log(variance);
            for (int i = pivot + 1; i < end; i++)
            {
                double slope = cells[(i * size) + pivot] / variance;
                for (int j = pivot + 1; j <= i; j++)
                {
                    cells[(i * size) + j] -= slope * cells[(j * size) + pivot];
                }
            }
        }

        return (rank, logDeterminant);
    }

    /// <summary>
    /// An indicator's sum of squares is an exact count. A measurement's errors are shares of its whole column, of length one.
    /// </summary>
    private bool IsSure(int column, double variance) =>
        isIndicator[column]
            ? variance > SurelyFree / Collinear * floors[column] || variance <= SurelyFixed / Collinear * floors[column]
            : variance > SurelyFree;

    private void SelectTerms(ReadOnlySpan<int> targets, ReadOnlySpan<int> given)
    {
        bool hasGaps = HasGaps(targets) || HasGaps(given);
        if (hasGaps)
        {
            complete.Reset(rowCount);
            DropGapsOf(targets);
            DropGapsOf(given);
        }

        RowCount = hasGaps ? complete.RowCount : rowCount;
        terms.Clear();
        categories.Clear();
        categoryNumbers.Clear();
        strata = null;
        foreach (int variable in given)
        {
            MixedColumn column = columns[variable];
            (column.Values is null ? categories : terms).Add(hasGaps ? complete.Cut(column, column.Levels) : column.Levels);
            if (column.Values is null)
            {
                categoryNumbers.Add(variable);
            }
        }

        size = first = terms.Count;
        foreach (int variable in targets)
        {
            MixedColumn column = columns[variable];
            terms.Add(hasGaps ? complete.Cut(column, column.Whole) : column.Whole);
            size += column.Whole.Width;
        }
    }

    private bool HasGaps(ReadOnlySpan<int> variables)
    {
        bool hasGaps = false;
        foreach (int variable in variables)
        {
            hasGaps |= columns[variable].HasGaps;
        }

        return hasGaps;
    }

    private void DropGapsOf(ReadOnlySpan<int> variables)
    {
        foreach (int variable in variables)
        {
            complete.DropGapsOf(columns[variable]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillProducts()
    {
        Span<double> cells = Buffers.Reserve(ref matrix, size * size);
        for (int i = 0, top = 0; i < terms.Count; top += terms[i++].Width)
        {
            for (int j = 0, left = 0; j <= i; left += terms[j++].Width)
            {
                // Only one of a block and its transpose is ever counted.
                bool swap = terms[i].Key < terms[j].Key;
                ReadOnlySpan<double> block = products.Of(terms[swap ? j : i], terms[swap ? i : j], RowCount, ref spare);
                Place(block, terms[i].Width, terms[j].Width, swap, cells[((top * size) + left)..]);
            }
        }
    }

    private void SetFloors()
    {
        Buffers.Reserve(ref floors, size);
        for (int column = 0; column < size; column++)
        {
            floors[column] = Collinear * matrix[(column * size) + column];
        }
    }

    /// <summary>Writes a block into a matrix as wide as this one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Place(ReadOnlySpan<double> block, int height, int width, bool transposed, Span<double> corner)
    {
        int downStride = transposed ? 1 : width,
            acrossStride = transposed ? height : 1;
        for (int j = 0; j < width; j++)
        {
            for (int i = 0; i < height; i++)
            {
                corner[(i * size) + j] = block[(i * downStride) + (j * acrossStride)];
            }
        }
    }

    /// <summary>The term's sums within each stratum. The rows are divided only if those are not known.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<double> SumsOf(Term term, ref double[] buffer) =>
        joint?.Blocks[term.Key]
        ?? products.Count(
            strata ??= stratifier.Join(CollectionsMarshal.AsSpan(categories), RowCount),
            term,
            RowCount,
            joint?.Blocks,
            ref buffer
        );

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SubtractMeans()
    {
        joint = terms is [{ Key: < 0 }, ..] ? null : products.JointOf(CollectionsMarshal.AsSpan(categoryNumbers), KeepsStrata);
        ReadOnlySpan<double> counts = SumsOf(constant, ref spareCounts);
        Span<double> allSums = Buffers.Reserve(ref sums, checked(counts.Length * size));
        for (int i = 0, left = 0; i < terms.Count; left += terms[i++].Width)
        {
            Place(SumsOf(terms[i], ref spare), counts.Length, terms[i].Width, transposed: false, allSums[left..]);
        }

        SubtractMeans(counts, allSums);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SubtractMeans(ReadOnlySpan<double> counts, ReadOnlySpan<double> allSums)
    {
        StratumCount = counts.Length - counts.Count(0);
        for (int stratum = 0; stratum < counts.Length; stratum++)
        {
            ReadOnlySpan<double> sum = allSums.Slice(stratum * size, size);
            for (int i = 0; i < size; i++)
            {
                if (sum[i] == 0 || counts[stratum] == 0)
                {
                    continue;
                }

                double mean = sum[i] / counts[stratum];
                Span<double> row = matrix.AsSpan(i * size, i + 1);
                for (int j = 0; j < row.Length; j++)
                {
                    row[j] -= mean * sum[j];
                }
            }
        }
    }
}
