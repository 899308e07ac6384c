using FastBns.Networks;

namespace FastBns.Inference;

/// <summary>Answers one query.</summary>
internal static class Posterior
{
    /// <summary>Exactly, unless <paramref name="sampling"/> is given.</summary>
    public static BnProbability[] Of(Query query, (int Count, long Seed)? sampling, InferenceOptions options)
    {
        query.Numbers.Report(options.Warn);
        Dictionary<int, double> emptyShares = [];
        BnProbability[] answer = sampling is (int count, long seed)
            ? new WeightedSampler(query).Estimate(count, seed, emptyShares, options)
            : Exact(query, emptyShares, options);
        Caveats.Give(query, emptyShares, options.Warn);
        return answer;
    }

    private static BnProbability[] Exact(Query query, Dictionary<int, double> emptyShares, InferenceOptions options)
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
        Dictionary<int, double[]> marginals = [];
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
                marginals[clique.Node] = propagator.MarginalOf(clique).ToArray();
            }

            EmptyCombinations.ReadShares(network, propagator, (_, node, share) => emptyShares[node] = share);
        }

        return query.Answer((node, level) => marginals[node][level]);
    }
}
