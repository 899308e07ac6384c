using FastBns.Data;
using FastBns.Networks;

namespace FastBns.Inference;

/// <summary>Answers one query.</summary>
internal static class Posterior
{
    public static BnProbability[] Of(Query query, Sampling sampling, InferenceOptions options) =>
        Solve(query, sampling, options).Probabilities();

    /// <summary>For a query whose targets have numbers.</summary>
    public static BnDistribution[] DistributionsOf(Query query, Sampling sampling, double confidence, InferenceOptions options)
    {
        Answers answers = Solve(query, sampling, options);
        IEnumerable<BnNetworkNode> targets = query.Targets.Select(node => query.Network.Nodes[node]);
        if (targets.Where(node => node is { IsContinuous: false, LevelIndex.Bins: not null }).ToArray() is [_, ..] binned)
        {
            options.Warn(
                $"The network has only bins for {Wording.Names(binned.Select(node => node.Name), 5)}, so these figures are rough: "
                    + "values count as evenly spread over each bin. Fit it with ConvertTo-BnNetwork -Model Regression."
            );
        }

        return [.. query.Targets.Select(node => answers.DistributionOf(node, confidence))];
    }

    public static Answers Solve(Query query, Sampling sampling, InferenceOptions options)
    {
        query.Numbers.Report(options.Warn);
        if (query.Network.Nodes.Where((_, node) => query.Restrictions[node] is { CutsBins: true }).ToArray() is [_, ..] cut)
        {
            options.Warn(
                $"The range for {Wording.Names(cut.Select(node => node.Name), 5)} cuts through a bin, which counts by the share of its "
                    + "width that is inside. Give whole bins, or fit the network with ConvertTo-BnNetwork -Model Regression."
            );
        }

        Dictionary<int, Belief> beliefs = InferenceRoute.Choose(
            query.Network,
            () => ByTables(query.WithIndicators(), sampling, options),
            () => ByRegressions(query, sampling, options)
        );
        return new Answers(query, beliefs, sampling.Count is not null);
    }

    private static Dictionary<int, Belief> ByTables(Query query, Sampling sampling, InferenceOptions options)
    {
        Dictionary<int, double> emptyShares = [];
        Dictionary<int, Belief> beliefs = sampling.Count is { } count
            ? new WeightedSampler(query).Estimate(count, sampling.Seed, emptyShares, options)
            : Exact(query, emptyShares, options);
        Caveats.Give(query, emptyShares, options.Warn);
        return beliefs;
    }

    private static Dictionary<int, Belief> ByRegressions(Query query, Sampling sampling, InferenceOptions options)
    {
        Dictionary<int, Belief> beliefs = HybridPosterior.Of(query, query.OpenTargets, sampling, options);
        Caveats.Give(query, [], options.Warn);
        return beliefs;
    }

    private static Dictionary<int, Belief> Exact(Query query, Dictionary<int, double> emptyShares, InferenceOptions options)
    {
        BnNetwork network = query.Network;
        Observations row = new(network, query.Levels);
        int[] all = [.. Enumerable.Range(0, network.Nodes.Count)];
        if (all.Any(node => query.IsGiven(node) && row.CellOf(node, 0) is >= 0 and int cell && network.Tables[node][cell] == 0))
        {
            throw query.Impossible();
        }

        HashSet<int> wanted = [.. query.OpenTargets];

        // A part without a target matters only if it can make the evidence impossible.
        JunctionTree[] trees =
        [
            .. HiddenComponent
                .Of(network, Array.FindAll(all, node => query.Levels[node] < 0), node => wanted.Contains(node) || query.IsGiven(node))
                .Where(part => part.Hidden.Any(wanted.Contains) || part.Tables.Any(node => network.Tables[node].Contains(0)))
                .Select(part =>
                    TreeStore.Of(network).TryGet(part, options.MemoryLimit)
                    ?? throw TreeStore.TooLarge(options.MemoryLimit, "Estimate it with -SampleCount 100000, ask about fewer variables")
                ),
        ];
        Propagator propagator = new(network.Tables, row, options.Cancellation);
        Dictionary<int, Belief> marginals = [];
        bool hasEmpty = network.HasEmptyCombinations;
        foreach (JunctionTree tree in trees)
        {
            propagator.Run(tree, [0], node => hasEmpty || wanted.Contains(node));
            if (!double.IsFinite(propagator.LogEvidenceOf(0)))
            {
                throw query.Impossible();
            }

            foreach (Clique clique in tree.Cliques.Where(clique => wanted.Contains(clique.Node)))
            {
                marginals[clique.Node] = new LevelBelief([.. propagator.MarginalOf(clique)]);
            }

            EmptyCombinations.ReadShares(network, propagator, (_, node, share) => emptyShares[node] = share);
        }

        return marginals;
    }
}
