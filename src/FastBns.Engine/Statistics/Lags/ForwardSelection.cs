using System.Runtime.CompilerServices;
using FastBns.Data;
using FastBns.Independence;
using FastBns.Regression;

namespace FastBns.Lags;

/// <summary>A regression of some features of one column on slots that join one by one, each time the one that says most.</summary>
internal sealed class ForwardSelection
{
    // A feature has length one, so less than this is rounding.
    private const double Noise = 1e-12;

    private readonly LagProducts products;
    private readonly CriticalValues critical;
    private readonly CancellationToken cancellation;
    private readonly double[] buffer;
    private readonly int firstTarget;

    // The products with every feature: of the chosen features, made orthonormal, and of what they leave of each target.
    private readonly List<double[]> basis = [];
    private readonly double[][] targets;

    // What the chosen features leave of each slot's own products.
    private readonly double[][] ownBlocks;

    /// <param name="products">The data.</param>
    /// <param name="targetSlot">The column in the present.</param>
    /// <param name="features">Those of its features that are to be explained.</param>
    /// <param name="critical">The chi-squared that a slot must reach.</param>
    /// <param name="buffer">This worker's, from <see cref="LagProducts.NewBuffer"/>.</param>
    /// <param name="cancellation">Checked at each step.</param>
    public ForwardSelection(
        LagProducts products,
        int targetSlot,
        Range features,
        CriticalValues critical,
        double[] buffer,
        CancellationToken cancellation
    )
    {
        this.products = products;
        this.critical = critical;
        this.cancellation = cancellation;
        this.buffer = buffer;
        (int first, int count) = features.GetOffsetAndLength(products.ColumnAt(targetSlot).Width);
        firstTarget = products.FirstFeatureOf(targetSlot) + first;
        targets = [.. Enumerable.Range(first, count).Select(feature => products.Of(targetSlot, feature, buffer).ToArray())];
        ownBlocks = Array.ConvertAll(products.OwnBlocks, block => block.ToArray());
    }

    public HashSet<int> Chosen { get; } = [];

    /// <summary>Adds the best of some slots while any is significant, up to a number of them.</summary>
    public void Grow(int[] candidates, int most)
    {
        for (int added = 0; added < most && BestOf(candidates) is (int slot, int width); added++)
        {
            Add(slot, width);
        }
    }

    private void Add(int slot, int width)
    {
        cancellation.ThrowIfCancellationRequested();
        Chosen.Add(slot);
        for (int feature = 0; feature < width; feature++)
        {
            double[] row = [.. products.Of(slot, feature, buffer)];
            if (TryExtend(basis, row, products.FirstFeatureOf(slot) + feature))
            {
                RegressOut(row);
            }
        }
    }

    /// <summary>Gram and Schmidt's step on a feature's products. False if those before it leave nothing of the feature.</summary>
    private static bool TryExtend(List<double[]> orthonormal, double[] row, int feature)
    {
        foreach (double[] earlier in orthonormal)
        {
            Lanes.Add(row, -earlier[feature], earlier);
        }

        if (row[feature] <= Noise)
        {
            return false;
        }

        Lanes.Scale(row, 1 / Math.Sqrt(row[feature]));
        orthonormal.Add(row);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RegressOut(double[] unit)
    {
        for (int target = 0; target < targets.Length; target++)
        {
            Lanes.Add(targets[target], -unit[firstTarget + target], unit);
        }

        for (int slot = 0; slot < ownBlocks.Length; slot++)
        {
            ReadOnlySpan<double> own = unit.AsSpan(products.FirstFeatureOf(slot)..products.FirstFeatureOf(slot + 1));
            for (int i = 0; i < own.Length; i++)
            {
                for (int j = 0; j < own.Length; j++)
                {
                    ownBlocks[slot][(i * own.Length) + j] -= own[i] * own[j];
                }
            }
        }
    }

    private (int Slot, int Width)? BestOf(int[] candidates)
    {
        List<double[]> residuals = [];
        for (int target = 0; target < targets.Length; target++)
        {
            TryExtend(residuals, [.. targets[target]], firstTarget + target);
        }

        (int Slot, int Width)? best = null;
        double bestLead = 0;
        foreach (int slot in candidates)
        {
            if (!Chosen.Contains(slot) && LeadOf(slot, residuals) is (double lead, int width) && lead > bestLead)
            {
                best = (slot, width);
                bestLead = lead;
            }
        }

        return best;
    }

    /// <summary>How far a slot's best form passes its critical value, by the sum of the squared canonical correlations.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Lead, int Width) LeadOf(int slot, List<double[]> residuals)
    {
        ScreenedColumn column = products.ColumnAt(slot);
        int width = column.Width,
            stride = width + residuals.Count,
            rank = 0;

        // A row of the Cholesky factor for each feature, and then its correlations with the residuals.
        Span<double> factor = stackalloc double[width * stride];
        (double Lead, int Width) best = default;
        double squares = 0;
        for (int feature = 0; feature < width; feature++)
        {
            Span<double> row = factor.Slice(feature * stride, stride);
            ownBlocks[slot].AsSpan(feature * width, width).CopyTo(row);
            for (int target = 0; target < residuals.Count; target++)
            {
                row[width + target] = residuals[target][products.FirstFeatureOf(slot) + feature];
            }

            rank += Eliminate(factor, stride, feature) ? 1 : 0;
            squares += Lanes.ShortDot(row[width..], row[width..]);
            if (column.Widths.Contains(feature + 1) && LeadOf(squares, rank, residuals.Count) is double lead && lead > best.Lead)
            {
                best = (lead, feature + 1);
            }
        }

        return best;
    }

    /// <summary>One step of the factoring. The row of a feature that those before it fix becomes zeros.</summary>
    private static bool Eliminate(Span<double> factor, int stride, int feature)
    {
        Span<double> row = factor.Slice(feature * stride, stride);
        for (int earlier = 0; earlier < feature; earlier++)
        {
            ReadOnlySpan<double> above = factor.Slice(earlier * stride, stride);
            for (int i = feature; i < stride; i++)
            {
                row[i] -= above[feature] * above[i];
            }
        }

        double scale = row[feature] > Noise ? 1 / Math.Sqrt(row[feature]) : 0;
        foreach (ref double cell in row)
        {
            cell *= scale;
        }

        return scale > 0;
    }

    private double LeadOf(double squares, int rank, int targetRank)
    {
        int correlations = Math.Min(rank, targetRank);
        double rowsLeft = products.RowCount - 1 - basis.Count - ((rank + targetRank + 1) / 2.0);
        if (correlations == 0 || 2 * (basis.Count + rank) >= products.RowCount)
        {
            return 0;
        }

        double statistic = -rowsLeft * correlations * PortableMath.Log(Math.Max(Noise, 1 - (squares / correlations)));
        return statistic - critical.SignificantAbove(rank * targetRank);
    }
}
