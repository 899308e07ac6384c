using FastBns.Formats.Files;
using FastBns.Scheduling;

namespace FastBns.Formats.Tables;

/// <summary>Encodes the <see cref="KnownRows"/> of the next few blocks on all workers, while one of them loads the blocks after.</summary>
internal sealed class RowsAhead(TextBlocks blocks, WorkerCrew crew, Func<KnownRows> createRows)
{
    private const int BytesPerWorker = 1 << 21,
        LeastBlocksPerWorker = 2,
        MostBlocksPerWorker = 8,
        MostBlocks = 64;

    private readonly List<KnownRows> rows = [];
    private readonly int[][] fieldStarts = [.. Enumerable.Repeat<int[]>([], crew.Size)];
    private TextBlock[] encoded = [];

    /// <summary>Those of the first block that is kept.</summary>
    public KnownRows OfFirstBlock()
    {
        if (Array.IndexOf(encoded, blocks.Kept[0]) is >= 0 and int place)
        {
            return rows[place];
        }

        int each = Math.Clamp(BytesPerWorker / blocks.BlockBytes, LeastBlocksPerWorker, MostBlocksPerWorker),
            count = Math.Min(each * crew.Size, MostBlocks);
        encoded = [.. blocks.Kept.Take(count)];
        while (rows.Count < encoded.Length)
        {
            rows.Add(createRows());
        }

        crew.For(1 + encoded.Length, (worker, task) =>
        {
            if (task == 0)
            {
                blocks.Load(encoded.Length + count);
            }
            else
            {
                rows[task - 1].Encode(encoded[task - 1], ref fieldStarts[worker]);
            }
        });
        return rows[0];
    }
}
