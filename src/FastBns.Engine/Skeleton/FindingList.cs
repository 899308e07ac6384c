using System.Collections;

namespace FastBns.Skeleton;

/// <summary>Grows and joins without copying: on a wide table, the first depths find millions of pairs.</summary>
internal sealed class FindingList : IReadOnlyCollection<Finding>
{
    private const int PieceLength = 1 << 12;

    private readonly List<List<Finding>> pieces = [];

    /// <summary>Any thread may ask.</summary>
    public int Count { get; private set; }

    public void Add(Finding finding)
    {
        if (pieces is [] or [.., { Count: PieceLength }])
        {
            pieces.Add(new List<Finding>(pieces.Count == 0 ? 0 : PieceLength));
        }

        pieces[^1].Add(finding);
        Count++;
    }

    /// <summary>Takes over the findings of a list that is no longer used.</summary>
    public void Join(FindingList other)
    {
        pieces.AddRange(other.pieces);
        Count += other.Count;
    }

    public IEnumerator<Finding> GetEnumerator()
    {
        foreach (List<Finding> piece in pieces)
        {
            foreach (Finding finding in piece)
            {
                yield return finding;
            }
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
