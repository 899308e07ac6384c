using FastBns.Counting;
using FastBns.Graphs;
using FastBns.Independence;

namespace FastBns.Skeleton;

internal sealed record Separator(int[] Given, TestResult Result);

/// <summary>One worker's questions about the conditioning sets of a pair, after the search.</summary>
internal sealed class Separators(SkeletonHistory history, Walker walker, int worker, CancellationToken cancellation)
{
    private readonly ITester tester = walker.TesterOf(worker);
    private readonly SeparatorCheck? check = walker.CheckOf(worker);
    private readonly SetRules? rules = walker.Context.Options.Rules;
    private readonly Dictionary<int, int[][]> finallyOffered = [];
    private readonly EdgeSets sets = new();
    private readonly Dictionary<int, Combinations> combinationsBySize = [];

    public long TestCount { get; private set; }

    private int[][] Conditionable => field ??= walker.Context.Options.Conditionable(history.Neighbours);

    /// <summary>The first set, in order of names, that separates the pair at the depth where it fell.</summary>
    public Separator Canonical(Pair pair)
    {
        int depth = history.DepthOf(pair);
        tester.SelectPair(pair.Low, pair.High);
        if (depth == 0)
        {
            return new Separator([], Measure([]));
        }

        long? rank = history.RankOf(pair);
        ISingleConditionBounds? bounds = depth == 1 ? walker.BoundsOf(worker) : null;
        bounds?.SelectPair(pair.Low, pair.High);
        for (bool more = Start(history.OfferedAt(depth), pair, depth, rank ?? 0); more; more = sets.MoveNext())
        {
            if (rank is not null)
            {
                return new Separator([.. sets.Current], Measure(sets.Current));
            }

            if (bounds?.IsSettled(sets.Current[0]) != true && !sets.IsRepeat && Separates(pair, sets.Current))
            {
                return new Separator([.. sets.Current], MeasureSeparating(sets.Current));
            }
        }

        throw new InvalidOperationException($"Variables {pair.Low} and {pair.High} fell at depth {depth}, but no set separates them.");
    }

    /// <summary>
    /// Whether no real test separates a pair at the depth where it fell. The look spends <paramref name="budget"/> tests at most,
    /// and gives the benefit of the doubt to the warning.
    /// </summary>
    public bool FellUntested(Pair pair, ref int budget)
    {
        int depth = history.DepthOf(pair);
        tester.SelectPair(pair.Low, pair.High);
        for (bool more = depth > 0 && Start(history.OfferedAt(depth), pair, depth, 0); more && budget-- > 0; more = sets.MoveNext())
        {
            if (Decide(pair, sets.Current) == Verdict.Independent)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The first subset of the final neighbours that separates the pair, if any does.</summary>
    public Separator? Smallest(Pair pair, int maxSize)
    {
        Separator? found = null;
        VisitSubsets(pair, maxSize, given => (found = Separates(pair, given) ? new([.. given], MeasureSeparating(given)) : null) is null);
        return found;
    }

    /// <summary>The first subset of the final neighbours with the highest p-value. Where those underflow, the lowest statistic.</summary>
    public Separator Weakest(Pair pair, int maxSize)
    {
        Separator? weakest = null;
        VisitSubsets(pair, maxSize, given =>
        {
            if (TryMeasure(pair, given) is not { } result)
            {
                return true;
            }

            if (
                weakest?.Result is not { } best
                || TestResult.Comparable(result.PValue) > TestResult.Comparable(best.PValue)
                || (best.PValue == 0 && Math.Abs(result.Statistic) < Math.Abs(best.Statistic))
            )
            {
                weakest = new Separator([.. given], result);
            }

            return TestResult.Comparable(result.PValue) < 1;
        });
        return weakest!;
    }

    public bool Separates(Pair pair, ReadOnlySpan<int> given) => Decide(pair, given) != Verdict.Dependent;

    /// <summary>The test of the set that <see cref="Separates"/> has just passed. Its p-value can cost more than its verdict did.</summary>
    public TestResult MeasureSeparating(ReadOnlySpan<int> given) => tester.MeasureDecided(given);

    public bool AreNeverSeenTogether(Pair pair) => rules?.AreNeverSeenTogether(pair) == true;

    /// <summary>Visits each distinct subset of the final neighbours of either end, smallest first, until told to stop.</summary>
    public void VisitSubsets(Pair pair, int maxSize, Func<ReadOnlySpan<int>, bool> keepGoing)
    {
        maxSize = LargestVisited(pair, maxSize);
        tester.SelectPair(pair.Low, pair.High);
        tester.ExpectSubsets(history.Neighbours[pair.Low], history.Neighbours[pair.High], maxSize);
        try
        {
            bool goesOn = true;
            for (int size = 0; goesOn && size <= maxSize && Start(FinallyOffered(size), pair, size, 0); size++)
            {
                do
                {
                    cancellation.ThrowIfCancellationRequested();
                    goesOn = sets.IsRepeat || keepGoing(sets.Current);
                } while (goesOn && sets.MoveNext());
            }
        }
        finally
        {
            tester.ForgetSubsets();
        }
    }

    private int LargestVisited(Pair pair, int maxSize) =>
        check is not null && history.DepthOf(pair) is >= 0 and int depth && !walker.Context.Options.Forbidden.Contains(pair)
            ? Math.Min(maxSize, WorkBound.LargestVote(depth))
            : maxSize;

    private int[][] FinallyOffered(int size)
    {
        if (check is null)
        {
            return Conditionable;
        }

        if (!finallyOffered.TryGetValue(size, out int[][]? offered))
        {
            finallyOffered[size] = offered = WorkBound.Apply(Conditionable, size, check.Tester);
        }

        return offered;
    }

    /// <summary>Null for a test that does not count.</summary>
    private TestResult? TryMeasure(Pair pair, ReadOnlySpan<int> given)
    {
        if (rules?.Admits(pair.Low, pair.High, given) == false)
        {
            return null;
        }

        TestResult result = Measure(given);
        return result.Verdict == Verdict.Dependent || check?.Upholds(pair.Low, pair.High, given, result.Verdict) != false ? result : null;
    }

    private bool Start(int[][] neighbours, Pair pair, int size, long rank)
    {
        if (!combinationsBySize.TryGetValue(size, out Combinations? combinations))
        {
            combinationsBySize[size] = combinations = new Combinations(Frontier.MaxDegree(history.FrozenAt(1)), size);
        }

        return sets.Start(neighbours, combinations, pair.Low, pair.High, size, rank);
    }

    /// <summary>A set that may not separate the pair counts as leaving it dependent.</summary>
    private Verdict Decide(Pair pair, ReadOnlySpan<int> given)
    {
        cancellation.ThrowIfCancellationRequested();
        if (rules?.Admits(pair.Low, pair.High, given) == false)
        {
            return Verdict.Dependent;
        }

        TestCount++;
        Verdict verdict = tester.Decide(given);
        return verdict == Verdict.Dependent || check?.Upholds(pair.Low, pair.High, given, verdict) == false ? Verdict.Dependent : verdict;
    }

    private TestResult Measure(ReadOnlySpan<int> given)
    {
        cancellation.ThrowIfCancellationRequested();
        TestCount++;
        return tester.Measure(given);
    }
}
