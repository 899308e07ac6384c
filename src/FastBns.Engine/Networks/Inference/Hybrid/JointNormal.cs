using FastBns.Networks;
using FastBns.Regression;

namespace FastBns.Inference;

/// <summary>Hidden measurements that are jointly normal once every category has a level, in closed form.</summary>
internal static class JointNormal
{
    public static bool Holds(HybridComponent part, Assignment assignment)
    {
        BnNetwork network = part.Network;
        foreach (int node in part.OfMeasurements)
        {
            bool IsFree(int place) => part.IsHidden(network.ParentNumbers[node][place]) && IsMeasurement(place);
            bool IsMeasurement(int place) => network.Nodes[network.ParentNumbers[node][place]].IsContinuous;
            double value = part.IsHidden(node) ? double.NaN : assignment.Values[node];
            if (part.Restrictions[node] is not null || assignment.MeasurementOf(node)?.IsNormalIn(IsFree, value) != true)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Every node's score is linear in the hidden measurements, so their precision is the cross product of its slopes.</summary>
    public static Solution Solve(HybridComponent part, Assignment assignment, int[] wanted, CancellationToken cancellation)
    {
        int[] free = part.Measurements;
        double[] values = assignment.Values,
            steps = new double[free.Length],
            precision = new double[free.Length * free.Length],
            pull = new double[free.Length];

        // Starting at the prior means, in steps of the noise, keeps the digits of measurements that are far from zero.
        foreach (int node in part.Order)
        {
            if (Array.BinarySearch(free, node) is >= 0 and int place)
            {
                ConditionalValue own = assignment.ConditionalOf(node);
                values[node] = own.ValueAt(0);
                own.ScoreAt(values[node], out double slope);
                steps[place] = 1 / slope;
            }
        }

        List<(int Place, double Slope)> slopes = [];
        foreach (int node in part.OfMeasurements)
        {
            double ScoreNow() => assignment.ConditionalOf(node).ScoreAt(values[node], out _);
            double score = ScoreNow();
            slopes.Clear();
            foreach (int member in part.Network.Families[node])
            {
                if (Array.BinarySearch(free, member) is >= 0 and int place)
                {
                    double start = values[member];
                    values[member] += steps[place];
                    slopes.Add((place, ScoreNow() - score));
                    values[member] = start;
                }
            }

            foreach ((int place, double slope) in slopes)
            {
                pull[place] -= slope * score;
                foreach ((int other, double otherSlope) in slopes)
                {
                    precision[(place * free.Length) + other] += slope * otherSlope;
                }
            }
        }

        Cholesky factor = new(precision, free.Length, cancellation);
        factor.Solve(pull);
        double logVolume = (free.Length * StandardNormal.HalfLogTwoPi) - (factor.LogDeterminant() / 2);
        for (int place = 0; place < free.Length; place++)
        {
            values[free[place]] += steps[place] * pull[place];
            logVolume += Assignment.LogOf(steps[place]);
        }

        Belief BeliefOf(int node)
        {
            int place = Array.BinarySearch(free, node);
            return new NormalBelief(values[node], steps[place] * steps[place] * factor.InverseAt(place));
        }

        return new Solution(assignment.LogLikelihoodOf(part.OfMeasurements) + logVolume, Array.ConvertAll(wanted, BeliefOf));
    }
}
