using FastBns.Data;

namespace FastBns.Inference;

/// <summary>The beliefs about a query's open targets, put as the user gets them.</summary>
internal sealed class Answers(Query query, IReadOnlyDictionary<int, Belief> beliefs, bool isSampledOnRequest)
{
    private double? ErrorOfCertain => isSampledOnRequest ? 0 : null;

    /// <summary>The variables that have a distribution in numbers. One that was named must have it.</summary>
    public static string[] MeasurementsAmong(BnNetwork network, string[]? named)
    {
        if (named is null)
        {
            string[] all = [.. network.Nodes.Where(node => node.LevelIndex.Bins is not null).Select(node => node.Name)];
            return all.Length > 0 ? all : throw NotAMeasurement($"'{network.Name}' has no measurements.");
        }

        string[] others = [.. named.Where(name => !network.Nodes[network.Resolve(name)].LevelIndex.HasNumbers)];
        return others.Length == 0 ? named : throw NotAMeasurement($"The levels of {Wording.Names(others, 5)} are no numbers.");
    }

    /// <summary>Each target's levels, with the certain ones of a given or set target.</summary>
    public BnProbability[] Probabilities() =>
        [
            .. query.Targets.SelectMany(node =>
            {
                BnNetworkNode own = query.Network.Nodes[node];
                LevelBelief? belief = beliefs.GetValueOrDefault(node)?.OverLevelsOf(own);
                return own.Levels.Select((label, level) => new BnProbability
                {
                    Variable = own.Name,
                    Level = label,
                    Probability = belief?.Probabilities[level] ?? (query.Levels[node] == level ? 1 : 0),
                    StandardError = belief is null ? ErrorOfCertain : belief.Errors?[level],
                });
            }),
        ];

    public BnDistribution DistributionOf(int node, double confidence)
    {
        BnNetworkNode own = query.Network.Nodes[node];
        (double, ValueBelief) PartOf(double share, int level) => (share, WithinLevel(node, level));
        ValueBelief belief = beliefs.GetValueOrDefault(node) switch
        {
            ValueBelief values => values,
            LevelBelief levels => new MixedBelief(levels.Probabilities.Select(PartOf), DrawsOf(levels)),
            _ => new MixedBelief([(1, Certain(node))], isSampledOnRequest ? 1 : null),
        };
        return belief.Summarize(own, confidence);
    }

    private static BnException NotAMeasurement(string problem) =>
        new("NotAMeasurement", $"{problem} Use Get-BnProbability for categories.");

    /// <summary>The independent draws that would give the same standard errors.</summary>
    private static double? DrawsOf(LevelBelief belief) =>
        belief.Errors?.Sum(error => error * error) is not { } squares ? null
        : squares > 0 ? belief.Probabilities.Sum(share => share * (1 - share)) / squares
        : 1;

    private EvenBelief Certain(int node) =>
        query.Network.Nodes[node].IsContinuous
            ? new EvenBelief(new Interval(query.Values[node], query.Values[node]))
            : WithinLevel(node, query.Levels[node]);

    private EvenBelief WithinLevel(int node, int level)
    {
        BnNetworkNode own = query.Network.Nodes[node];
        if (own.LevelIndex.Bins is not { } bins)
        {
            double number = own.LevelIndex.NumberOf(level)!.Value;
            return new EvenBelief(new Interval(number, number));
        }

        Interval extent = bins.ExtentOf(level, own.TrainingRange),
            allowed = query.Restrictions[node]?.Ranges is [_, ..] ranges ? new Interval(ranges[0].Low, ranges[^1].High) : extent;
        return new EvenBelief(
            new Interval(Math.Clamp(allowed.Low, extent.Low, extent.High), Math.Clamp(allowed.High, extent.Low, extent.High))
        );
    }
}
