using System.Numerics;
using System.Runtime.CompilerServices;
using FastBns.Scoring;

namespace FastBns.OrderSearch;

/// <summary>A node's parents, as bits over its candidates, with their score.</summary>
internal readonly record struct Family(ulong Parents, long Score);

/// <summary>
/// Chooses a node's parents among those of its candidates that come before it: add the best while the score rises, then drop any
/// that does not pay. Every step is remembered, so a changed order needs no counting until it leaves the known paths.
/// The choice depends on the candidates alone, never on what was asked before or by whom.
/// </summary>
internal sealed partial class ParentChooser(int node, int maxParents)
{
    public const int MaxCandidates = 64;

    // With so few candidates every subset is tried, which also finds parents that gain only together.
    private const int MostTriedInFull = 7;

    private const int BytesPerStep = 200,
        BytesPerBranch = 24;

    private readonly Dictionary<ulong, Step> steps = [];
    private readonly Dictionary<ulong, long> scores = [];
    private readonly Step?[] bestWithin = new Step[1 << MostTriedInFull];
    private Step? root;
    private long bytes;

    // Candidates that must be parents if they come before, and those of them that must come before.
    private ulong joined;
    private ulong required;

    // Pairs of candidates that gain only together, which no greedy path would reach.
    private ulong[] couples = [];

    /// <summary>It only ever grows, so a bit keeps its meaning.</summary>
    public List<int> Candidates { get; } = [];

    public long Bytes => bytes;

    public static ulong LowestOf(ulong bits) => bits & ~(bits - 1);

    public bool TryAdd(int candidate)
    {
        bool isNew = Candidates.Count < MaxCandidates && !Candidates.Contains(candidate);
        if (isNew)
        {
            Candidates.Add(candidate);
        }

        return isNew;
    }

    /// <summary>Adds a candidate that prior knowledge joins to the node, in this direction or in either.</summary>
    public void AddJoined(int candidate, bool mustBeParent)
    {
        joined |= 1UL << Candidates.Count;
        required |= mustBeParent ? 1UL << Candidates.Count : 0;
        Candidates.Add(candidate);
    }

    /// <summary>Adds two candidates that are also tried together.</summary>
    public void AddCouple(int first, int second)
    {
        TryAdd(first);
        TryAdd(second);
        if (Candidates.Contains(first) && Candidates.Contains(second))
        {
            couples = [.. couples, (1UL << Candidates.IndexOf(first)) | (1UL << Candidates.IndexOf(second))];
        }
    }

    public void Forget()
    {
        steps.Clear();
        scores.Clear();
        Array.Clear(bestWithin);
        root = null;
        bytes = 0;
    }

    public Span<int> MembersOf(ulong bits, Span<int> buffer)
    {
        int count = 0;
        for (; bits != 0; bits &= bits - 1)
        {
            buffer[count++] = Candidates[BitOperations.TrailingZeroCount(bits)];
        }

        return buffer[..count];
    }

    /// <summary>Whether every required parent comes before, and no more joined candidates than the node may have parents.</summary>
    public bool Allows(ulong before) => joined == 0 || ((required & ~before) == 0 && BitOperations.PopCount(joined & before) <= maxParents);

    /// <summary>The parents, with the score by which graphs are compared.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Family Choose(ulong before, Objective objective)
    {
        Step best = Candidates.Count <= MostTriedInFull ? BestWithin(before, objective) : BestPath(before, objective);
        return objective.WeighsShape ? WithSpreaders(best, before, objective) : best.Family;
    }

    /// <summary>The parents at the end of the greedy path.</summary>
    public ulong ChooseGreedily(ulong before, Objective objective) => Follow(0, before, objective, out _).Family.Parents;

    /// <summary>The score that parents are chosen by.</summary>
    public long ScoreOf(ulong parents, Objective objective)
    {
        lock (steps)
        {
            if (steps.TryGetValue(parents, out Step? step))
            {
                return step.Family.Score;
            }

            if (scores.TryGetValue(parents, out long known))
            {
                return known;
            }
        }

        long score = objective.Score(node, MembersOf(parents, stackalloc int[MaxCandidates]));
        lock (steps)
        {
            Interlocked.Add(ref bytes, BytesPerBranch);
            return scores[parents] = score;
        }
    }

    private static Step Better(Step usual, Step other) => other.Family.Score > usual.Family.Score + Points.Tie ? other : usual;

    /// <summary>
    /// The best single parent often only stands in for two others, so the path without it is tried too. A score of shapes gains nothing
    /// by that, and its steps cost far more.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Step BestPath(ulong before, Objective objective)
    {
        Step best = Follow(0, before, objective, out ulong first);
        best = first == 0 || objective.WeighsShape ? best : Better(best, Follow(0, before & ~first, objective, out _));
        foreach (ulong couple in couples)
        {
            if ((couple & ~before) == 0 && BitOperations.PopCount(couple | (joined & before)) <= maxParents)
            {
                best = Better(best, Follow(couple, before, objective, out _));
            }
        }

        return best;
    }

