namespace FastBns.Tests.Reference;

/// <summary>Which sets count, straight from docs/algorithm.md: tiers, gaps, and under -Robust the check of power and the bound.</summary>
internal sealed class PlainRules(PlainTest test, PcSettings settings, string[] names)
{
    public int MaxDepth => Math.Min(settings.MaxDepth ?? names.Length, settings.Robust ? 10 : names.Length);

    public int? TierOf(int node) =>
        settings.Tier.Index().Where(tier => tier.Item.Contains(names[node])).Select(tier => (int?)tier.Index).FirstOrDefault();

    public int[] Offered(int node, int[] neighbours, int size) =>
        !settings.Robust || size < 2
            ? neighbours
            :
            [
                .. neighbours
                    .OrderByDescending(other => Math.Max(0, test.Gain(node, other, [], 1)))
                    .Take(
                        size switch
                        {
                            2 => 45,
                            3 => 19,
                            4 => 13,
                            _ => 10,
                        }
                    )
                    .Order(),
            ];

    public bool Admits(int x, int y, int[] given) =>
        !given.Any(z => TierOf(z) > TierOf(x) && TierOf(z) > TierOf(y))
        && test.CompleteRows([x, y, .. given]).Length >= 0.25 * test.CompleteRows([x, y]).Length;

    public bool IsDependent(int x, int y, int[] given) => test.Run(x, y, given).P <= settings.Alpha;

    public bool Separates(int x, int y, int[] given) =>
        Admits(x, y, given)
        && !IsDependent(x, y, given)
        && (
            !settings.Robust
            || (!test.IsUntestable(x, y, given) && test.Run(x, y, []).P > 0.01 / names.Length)
            || given.All(z => Carries(x, z, y, [.. given.Except([z])]) && Carries(y, z, x, [.. given.Except([z])]))
        );

    private bool Carries(int end, int z, int otherEnd, int[] rest) =>
        IsDependent(end, z, rest) && (test.Gain(end, z, rest, 2), -z).CompareTo((test.Gain(end, otherEnd, rest, 2), -otherEnd)) > 0;
}
