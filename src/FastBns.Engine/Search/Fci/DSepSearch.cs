using System.Runtime.CompilerServices;
using FastBns.Counting;
using FastBns.Graphs;
using FastBns.Independence;
using FastBns.Scheduling;
using FastBns.Skeleton;

namespace FastBns.Fci;

/// <summary>
/// FCI's second search: it tests each edge given the subsets of either end's Possible-D-Sep, smallest first. Those are frozen before the
/// first test, so no edge's fate depends on another's (Colombo and Maathuis, 2014).
/// </summary>
/// <param name="walker">The means of testing.</param>
/// <param name="history">The first search, whose sets are not tried again.</param>
/// <param name="mostMembers">An end draws its sets from at most this many of its nearest members.</param>
internal sealed class DSepSearch(Walker walker, SkeletonHistory history, int mostMembers)
{
    private readonly SearchOptions options = walker.Context.Options;
    private long testCount;
    private int edgesDone;

    /// <summary>Whether a set must pass <see cref="HasIdleMember"/>, for tests that lose their power as a table thins.</summary>
    public bool ChecksPower { get; init; }

    /// <summary>The edges that fell, each with its first separating set.</summary>
    public Dictionary<Pair, Separator> Removed { get; } = [];

    /// <summary>The nodes with more members than could be offered, ascending.</summary>
    public List<int> BoundedNodes { get; } = [];

    public long TestCount => testCount;

    /// <summary>Any thread may ask.</summary>
    public double Share => (double)edgesDone / Math.Max(1, history.EdgeCount);

    public void Run(PossibleDSep possible, WorkerCrew crew)
    {
        int[][] neighbours = history.Neighbours;
        List<int[]>[] members = new List<int[]>[neighbours.Length];

        // The other end is a member too, and one more shows that the limit was met.
        crew.For(members.Length, (_, node) => members[node] = possible.ByDistanceFrom(node, mostMembers + 2));
        Pair[] edges = [.. neighbours.SelectMany((own, x) => own.Where(y => x < y).Select(y => new Pair(x, y))).Except(options.Required)];
        Separator?[] separators = new Separator?[edges.Length];
        crew.For(edges.Length, (worker, edge) =>
        {
            (int x, int y) = edges[edge];
            int[] ofX = possible.Nearest(members[x], y, mostMembers),
                ofY = possible.Nearest(members[y], x, mostMembers);
            separators[edge] = FirstSeparator(edges[edge], ofX, ofY, worker, crew.Cancellation);
            Interlocked.Increment(ref edgesDone);
        });

        foreach ((int edge, Separator? separator) in separators.Index())
        {
            if (separator is not null)
            {
                Removed[edges[edge]] = separator;
            }
        }

        BoundedNodes.AddRange(Enumerable.Range(0, members.Length).Where(node => members[node].Sum(ring => ring.Length) > mostMembers + 1));
    }

    /// <summary>A bit for each member that is in the ascending list.</summary>
    private static ulong Within(int[] members, int[] list)
    {
        ulong bits = 0;
        for (int i = 0; i < members.Length; i++)
        {
            bits |= list.AsSpan().BinarySearch(members[i]) >= 0 ? 1UL << i : 0;
        }

        return bits;
    }

    /// <summary>
    /// Both ends depend on each member of a smallest separating set, given its other members. A set that only thins the table fails that.
    /// </summary>
    private static bool HasIdleMember(Pair pair, int[] given, ITester tester)
    {
        bool DependsOn(int end, int member)
        {
            tester.SelectPair(end, member);
            return tester.Decide(Array.FindAll(given, other => other != member)) == Verdict.Dependent;
        }

        bool hasOne = !Array.TrueForAll(given, member => DependsOn(pair.Low, member) && DependsOn(pair.High, member));
        tester.SelectPair(pair.Low, pair.High);
        return hasOne;
    }

    private Separator? FirstSeparator(Pair pair, int[] ofX, int[] ofY, int worker, CancellationToken cancellation)
    {
        ITester tester = walker.TesterOf(worker);
        tester.SelectPair(pair.Low, pair.High);
        ulong neededOfX = tester.NeededToSeparate(ofX),
            neededOfY = tester.NeededToSeparate(ofY);
        ofX = neededOfX == ulong.MaxValue ? [] : ofX;
        ofY = neededOfY == ulong.MaxValue ? [] : ofY;
        for (int size = 1; size <= Math.Min(options.MaxDepth, Math.Max(ofX.Length, ofY.Length)); size++)
        {
            int[][] offered = size < history.FinishedDepths ? history.OfferedAt(size) : history.Neighbours;
            ulong[] triedOfX = [Within(ofX, offered[pair.Low]), Within(ofX, offered[pair.High])],
                triedOfY = [Within(ofY, offered[pair.Low]), Within(ofY, offered[pair.High]), Within(ofY, ofX)];
            Separator? found =
                FirstOfSize(pair, new Offer(ofX, neededOfX, triedOfX), size, worker, cancellation)
                ?? FirstOfSize(pair, new Offer(ofY, neededOfY, triedOfY), size, worker, cancellation);
            if (found is not null)
            {
                return found;
            }
        }

        return null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Separator? FirstOfSize(Pair pair, Offer offer, int size, int worker, CancellationToken cancellation)
    {
        (int[] members, ulong needed, ulong[] tried) = offer;
        ITester tester = walker.TesterOf(worker);
        SeparatorCheck? check = walker.CheckOf(worker);
        int[] positions = [.. Enumerable.Range(0, size)],
            given = new int[size];
        long tests = 0;
        Separator? found = null;
        for (bool more = size <= members.Length; more && found is null; more = Combinations.Advance(members.Length, positions))
        {
            cancellation.ThrowIfCancellationRequested();
            ulong bits = 0;
            for (int i = 0; i < size; i++)
            {
                given[i] = members[positions[i]];
                bits |= 1UL << positions[i];
            }

            bool isNew = (bits & needed) == needed;
            foreach (ulong group in tried)
            {
                isNew &= (bits & ~group) != 0;
            }

            if (!isNew || options.Rules?.Admits(pair.Low, pair.High, given) == false)
            {
                continue;
            }

            // The sets here are large, so one that leaves nothing to test is common, and is no evidence.
            tests++;
            if (tester.Decide(given) == Verdict.Independent
                && check?.Upholds(pair.Low, pair.High, given, Verdict.Independent) != false
                && !(ChecksPower && HasIdleMember(pair, given, tester)))
            {
                found = new Separator(given, tester.Measure(given));
            }
        }

        Interlocked.Add(ref testCount, tests);
        return found;
    }

    /// <summary>What one end offers.</summary>
    /// <param name="Members">The members, ascending.</param>
    /// <param name="Needed">A bit for each that a separating set must have.</param>
    /// <param name="Tried">Groups of members, as bits, whose subsets of this size have failed already.</param>
    private readonly record struct Offer(int[] Members, ulong Needed, ulong[] Tried);
}
