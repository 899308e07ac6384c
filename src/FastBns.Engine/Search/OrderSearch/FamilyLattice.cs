using System.Runtime.CompilerServices;
using FastBns.Graphs;
using FastBns.Scoring;

namespace FastBns.OrderSearch;

/// <summary>A node with one set of parents. What it knows of its neighbours in the lattice is found when first needed.</summary>
internal sealed class ScoredFamily(int[] parents, long score)
{
    /// <summary>Ascending.</summary>
    public int[] Parents { get; } = parents;

    public long Score { get; } = score;

    /// <summary>The variables that would raise the score as one more parent, ascending, and by how much.</summary>
    public int[]? Gainers { get; set; }

    public float[] Gains { get; set; } = [];

    /// <summary>The best family with one parent less, or this one if that is better.</summary>
    public ScoredFamily? Pruned { get; set; }
}

/// <summary>What all the lattices of a search have cost.</summary>
internal sealed class LatticeTally
{
    /// <summary>The sizes of the families that were passed through: a measure of time that no clock or cache can change.</summary>
    public long Work { get; set; }

    public long Bytes { get; set; }
}

/// <summary>
/// The sets of parents that one node has had, with their scores. Any variable may be a parent, and a choice starts from the last one
/// (Wienöbst, Henckel and Weichwald, 2025). All that is remembered follows from the set alone, so forgetting changes no choice.
/// </summary>
internal sealed class FamilyLattice
{
    private const int BytesPerFamily = 200;

    private readonly int node;
    private readonly int maxParents;
    private readonly Objective objective;
    private readonly Dictionary<int[], ScoredFamily> families = new(new SetComparer());
    private readonly Dictionary<int[], ScoredFamily>.AlternateLookup<ReadOnlySpan<int>> byMembers;
    private readonly LatticeTally tally;
    private readonly int[] allowed;

    // Variables that must be parents if they come before, and those of them that must come before.
    private readonly int[] joined;
    private readonly int[] required;

    public FamilyLattice(int node, SearchLimits limits, PriorKnowledge knowledge, Objective objective, LatticeTally tally)
    {
        this.tally = tally;
        this.node = node;
        this.objective = objective;
        maxParents = limits.MaxParents;
        byMembers = families.GetAlternateLookup<ReadOnlySpan<int>>();
        allowed = [.. Enumerable.Range(0, limits.NodeCount).Where(other => other != node && knowledge.AllowsArrow(other, node))];
        joined = Array.FindAll(allowed, other => knowledge.RequiredEdges.Contains(Pair.Of(other, node)));
        required = Array.FindAll(joined, other => !knowledge.AllowsArrow(node, other));
    }

    public void Forget() => families.Clear();

    /// <param name="parents">Ascending.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ScoredFamily Of(ReadOnlySpan<int> parents)
    {
        if (!byMembers.TryGetValue(parents, out ScoredFamily? family))
        {
            family = new ScoredFamily([.. parents], objective.Score(node, parents));
            families.Add(family.Parents, family);
            tally.Bytes += BytesPerFamily + (sizeof(int) * parents.Length);
        }

        return family;
    }

    /// <summary>What <see cref="Rechoose"/> gives for a chosen family once one variable has passed the node. Most change nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ScoredFamily? After(ScoredFamily family, int other, int[] places)
    {
        bool matters =
            places[other] < places[node] ? GainersOf(family).Contains(other) || joined.Contains(other) : family.Parents.Contains(other);
        return matters ? Rechoose(family, places) : family;
    }