    /// <summary>The end of the greedy path from some parents, and its first step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Step Follow(ulong start, ulong before, Objective objective, out ulong first)
    {
        first = 0;
        start |= joined & before;
        Step step = start == 0 ? root ??= StepAt(0, null, objective) : StepAt(start, null, objective);
        while (true)
        {
            Branches? branches = step.Branches;
            if (branches is null || (before & ~branches.Scored) != 0)
            {
                branches = Expand(step, before, objective);
            }

            if ((branches.Gainers & before) == 0)
            {
                return step.Pruned ??= Prune(step, objective);
            }

            Branch[] all = branches.BestFirst;
            int best = 0;
            while ((all[best].Bit & before) == 0)
            {
                best++;
            }

            first = first == 0 ? all[best].Bit : first;

            // A step's score must not depend on the path that led to it.
            long? score = objective.ExtendsExactly ? all[best].Score : null;
            step = all[best].Next ??= StepAt(step.Family.Parents | all[best].Bit, score, objective);
        }
    }

    private Step BestWithin(ulong before, Objective objective)
    {
        if (bestWithin[before] is { } known)
        {
            return known;
        }

        bool isAllowed =
            (before & ~joined) == 0
            || (
                BitOperations.PopCount(before) <= maxParents
                && !objective.IsTooThin(node, MembersOf(before, stackalloc int[MostTriedInFull]))
            );
        Step best = new(new Family(before, isAllowed ? ScoreOf(before, objective) : long.MinValue));
        for (ulong left = before & ~joined; left != 0; left &= left - 1)
        {
            best = Better(BestWithin(before & ~LowestOf(left), objective), best);
        }

        return bestWithin[before] = best;
    }

    private Step StepAt(ulong parents, long? score, Objective objective)
    {
        long known = score ?? ScoreOf(parents, objective);
        lock (steps)
        {
            if (!steps.TryGetValue(parents, out Step? step))
            {
                steps[parents] = step = new Step(new Family(parents, known));
                Interlocked.Add(ref bytes, BytesPerStep);
            }

            return step;
        }
    }

    /// <summary>Scores the wanted candidates that have not been tried at this step. Workers may race here, to the same choices.</summary>
    private Branches Expand(Step step, ulong wanted, Objective objective)
    {
        Branches old = step.Branches ?? Branches.None;
        (ulong parents, long score) = step.Family;
        ulong fresh = BitOperations.PopCount(parents) >= maxParents ? 0 : wanted & ~old.Scored & ~parents & ~joined;
        Span<int> candidates = MembersOf(fresh, stackalloc int[MaxCandidates]);
        Span<long> extended = stackalloc long[candidates.Length];
        Span<int> members = stackalloc int[MaxCandidates];
        if (fresh != 0)
        {
            objective.ScoreEach(node, MembersOf(parents, members), candidates, extended, score);
        }

        List<Branch> gainers = [.. old.BestFirst];
        ulong bits = old.Gainers;
        for (int i = 0; fresh != 0; fresh &= fresh - 1, i++)
        {
            ulong bit = LowestOf(fresh);
            if (extended[i] > score + Points.Tie && !objective.IsTooThin(node, MembersOf(parents | bit, members)))
            {
                gainers.Add(new Branch(bit, extended[i]));
                bits |= bit;
            }
        }

        gainers.Sort(static (a, b) => a.Score != b.Score ? b.Score.CompareTo(a.Score) : a.Bit.CompareTo(b.Bit));
        Interlocked.Add(ref bytes, BytesPerBranch * (gainers.Count - old.BestFirst.Length));
        return step.Branches = new Branches([.. gainers], bits, old.Scored | wanted);
    }

    private Step Prune(Step step, Objective objective)
    {
        Family best = step.Family;
        Span<int> members = MembersOf(best.Parents, stackalloc int[MaxCandidates]);
        Span<long> without = stackalloc long[members.Length];
        bool areKnown = objective.TryScoreWithoutEach(node, members, without);
        ulong left = step.Family.Parents;
        for (int i = 0; left != 0; left &= left - 1, i++)
        {
            if ((LowestOf(left) & joined) == 0)
            {
                ulong fewer = step.Family.Parents & ~LowestOf(left);
                long score = areKnown ? without[i] : ScoreOf(fewer, objective);
                best = score > best.Score ? new Family(fewer, score) : best;
            }
        }

        if (best == step.Family)
        {
            return step;
        }

        Step smaller = StepAt(best.Parents, areKnown ? null : best.Score, objective);
        return smaller.Pruned ??= Prune(smaller, objective);
    }

    private sealed class Step(Family family)
    {
        public const long Unscored = long.MinValue;

        public Family Family { get; } = family;

        public long FullScore { get; set; } = Unscored;

        public Branches? Branches { get; set; }

        public Step? Pruned { get; set; }
    }

    /// <summary>The additions that gain, among the candidates scored so far.</summary>
    private sealed record Branches(Branch[] BestFirst, ulong Gainers, ulong Scored)
    {
        public static readonly Branches None = new([], 0, 0);
    }

    private record struct Branch(ulong Bit, long Score, Step? Next = null);
}
