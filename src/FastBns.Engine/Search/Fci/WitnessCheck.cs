using FastBns.Independence;

namespace FastBns.Fci;

/// <summary>
/// Whether a causes b or only shares a hidden cause with it is read from its witnesses: the nodes that point into a and are not joined to
/// b. The score leaves out any edge that is weak, and favours small tables, so tests confirm its account. The witnesses must be
/// independent of b given b's parents, and dependent once a changes sides.
/// </summary>
internal sealed class WitnessCheck(IReadOnlyList<MixedFamily> families, ITester tester, CancellationToken cancellation)
{
    private const double Alpha = 0.05;

    // The other account must fail more clearly than ours may.
    private const double AlphaOfRival = 0.01;

    private readonly ILookup<int, int> laterSpouses = families
        .SelectMany((family, node) => family.Spouses.Select(spouse => (Spouse: spouse, Node: node)))
        .ToLookup(pair => pair.Spouse, pair => pair.Node);

    /// <summary>Each parent or spouse that has witnesses and is not confirmed by them, with its node.</summary>
    public IEnumerable<(int From, int To)> Failures() =>
        families
            .SelectMany((family, node) => family.Parents.Concat(family.Spouses).Select(from => (From: from, To: node)))
            .Where(edge => Fails(edge.From, edge.To));

    private bool Fails(int from, int node)
    {
        int[] witnesses = [.. Into(from).Except([node, .. Into(node)]).Where(other => !Into(other).Contains(node)).Order()],
            parents = families[node].Parents,
            rival = parents.Contains(from) ? [.. parents.Except([from])] : [.. parents, from];
        return witnesses.Length > 0 && (PValueOf(witnesses, node, parents) < Alpha || PValueOf(witnesses, node, rival) > AlphaOfRival);
    }

    private IEnumerable<int> Into(int node) => families[node].Parents.Concat(families[node].Spouses).Concat(laterSpouses[node]);

    /// <summary>The tests are added up, since each witness alone may be too weak.</summary>
    private double PValueOf(int[] witnesses, int node, int[] given)
    {
        int[] sorted = [.. given.Order()];
        double statistic = 0,
            df = 0;
        foreach (int witness in witnesses)
        {
            cancellation.ThrowIfCancellationRequested();
            tester.SelectPair(witness, node);
            Association test = tester.Weigh(sorted);
            statistic += test.ChiSquared;
            df += test.Df;
        }

        return df > 0 ? TestResult.Comparable(CriticalValues.PValue(statistic, df)) : 1;
    }
}