    /// <summary>
    /// Drops the parents that no longer come before the node, and then adds and drops the best while the score rises. Null if a required
    /// parent comes later, or the node would need more parents than it may have.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ScoredFamily? Rechoose(ScoredFamily family, int[] places)
    {
        Span<int> kept = stackalloc int[family.Parents.Length + joined.Length];
        int count = 0;
        foreach (int parent in family.Parents)
        {
            kept[count] = parent;
            count += places[parent] < places[node] ? 1 : 0;
        }

        foreach (int other in joined)
        {
            if (places[other] > places[node] && required.Contains(other))
            {
                return null;
            }

            if (places[other] < places[node] && !kept[..count].Contains(other))
            {
                kept[count++] = other;
                kept[..count].Sort();
            }
        }

        if (count > maxParents)
        {
            return null;
        }

        family = kept[..count].SequenceEqual(family.Parents) ? family : Of(kept[..count]);
        while (true)
        {
            ScoredFamily grown = Grow(family, places);
            family = grown;
            while ((family.Pruned ??= Prune(family)) != family)
            {
                family = family.Pruned;
                tally.Work += family.Parents.Length;
            }

            if (family == grown)
            {
                return family;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ScoredFamily Grow(ScoredFamily family, int[] places)
    {
        while (true)
        {
            tally.Work += family.Parents.Length + 1;
            int[] gainers = GainersOf(family);
            float[] gains = family.Gains;
            float most = 0;
            int best = -1;
            for (int i = 0, place = places[node]; i < gainers.Length; i++)
            {
                if (gains[i] > most && places[gainers[i]] < place)
                {
                    most = gains[i];
                    best = gainers[i];
                }
            }

            // A gain is foreseen only to rounding, so the family's own score has the last word.
            if (best < 0 || With(family.Parents, best) is not { } larger || larger.Score <= family.Score)
            {
                return family;
            }

            family = larger;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ScoredFamily With(ReadOnlySpan<int> parents, int added)
    {
        int place = ~parents.BinarySearch(added);
        Span<int> more = stackalloc int[parents.Length + 1];
        parents[..place].CopyTo(more);
        more[place] = added;
        parents[place..].CopyTo(more[(place + 1)..]);
        return Of(more);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ScoredFamily Without(ReadOnlySpan<int> parents, int place)
    {
        Span<int> fewer = stackalloc int[parents.Length - 1];
        parents[..place].CopyTo(fewer);
        parents[(place + 1)..].CopyTo(fewer[place..]);
        return Of(fewer);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int[] GainersOf(ScoredFamily family) => family.Gainers ?? FindGainers(family);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    private int[] FindGainers(ScoredFamily family)
    {
        if (family.Parents.Length >= maxParents)
        {
            return family.Gainers = [];
        }

        Span<long> scores = stackalloc long[allowed.Length];
        Span<int> gainers = stackalloc int[allowed.Length];
        Span<float> gains = stackalloc float[allowed.Length];
        long floor = family.Score + Points.Tie;
        int count = 0;
        objective.ScoreEach(node, family.Parents, allowed, scores, floor);
        for (int i = 0; i < scores.Length; i++)
        {
            if (scores[i] > floor && !family.Parents.Contains(allowed[i]))
            {
                gainers[count] = allowed[i];
                gains[count++] = scores[i] - family.Score;
            }
        }

        tally.Bytes += (sizeof(int) + sizeof(float)) * count;
        family.Gains = [.. gains[..count]];
        return family.Gainers = [.. gainers[..count]];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ScoredFamily Prune(ScoredFamily family)
    {
        int[] parents = family.Parents;
        Span<long> scores = stackalloc long[parents.Length];
        bool areKnown = objective.TryScoreWithoutEach(node, parents, scores);
        int best = -1;
        for (int i = 0; i < parents.Length; i++)
        {
            scores[i] = areKnown ? scores[i] : Without(parents, i).Score;
            best = scores[i] > (best < 0 ? family.Score : scores[best]) && !joined.Contains(parents[i]) ? i : best;
        }

        return best >= 0 && Without(parents, best) is { } smaller && smaller.Score > family.Score ? smaller : family;
    }

    private sealed class SetComparer : IEqualityComparer<int[]>, IAlternateEqualityComparer<ReadOnlySpan<int>, int[]>
    {
        public bool Equals(int[]? x, int[]? y) => x.AsSpan().SequenceEqual(y);

        public bool Equals(ReadOnlySpan<int> alternate, int[] other) => alternate.SequenceEqual(other);

        public int GetHashCode(int[] obj) => GetHashCode(obj.AsSpan());

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public int GetHashCode(ReadOnlySpan<int> alternate)
        {
            int hash = 0;
            foreach (int member in alternate)
            {
                hash = unchecked((hash * 16777619) + member + 1);
            }

            return hash;
        }

        public int[] Create(ReadOnlySpan<int> alternate) => [.. alternate];
    }
}
