using System.Collections;
using FastBns.Graphs;
using FastBns.Independence;

namespace FastBns.Skeleton;

/// <summary>
/// Findings in no order. On a wide table the first depths find millions, so it grows and joins without copying, and keeps only the
/// pair of those that have the usual verdict and no rank.
/// </summary>
internal sealed class FindingList : IReadOnlyCollection<Finding>
{
    private const int PieceLength = 1 << 12;

    private readonly List<(Verdict Verdict, List<Pair> Pairs)> pieces = [];
    private readonly List<Finding> unusual = [];

    /// <summary>Any thread may ask.</summary>
    public int Count { get; private set; }

    public void Add(Finding finding)
    {
        Count++;
        if (finding.Rank >= 0 || finding.Verdict == Verdict.Untestable)
        {
            unusual.Add(finding);
            return;
        }

        if (pieces.Count == 0 || pieces[^1].Pairs.Count == PieceLength || pieces[^1].Verdict != finding.Verdict)
        {
            pieces.Add((finding.Verdict, new List<Pair>(pieces.Count == 0 ? 0 : PieceLength)));
        }

        pieces[^1].Pairs.Add(finding.Pair);
    }

    /// <summary>Takes over the findings of a list that is no longer used.</summary>
    public void Join(FindingList other)
    {
        pieces.AddRange(other.pieces);
        unusual.AddRange(other.unusual);
        Count += other.Count;
    }

    public IEnumerator<Finding> GetEnumerator()
    {
        foreach ((Verdict verdict, List<Pair> pairs) in pieces)
        {
            foreach (Pair pair in pairs)
            {
                yield return new Finding(pair, verdict);
            }
        }

        foreach (Finding finding in unusual)
        {
            yield return finding;
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
