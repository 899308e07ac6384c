using FastBns.Independence;

namespace FastBns.Skeleton;

internal sealed record Separator(int[] Given, TestResult Result);

/// <summary>One worker's questions about the conditioning sets of a pair, after the search.</summary>
internal sealed class Separators(SkeletonHistory history, ITester tester, ISingleConditionBounds? singleBounds, CancellationToken cancellation)
{
    private readonly EdgeSets sets = new();
    private readonly Dictionary<int, Combinations> combinationsBySize = [];

    public long TestCount { get; private set; }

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
        ISingleConditionBounds? bounds = depth == 1 ? singleBounds : null;
        bounds?.SelectPair(pair.Low, pair.High);
        for (bool more = Start(history.FrozenAt(depth), pair, depth, rank ?? 0); more; more = sets.MoveNext())
        {
            if (
                rank is not null
                || (bounds?.IsSettled(sets.Current[0]) != true && !sets.IsRepeat && Decide(sets.Current) != Verdict.Dependent)
            )
            {
                return new Separator([.. sets.Current], Measure(sets.Current));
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
        for (bool more = depth > 0 && Start(history.FrozenAt(depth), pair, depth, 0); more && budget-- > 0; more = sets.MoveNext())
        {
            if (Decide(sets.Current) == Verdict.Independent)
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
        MeasureSubsets(pair, maxSize, separatingOnly: true, (given, result) => (found = new Separator([.. given], result)) is null);
        return found;
    }

    /// <summary>The first subset of the final neighbours with the highest p-value. Where those underflow, the lowest statistic.</summary>
    public Separator Weakest(Pair pair, int maxSize)
    {
        Separator? weakest = null;
        MeasureSubsets(pair, maxSize, separatingOnly: false, (given, result) =>
        {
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

    /// <summary>Measures each distinct subset of the final neighbours of either end, smallest first, until told to stop.</summary>
    public void MeasureSubsets(Pair pair, int maxSize, bool separatingOnly, Func<ReadOnlySpan<int>, TestResult, bool> keepGoing)
    {
        int[][] neighbours = history.Neighbours;
        tester.SelectPair(pair.Low, pair.High);
        for (int size = 0; size <= maxSize && Start(neighbours, pair, size, 0); size++)
        {
            do
            {
                if (
                    !sets.IsRepeat
                    && !(separatingOnly && Decide(sets.Current) == Verdict.Dependent)
                    && !keepGoing(sets.Current, Measure(sets.Current))
                )
                {
                    return;
                }
            } while (sets.MoveNext());
        }
    }

    private bool Start(int[][] neighbours, Pair pair, int size, long rank)
    {
        if (!combinationsBySize.TryGetValue(size, out Combinations? combinations))
        {
            combinationsBySize[size] = combinations = new Combinations(Frontier.MaxDegree(history.FrozenAt(1)), size);
        }

        return sets.Start(neighbours, combinations, pair.Low, pair.High, size, rank);
    }

    private Verdict Decide(ReadOnlySpan<int> given)
    {
        cancellation.ThrowIfCancellationRequested();
        TestCount++;
        return tester.Decide(given);
    }

    private TestResult Measure(ReadOnlySpan<int> given)
    {
        cancellation.ThrowIfCancellationRequested();
        TestCount++;
        return tester.Measure(given);
    }
}
