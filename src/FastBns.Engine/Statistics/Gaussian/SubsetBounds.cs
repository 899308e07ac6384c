using System.Runtime.CompilerServices;
using FastBns.Counting;

namespace FastBns.Gaussian;

/// <summary>
/// Proves a pair's partial correlation large given every subset of some members, by branch and bound. A branch has members that are in
/// the set, and others that are still open. What those explain of each end limits how far any of their subsets can move the covariance.
/// </summary>
internal sealed class SubsetBounds(Correlations correlations)
{
    // The bounds are trusted only while every variable keeps one part in this many of its variance, given all the others.
    private const double MostPrecision = 1e4;
    private const double Margin = 1e-5;
    private const int MostBranches = 100_000;

    // Lower triangles over X, Y and the open members: a covariance and a precision matrix for each number of open members.
    private double[] matrices = [];
    private int[] order = [];
    private double[] influences = [];
    private int triangle;
    private int branchesLeft;
    private double critical;

    // After a failure, a bit for each place in the order that the unproved set has. All of them, if no one set was to blame.
    private ulong unproved;

    /// <summary>False says nothing: the proof may have failed for want of precision or patience.</summary>
    /// <param name="x">One end.</param>
    /// <param name="y">The other.</param>
    /// <param name="members">Variables without gaps.</param>
    /// <param name="criticalSquare">What the squared partial correlation must exceed.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool AllExceed(int x, int y, ReadOnlySpan<int> members, double criticalSquare)
    {
        int size = members.Length + 2;
        triangle = Start(size);
        Buffers.Reserve(ref matrices, 2 * triangle * (size + 1));
        Span<int> variables = Buffers.Reserve(ref order, size);
        Span<double> keys = Buffers.Reserve(ref influences, members.Length);
        variables[0] = x;
        variables[1] = y;
        members.CopyTo(variables[2..]);
        for (int i = 0; i < members.Length; i++)
        {
            keys[i] = Math.Abs(correlations[x, members[i]]) + Math.Abs(correlations[y, members[i]]);
        }

        // The last member is branched on first.
        keys.Sort(variables[2..]);
        int covariance = 2 * triangle * size,
            precision = covariance + triangle;
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                matrices[covariance + Start(i) + j] = matrices[precision + Start(i) + j] = correlations[variables[i], variables[j]];
            }
        }

        critical = Math.Sqrt(criticalSquare) + Margin;
        branchesLeft = MostBranches;
        unproved = ulong.MaxValue;
        return TryInvert(matrices.AsSpan(precision, triangle), size) && Proves(size, covariance, precision);
    }

    /// <summary>A bit for each member that every subset has whose squared partial correlation may be as small as the critical one.</summary>
    public ulong Needed(int x, int y, ReadOnlySpan<int> members, double criticalSquare)
    {
        if (AllExceed(x, y, members, criticalSquare))
        {
            return ulong.MaxValue;
        }

        // A member that an unproved set lacks is not worth a proof of its own.
        ulong needed = UnprovedAmong(members);
        for (int i = 0; i < members.Length; i++)
        {
            if ((needed & (1UL << i)) != 0 && !AllExceed(x, y, [.. members[..i], .. members[(i + 1)..]], criticalSquare))
            {
                needed &= ~(1UL << i);
            }
        }

        return needed;
    }

    private static int Start(int row) => row * (row + 1) / 2;

    /// <summary>Sweeps each variable in turn, which leaves minus the inverse.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool TryInvert(Span<double> matrix, int size)
    {
        Span<double> column = stackalloc double[size];
        for (int pivot = 0; pivot < size; pivot++)
        {
            for (int i = 0; i < size; i++)
            {
                column[i] = matrix[Start(Math.Max(i, pivot)) + Math.Min(i, pivot)];
            }

            double inverse = 1 / column[pivot];
            if (inverse is not (> 0 and < MostPrecision))
            {
                return false;
            }

            Subtract(matrix, column, inverse, matrix);
            for (int i = 0; i < size; i++)
            {
                matrix[Start(Math.Max(i, pivot)) + Math.Min(i, pivot)] = i == pivot ? -inverse : column[i] * inverse;
            }
        }

        bool isPrecise = true;
        foreach (ref double value in matrix)
        {
            value = -value;
            isPrecise &= value < MostPrecision;
        }

        return isPrecise;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Subtract(ReadOnlySpan<double> matrix, ReadOnlySpan<double> column, double scale, Span<double> result)
    {
        for (int i = 0, at = 0; i < column.Length; i++)
        {
            double slope = column[i] * scale;
            for (int j = 0; j <= i; j++, at++)
            {
                result[at] = matrix[at] - (slope * column[j]);
            }
        }
    }

    /// <summary>Putting a member in the set changes only the covariances, and leaving it out only the precisions.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Proves(int size, int covariance, int precision)
    {
        if (IsBounded(matrices.AsSpan(covariance, 3), matrices.AsSpan(precision, 3)))
        {
            return true;
        }

        int last = size - 1,
            next = 2 * triangle * last;
        if (size == 2 || branchesLeft-- <= 0)
        {
            return false;
        }

        // Leaving out comes first, so that the unproved set is a small one.
        if (!Proves(last, covariance, Eliminate(precision, last, next + triangle)))
        {
            unproved &= ~(1UL << last);
            return false;
        }

        return Proves(last, Eliminate(covariance, last, next), precision);
    }

    private ulong UnprovedAmong(ReadOnlySpan<int> members)
    {
        ulong bits = 0;
        for (int i = 0; i < members.Length; i++)
        {
            bits |= ((unproved >> order.AsSpan().IndexOf(members[i])) & 1) << i;
        }

        return bits;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Eliminate(int matrix, int last, int result)
    {
        ReadOnlySpan<double> row = matrices.AsSpan(matrix + Start(last), last + 1);
        Subtract(matrices.AsSpan(matrix), row[..last], 1 / row[last], matrices.AsSpan(result));
        return result;
    }

    /// <summary>
    /// The covariance given any subset of the open members lies on a disc between that given none and that given all, and the variances
    /// are at most those given none.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsBounded(ReadOnlySpan<double> givenNone, ReadOnlySpan<double> precision)
    {
        double scale = 1 / ((precision[0] * precision[2]) - (precision[1] * precision[1])),
            explainedOfX = Math.Max(0, givenNone[0] - (precision[2] * scale)),
            explainedOfY = Math.Max(0, givenNone[2] - (precision[0] * scale)),
            centre = (givenNone[1] - (precision[1] * scale)) / 2,
            radius = Math.Sqrt(explainedOfX * explainedOfY) / 2;
        return Math.Abs(centre) - radius > (critical * Math.Sqrt(givenNone[0] * givenNone[2])) + Margin;
    }
}
