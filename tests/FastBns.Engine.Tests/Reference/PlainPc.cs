namespace FastBns.Tests.Reference;

/// <summary>PC-stable and orientation straight from docs/algorithm.md, on matrices and lists.</summary>
internal sealed class PlainPc
{
    private readonly PcSettings settings;
    private readonly PlainTest test;
    private readonly PlainRules rules;
    private readonly int[] nodes;
    private readonly bool[,] adjacent;
    private readonly bool[,] arrow;
    private readonly HashSet<(int, int, int)> ambiguous = [];

    public PlainPc(BnDataset dataset, PcSettings settings)
    {
        (this.settings, test) = (settings, new PlainTest(dataset, settings));
        Names = [.. dataset.Names().Order(StringComparer.Ordinal)];
        rules = new PlainRules(test, settings, Names);
        nodes = [.. Enumerable.Range(0, Names.Length)];
        (adjacent, arrow) = (new bool[nodes.Length, nodes.Length], new bool[nodes.Length, nodes.Length]);
        FindSkeleton();
        OrientTiers();
        OrientColliders();
        ApplyMeek();
    }

    public string[] Names { get; }

    public Dictionary<(int X, int Y), int[]> SeparatingSets { get; } = [];

    public List<string> Conflicts { get; } = [];

    /// <summary>The tests that the paper's scheme runs with groups of one.</summary>
    public long TestCount { get; private set; }

    public IEnumerable<string> Ambiguous =>
        ambiguous
            .Where(triple => triple.Item1 < triple.Item3)
            .Order()
            .Select(triple => $"{Names[triple.Item1]} -- {Names[triple.Item2]} -- {Names[triple.Item3]}");

    public string EdgeText =>
        string.Join(
            ", ",
            from a in nodes
            from b in nodes
            where arrow[a, b] || (a < b && Undirected(a, b))
            select $"{Names[a]} {(arrow[a, b] ? "->" : "--")} {Names[b]}"
        );

    public static IEnumerable<int[]> Subsets(int[] items, int size) =>
        size == 0
            ?
            [
                [],
            ]
            : items.SelectMany((first, i) => Subsets(items[(i + 1)..], size - 1).Select(rest => (int[])[first, .. rest]));

    private IEnumerable<(int X, int Y)> Pairs() => nodes.SelectMany(x => nodes.Where(y => y > x).Select(y => (x, y)));

    private int[] Neighbours(int node) => [.. nodes.Where(other => adjacent[node, other])];

    private bool Undirected(int a, int b) => adjacent[a, b] && !arrow[a, b] && !arrow[b, a];

    private bool Reaches(int from, int to) => from == to || nodes.Any(next => arrow[from, next] && Reaches(next, to));

    private double P(int x, int y, int[] given) => test.Run(x, y, given).P;

    // Seven digits, so that p-values that are equal on paper tie.
    private double Rounded(int x, int y, int[] given) => Independence.TestResult.Comparable(P(x, y, given));

    private void FindSkeleton()
    {
        foreach (var (x, y) in Pairs())
        {
            adjacent[x, y] = adjacent[y, x] = true;
        }

        for (var depth = 0; depth <= rules.MaxDepth; depth++)
        {
            var frozen = nodes.Select(node => rules.Offered(node, Neighbours(node), depth)).ToArray();
            foreach (var (x, y) in Pairs().Where(pair => adjacent[pair.X, pair.Y]))
            {
                foreach (
                    var given in Subsets([.. frozen[x].Except([y])], depth)
                        .Concat(depth == 0 ? [] : Subsets([.. frozen[y].Except([x])], depth))
                )
                {
                    TestCount += rules.Admits(x, y, given) ? 1 : 0;
                    if (rules.Separates(x, y, given))
                    {
                        adjacent[x, y] = adjacent[y, x] = false;
                        SeparatingSets[(x, y)] = given;
                        break;
                    }
                }
            }
        }
    }

    private void OrientTiers()
    {
        foreach (var (a, b) in nodes.SelectMany(a => Neighbours(a).Select(b => (a, b))))
        {
            arrow[a, b] = rules.TierOf(a) < rules.TierOf(b);
        }
    }

    private void OrientColliders()
    {
        List<(double P, int X, int Z, int Y)> colliders = [];
        foreach (var (x, y) in Pairs().Where(pair => !adjacent[pair.X, pair.Y]))
        {
            var subsets = nodes
                .Where(size => size <= rules.MaxDepth && (!settings.Robust || size <= SeparatingSets[(x, y)].Length + 1))
                .SelectMany(size => new[] { x, y }.SelectMany(end => Subsets(rules.Offered(end, Neighbours(end), size), size)))
                .Where(set => rules.Admits(x, y, set) && (rules.IsDependent(x, y, set) || rules.Separates(x, y, set)))
                .DistinctBy(set => string.Join(' ', set));
            foreach (var z in Neighbours(x).Intersect(Neighbours(y)))
            {
                int[][] votes = settings.Collider switch
                {
                    _ when test.CompleteRows([x, y]).Length == 0 => [],
                    ColliderRule.Sepset => [SeparatingSets[(x, y)]],
                    ColliderRule.MaxP => [subsets.MaxBy(set => Rounded(x, y, set))],
                    _ => [.. subsets.Where(set => P(x, y, set) > settings.Alpha)],
                };
                var containing = votes.Count(set => set.Contains(z));
                if (
                    votes.Length == 0
                    || (
                        settings.Collider == ColliderRule.Conservative
                            ? containing > 0 && containing < votes.Length
                            : 2 * containing == votes.Length
                    )
                )
                {
                    ambiguous.UnionWith([(x, z, y), (y, z, x)]);
                }
                else if (2 * containing < votes.Length)
                {
                    colliders.Add((votes.Where(set => !set.Contains(z)).Max(set => Rounded(x, y, set)), x, z, y));
                }
            }
        }

        foreach (var (_, x, z, y) in colliders.OrderBy(collider => (-collider.P, collider.X, collider.Z, collider.Y)))
        {
            if (rules.TierOf(z) < rules.TierOf(x) || rules.TierOf(z) < rules.TierOf(y))
            {
                Conflicts.Add($"{Names[x]} -> {Names[z]} <- {Names[y]}: ContradictsKnowledge");
            }
            else if (Reaches(z, x) || Reaches(z, y))
            {
                Conflicts.Add($"{Names[x]} -> {Names[z]} <- {Names[y]}: {(arrow[z, x] || arrow[z, y] ? "ReversesArrow" : "ClosesCycle")}");
            }
            else
            {
                arrow[x, z] = arrow[y, z] = true;
            }
        }
    }

    private void ApplyMeek()
    {
        bool Open(int c, int a, int b) => c != b && !adjacent[c, b] && !ambiguous.Contains((c, a, b));
        bool Follows(int a, int b) =>
            nodes.Any(c =>
                (arrow[c, a] && Open(c, a, b))
                || (arrow[a, c] && arrow[c, b])
                || (
                    Undirected(a, c)
                    && nodes.Any(d =>
                        arrow[d, b]
                        && ((arrow[c, b] && Undirected(a, d) && Open(c, a, d)) || (arrow[c, d] && adjacent[a, d] && Open(c, a, b)))
                    )
                )
            );
        for (var changed = true; changed;)
        {
            changed = false;
            foreach (
                var (a, b) in nodes
                    .SelectMany(a => nodes.Select(b => (a, b)))
                    .Where(edge => Undirected(edge.a, edge.b) && Follows(edge.a, edge.b) && !Reaches(edge.b, edge.a))
            )
            {
                changed = arrow[a, b] = true;
            }
        }
    }
}
