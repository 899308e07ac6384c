using System.Numerics;
using System.Runtime.CompilerServices;
using FastBns.Counting;

namespace FastBns.Screening;

/// <summary>
/// Each lane's share of the tests of one set, in floats: of rows × H(X | S, Y) for G², or of Σ observed² / expected for Pearson's
/// statistic, and of the df.
/// </summary>
internal sealed unsafe class LaneSums(bool pearson)
{
    private float[] terms = [];
    private float[] dfs = [];
    private int firstLane;
    private int steps;
    private float logError;

    public void Clear(int passes)
    {
        Buffers.Reserve(ref terms, passes * LaneCounter.Width).Clear();
        Buffers.Reserve(ref dfs, passes * LaneCounter.Width).Clear();
    }

    public void StartPass(int pass) => (firstLane, steps, logError) = (pass * LaneCounter.Width, 0, 0);

    /// <summary>The test of the variable that has these lanes. They must hold all the rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Limit LimitOf(int first, int count, Runs runs)
    {
        (double sum, double df) = Total(first, count);
        double error = ErrorOf(sum);
        return new Limit(pearson ? sum - error - runs.RowCount : 2 * (runs.Entropy - sum - error - logError), (long)df - runs.Df);
    }

    /// <summary>
    /// G² for a variable with gaps. The lane after its levels has the rows in which it has none, and so the entropy to start from.
    /// That was rounded up, like all the lanes, by less than a step for each term.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Limit LimitAmongPresent(int first, int count, Runs runs)
    {
        (double sum, double df) = Total(first, count);
        double present = terms[first + count],
            error = ErrorOf(sum) + ErrorOf(present) + (2 * logError) + ((double)runs.TermCount / LaneCounter.StepsPerNat);
        return new Limit(2 * (present - sum - error), (long)(df - dfs[first + count]));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddRun(ushort* entropies, float unit, ushort* runDfs)
    {
        steps++;
        fixed (
            float* term = &terms[firstLane],
                df = &dfs[firstLane]
        )
        {
            for (nint lane = 0; lane < LaneCounter.Width; lane += Vector<ushort>.Count)
            {
                *(Halves*)(term + lane) += Halves.Of(entropies + lane) * unit;
                *(Halves*)(df + lane) += Halves.Of(runDfs + lane);
            }
        }
    }

    /// <param name="counts">The lanes of each cell.</param>
    /// <param name="firstRows">The first row of each cell, and of the one after the last.</param>
    /// <param name="cellCount">The cells of the stratum.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddStratum(ushort* counts, ushort* firstRows, int cellCount)
    {
        float rows = firstRows[cellCount] - firstRows[0];
        steps++;
        logError += rows * ((2 * FloatLog.Error) + ((cellCount + 2) * FloatLog.SumError));
        fixed (
            float* term = &terms[firstLane],
                df = &dfs[firstLane]
        )
        {
            for (nint lane = 0; lane < LaneCounter.Width; lane += Vector<ushort>.Count)
            {
                Halves margin = default,
                    sum = default;
                for (nint cell = 0; cell < cellCount; cell++)
                {
                    Halves count = Halves.Of(counts + (cell * LaneCounter.Width) + lane);
                    margin += count;
                    sum += pearson ? count * count * (rows / (firstRows[cell + 1] - firstRows[cell])) : count.NLogN();
                }

                *(Halves*)(term + lane) += pearson ? sum * margin.Inverse() : margin.NLogN() - sum;
                *(Halves*)(df + lane) += margin.AtMostOne() * (cellCount - 1);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double Sum, double Df) Total(int first, int count)
    {
        double sum = 0,
            df = 0;
        for (int lane = first; lane < first + count; lane++)
        {
            sum += terms[lane];
            df += dfs[lane];
        }

        return (sum, df);
    }

    // A stratum's own terms take a step for each cell, of which X has at most 256, and a few more.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double ErrorOf(double sum) => (Math.Abs(sum) + (2 * logError)) * Limit.FloatStep * (steps + 270);
}
