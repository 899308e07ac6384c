using System.Runtime.CompilerServices;
using FastBns.Data;
using FastBns.Networks;

namespace FastBns.Inference;

/// <summary>
/// Draws of a component by likelihood weighting. A wanted category records its probabilities given the rest of each draw, which vary
/// less than its drawn level does.
/// </summary>
internal sealed class DrawBatch
{
    private readonly HybridComponent part;
    private readonly Assignment assignment;
    private readonly SeededRandom random;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public DrawBatch(HybridComponent part, Assignment assignment, int[] wanted, int count, SeededRandom random)
    {
        this.part = part;
        this.assignment = assignment;
        this.random = random;
        LogWeights = new double[count];
        Records = [.. wanted.Select(node => new double[count * WidthOf(part.Network.Nodes[node])])];
        int[][] children = Array.ConvertAll(wanted, node => part.Children[node]);
        for (int draw = 0; draw < count; draw++)
        {
            LogWeights[draw] = DrawOnce();
            for (int i = 0; i < wanted.Length && double.IsFinite(LogWeights[draw]); i++)
            {
                int node = wanted[i],
                    width = Records[i].Length / count;
                if (assignment.MeasurementOf(node) is null)
                {
                    assignment.FindPosterior(node, children[i], part.Restrictions[node]?.Weights, Records[i].AsSpan(draw * width, width));
                }
                else
                {
                    Records[i][draw] = assignment.Values[node];
                }
            }
        }
    }

    public double[] LogWeights { get; }

    /// <summary>For each wanted node, draw after draw: a measurement's value, or a category's probabilities.</summary>
    public double[][] Records { get; }

    public static int WidthOf(BnNetworkNode node) => node.IsContinuous ? 1 : node.LevelCount;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double DrawOnce()
    {
        double log = 0;
        for (int i = 0; i < part.Order.Length && double.IsFinite(log); i++)
        {
            int node = part.Order[i];
            if (!part.IsDrawn[i])
            {
                log += assignment.LogLikelihoodOf(node);
            }
            else if (part.Restrictions[node] is { } restriction)
            {
                log += Assignment.LogOf(
                    restriction.Weights is { } weights ? DrawAmong(node, weights) : DrawWithin(node, restriction.Ranges)
                );
            }
            else
            {
                assignment.Draw(node, random);
            }
        }

        return log;
    }

    /// <summary>Returns the probability of the allowed levels.</summary>
    private double DrawAmong(int node, double[] weights)
    {
        double[] shares = [.. assignment.ProbabilitiesOf(node)];
        for (int level = 0; level < shares.Length; level++)
        {
            shares[level] *= weights[level];
        }

        (int picked, double total) = Pick(shares);
        assignment.Values[node] = picked;
        return total;
    }

    /// <summary>Returns the probability of the ranges.</summary>
    private double DrawWithin(int node, Interval[] ranges)
    {
        ConditionalValue own = assignment.ConditionalOf(node);
        (int picked, double total) = Pick(Array.ConvertAll(ranges, own.ProbabilityOf));
        if (total > 0)
        {
            assignment.Values[node] = own.DrawWithin(ranges[picked], random);
        }

        return total;
    }

    private (int Picked, double Total) Pick(double[] shares)
    {
        double total = shares.Sum();
        return (total > 0 ? random.Pick(Array.ConvertAll(shares, share => share / total)) : 0, total);
    }
}
