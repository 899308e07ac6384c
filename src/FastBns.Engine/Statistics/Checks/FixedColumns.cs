using FastBns.Data;
using FastBns.Graphs;

namespace FastBns.Checks;

/// <summary>A column whose values follow from those of others.</summary>
/// <param name="Name">The column.</param>
/// <param name="By">The others.</param>
/// <param name="IsCopy">Whether there is one other, which it fixes in turn.</param>
internal sealed record FixedColumn(string Name, List<string> By, bool IsCopy);

/// <summary>
/// Chooses the sets of columns in which to look for one that the others fix, since to try all would cost more than learning.
/// Runs on several threads may share it.
/// </summary>
internal sealed class FixedColumns
{
    // Up to this many numeric columns are tried all at once, and more only beside their neighbours in the graph.
    private const int MostAtOnce = 48;

    private const int MostFixingCategories = 4,
        FewestLevelsOfTotal = 7;

    private readonly BnVariable[] variables;
    private readonly List<FixedColumn> amongAll = [];

    // Null if the numeric columns need no second look.
    private readonly LinearRelations? relations;

    // For each category, the sets that were tried and whether they fix it.
    private readonly List<TriedSet>?[] tried;

    public FixedColumns(BnDataset dataset, List<WildColumn> wild)
    {
        variables = dataset.VariablesByName();
        tried = new List<TriedSet>[variables.Length];

        if (Array.Exists(variables, MayBeTotal))
        {
            LinearRelations linear = new(dataset, wild);
            List<BnVariable> numeric = linear.NumericAmong(dataset.Variables);
            relations = numeric.Count <= MostAtOnce && linear.TryAdd(numeric, amongAll) ? null : linear;
        }
    }

    /// <summary>In ordinal order of their names, with each relation given once.</summary>
    public List<FixedColumn> Beside(Pdag graph)
    {
        lock (tried)
        {
            List<FixedColumn> found = [.. amongAll];
            for (int node = 0; relations is not null && node < variables.Length; node++)
            {
                if (MayBeTotal(variables[node]) && graph.NeighboursOf(node) is { Length: > 0 and < MostAtOnce } neighbours)
                {
                    relations.TryAdd(relations.NumericAmong(Pick([.. neighbours, node])), found);
                }
            }

            found = [.. found.DistinctBy(column => column.Name)];
            HashSet<string> named = [.. found.Select(column => column.Name)];
            for (int node = variables.Length - 1; node >= 0; node--)
            {
                if (!named.Contains(variables[node].Name) && FindCategory(graph, node, named) is { } column)
                {
                    named.Add(column.Name);
                    found.Add(column);
                }
            }

            found.Sort(static (a, b) => string.CompareOrdinal(a.Name, b.Name));
            return found;
        }
    }

    /// <summary>A category of a few numbers is mostly codes, and is left to <see cref="FixedCategory"/>.</summary>
    private static bool MayBeTotal(BnVariable variable) =>
        variable.Measurements is not null
        || (variable.Levels.Count >= FewestLevelsOfTotal && Number.ParsePlain(variable.Levels[0]) is not null);

    /// <summary>Tries each neighbour alone, then the parents, then all the neighbours.</summary>
    private FixedColumn? FindCategory(Pdag graph, int node, HashSet<string> named)
    {
        BnVariable category = variables[node];
        if (category.Measurements is not null || !FixedCategory.VariesEnough(category))
        {
            return null;
        }

        int[] neighbours = graph.NeighboursOf(node);
        foreach (int neighbour in neighbours)
        {
            if (IsFixedBy(node, [neighbour], named))
            {
                BnVariable other = variables[neighbour];
                return new FixedColumn(category.Name, [other.Name], IsCopy: !other.IsBinned && other.Levels.Count == category.Levels.Count);
            }
        }

        ReadOnlySpan<int> others = graph.ParentsOf(node);
        if (!IsFixedBy(node, others, named))
        {
            others = IsFixedBy(node, neighbours, named) ? neighbours : [];
        }

        return others.IsEmpty
            ? null
            : new FixedColumn(category.Name, [.. Pick(others).Select(other => other.Name).Order(StringComparer.Ordinal)], IsCopy: false);
    }

    /// <summary>A column that is named as fixed already fixes no other, or copies would be named twice.</summary>
    private bool IsFixedBy(int node, ReadOnlySpan<int> others, HashSet<string> named)
    {
        if (others.Length is 0 or > MostFixingCategories)
        {
            return false;
        }

        foreach (int other in others)
        {
            if (named.Contains(variables[other].Name) || (others.Length > 1 && variables[other].Measurements is not null))
            {
                return false;
            }
        }

        List<TriedSet> known = tried[node] ??= [];
        foreach (TriedSet set in known)
        {
            if (others.SequenceEqual(set.Members))
            {
                return set.Fixes;
            }
        }

        known.Add(new TriedSet([.. others], FixedCategory.IsFixedBy(variables[node], Pick(others))));
        return known[^1].Fixes;
    }

    private BnVariable[] Pick(ReadOnlySpan<int> numbers)
    {
        BnVariable[] picked = new BnVariable[numbers.Length];
        for (int i = 0; i < picked.Length; i++)
        {
            picked[i] = variables[numbers[i]];
        }

        return picked;
    }

    private sealed record TriedSet(int[] Members, bool Fixes);
}
