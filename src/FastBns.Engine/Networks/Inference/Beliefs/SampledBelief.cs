using FastBns.Data;

namespace FastBns.Inference;

/// <summary>Weighted draws of a measurement.</summary>
internal sealed class SampledBelief : ValueBelief
{
    private readonly double[] values;
    private readonly double[] weights;
    private (double[] Values, double[] Weights)? sorted;

    /// <param name="values">The draws.</param>
    /// <param name="weights">Theirs, which sum to one.</param>
    public SampledBelief(double[] values, double[] weights)
    {
        this.values = values;
        this.weights = weights;
        double mean = 0,
            variance = 0,
            error = 0;
        for (int i = 0; i < values.Length; i++)
        {
            mean += weights[i] * values[i];
        }

        for (int i = 0; i < values.Length; i++)
        {
            double square = weights[i] * (values[i] - mean) * (values[i] - mean);
            variance += square;
            error += weights[i] * square;
        }

        Mean = mean;
        Variance = variance;
        MeanError = Math.Sqrt(error);
    }

    public override double ProbabilityOf(Interval range)
    {
        double sum = 0;
        for (int i = 0; i < values.Length; i++)
        {
            sum += range.Contains(values[i]) ? weights[i] : 0;
        }

        return Math.Min(1, sum);
    }

    public override double QuantileOf(double share)
    {
        if (sorted is null)
        {
            sorted = ([.. values], [.. weights]);
            Array.Sort(sorted.Value.Values, sorted.Value.Weights);
        }

        int place = 0;
        for (double below = sorted.Value.Weights[0]; below < share && place + 1 < values.Length; below += sorted.Value.Weights[place])
        {
            place++;
        }

        return sorted.Value.Values[place];
    }

    protected override double ErrorOf(Interval range)
    {
        double share = ProbabilityOf(range),
            sum = 0;
        for (int i = 0; i < values.Length; i++)
        {
            double off = weights[i] * ((range.Contains(values[i]) ? 1 : 0) - share);
            sum += off * off;
        }

        return Math.Sqrt(sum);
    }
}
