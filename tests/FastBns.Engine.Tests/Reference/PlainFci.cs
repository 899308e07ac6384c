namespace FastBns.Tests.Reference;

/// <summary>FCI as its papers give it, on a matrix of marks, by trying every subset and every path.</summary>
internal sealed class PlainFci
{
    private readonly int[] nodes;

    // The mark at the second node: o, > or -, and zero without an edge.
    private readonly char[,] mark;
    private readonly Func<int, int, int[], bool> areIndependent;
    private readonly Dictionary<(int, int), int[]> separators = [];

    public PlainFci(int count, Func<int, int, int[], bool> areIndependent)
    {
        this.areIndependent = areIndependent;
        nodes = [.. Enumerable.Range(0, count)];
        mark = new char[count, count];
        Pairs.ToList().ForEach(pair => mark[pair.A, pair.B] = 'o');
        for (var size = 0; size < count; size++)
        {
            Remove(Array.ConvertAll(nodes, Neighbours), size);
        }

        MarkColliders();
        var before = separators.Count;
        var possible = Array.ConvertAll(nodes, PossibleDSep);
        for (var size = 0; size < count; size++)
        {
            Remove(possible, size);
        }

        RemovedByPossibleDSep = (separators.Count - before) / 2;
        MarkColliders();
    }

    public int RemovedByPossibleDSep { get; }

    public HashSet<int> RulesUsed { get; } = [];

    /// <summary>Each edge from its lower number, with the marks at that end and at the other.</summary>
    public IEnumerable<(int A, int B, char AtA, char AtB)> Edges =>
        Pairs.Where(pair => pair.A < pair.B && Adjacent(pair.A, pair.B)).Select(p => (p.A, p.B, mark[p.B, p.A], mark[p.A, p.B]));

    private IEnumerable<(int A, int B)> Pairs => nodes.SelectMany(a => nodes.Where(b => b != a).Select(b => (a, b)));

    public PlainFci WithRules()
    {
        while (Pairs.Any(pair => Adjacent(pair.A, pair.B) && (ApplyToArrowheads(pair.A, pair.B) || ApplyToTail(pair.A, pair.B)))) { }

        return this;
    }

    private static IEnumerable<int[]> Subsets(int[] items, int size) =>
        size == 0 ? [[]] : items.SelectMany((item, i) => Subsets(items[(i + 1)..], size - 1).Select(rest => (int[])[item, .. rest]));

    private bool Adjacent(int a, int b) => mark[a, b] != 0;

    private bool Apart(int a, int b) => a != b && !Adjacent(a, b);

    private bool Into(int a, int b) => mark[a, b] == '>';

    private bool Parent(int a, int b) => Into(a, b) && mark[b, a] == '-';

    private int[] Neighbours(int a) => Array.FindAll(nodes, b => Adjacent(a, b));

    private void Remove(int[][] offered, int size)
    {
        foreach (var (a, b) in Pairs.Where(pair => pair.A < pair.B && Adjacent(pair.A, pair.B)))
        {
            var sets = Subsets([.. offered[a].Except([b])], size).Concat(Subsets([.. offered[b].Except([a])], size));
            if (sets.FirstOrDefault(set => areIndependent(a, b, set)) is { } separator)
            {
                mark[a, b] = mark[b, a] = '\0';
                separators[(a, b)] = separators[(b, a)] = separator;
            }
        }
    }

    private void MarkColliders()
    {
        foreach (var (a, b) in Pairs.Where(pair => Adjacent(pair.A, pair.B)))
        {
            mark[a, b] = Neighbours(b).Any(c => Apart(a, c) && !separators[(a, c)].Contains(b)) ? '>' : 'o';
        }
    }

    /// <summary>Every path that begins with the given one, and whose further triples pass.</summary>
    private IEnumerable<int[]> Paths(int[] path, Func<int, int, int, bool> passes) =>
        Neighbours(path[^1])
            .Where(next => !path.Contains(next) && passes(path[^2], path[^1], next))
            .SelectMany(next => Paths([.. path, next], passes))
            .Prepend(path);

    private int[] PossibleDSep(int x) =>
        [
            .. Neighbours(x)
                .SelectMany(first => Paths([x, first], (a, b, c) => (Into(a, b) && Into(c, b)) || Adjacent(a, c)))
                .Select(path => path[^1])
                .Distinct()
                .Order(),
        ];

    private bool Set(int rule, params (int From, int To, char Mark)[] marks)
    {
        RulesUsed.Add(rule);
        Array.ForEach(marks, each => mark[each.From, each.To] = each.Mark);
        return true;
    }

    /// <summary>The rules for a circle at b, on its edge with c.</summary>
    private bool ApplyToArrowheads(int b, int c)
    {
        if (mark[c, b] != 'o')
        {
            return false;
        }

        if (nodes.Any(a => Into(a, b) && Apart(a, c)))
        {
            return Set(1, (c, b, '-'), (b, c, '>'));
        }

        if (nodes.Any(a => Into(c, a) && Into(a, b) && (Parent(c, a) || Parent(a, b))))
        {
            return Set(2, (c, b, '>'));
        }

        if (Pairs.Any(p => Apart(p.A, p.B) && Into(p.A, b) && Into(p.B, b) && mark[p.A, c] == 'o' && mark[p.B, c] == 'o'))
        {
            return Set(3, (c, b, '>'));
        }

        var path = Neighbours(b)
            .Where(a => a != c)
            .SelectMany(a => Paths([b, a], (later, middle, earlier) => Into(later, middle) && Into(earlier, middle) && Parent(middle, c)))
            .FirstOrDefault(back => back.Length > 2 && Apart(back[^1], c));
        return path is not null
            && (
                separators[(path[^1], c)].Contains(b)
                    ? Set(4, (c, b, '-'), (b, c, '>'))
                    : Set(4, (c, b, '>'), (b, c, '>'), (path[1], b, '>'))
            );
    }

    private bool ApplyToTail(int a, int c)
    {
        if (mark[c, a] != 'o' || !Into(a, c))
        {
            return false;
        }

        int[][] uncovered =
        [
            .. Neighbours(a)
                .Where(first => !Into(first, a))
                .SelectMany(first => Paths([a, first], (before, middle, next) => Apart(before, next) && !Into(next, middle))),
        ];
        var toParents = Array.FindAll(uncovered, path => Parent(path[^1], c));
        return nodes.Any(b => Parent(a, b) && Parent(b, c)) ? Set(8, (c, a, '-'))
            : uncovered.Any(path => path[^1] == c && Apart(path[1], c)) ? Set(9, (c, a, '-'))
            : toParents.Any(one => toParents.Any(other => one[^1] != other[^1] && Apart(one[1], other[1]))) && Set(10, (c, a, '-'));
    }
}
