using System.Runtime.CompilerServices;

namespace FastBns.Formats.Columns;

/// <summary>A list that grows without copying, so that reading peaks near the size of the data.</summary>
internal struct Chunks<T>(TableSource source)
    where T : unmanaged
{
    private const int SmallestChunk = 256,
        LargestChunk = 1 << 17;

    private readonly List<T[]> full = [];
    private T[] current = [];
    private int used;
    private int before;

    public readonly int Count => before + used;

    /// <summary>The most items that a list of this length can take room for, when so many are added.</summary>
    public static long MostGrowth(int length, int added) => added + Math.Clamp((long)length + added, SmallestChunk, LargestChunk);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(T value)
    {
        if (used == current.Length)
        {
            StartChunk();
        }

        current[used++] = value;
    }

    public void AddRange(ReadOnlySpan<T> values)
    {
        while (!values.IsEmpty)
        {
            if (used == current.Length)
            {
                StartChunk();
            }

            int count = Math.Min(values.Length, current.Length - used);
            values[..count].CopyTo(current.AsSpan(used));
            values = values[count..];
            used += count;
        }
    }

    public readonly ArraySegment<T>[] Pieces() =>
        [.. full.Select(chunk => new ArraySegment<T>(chunk)), new ArraySegment<T>(current, 0, used)];

    public void Clear()
    {
        source.Charge(-(long)(before + current.Length) * Unsafe.SizeOf<T>());
        full.Clear();
        (current, used, before) = ([], 0, 0);
    }

    public T[] DrainToArray()
    {
        T[] all = GC.AllocateUninitializedArray<T>(Count);
        int at = 0;
        foreach (ArraySegment<T> piece in Pieces())
        {
            piece.CopyTo(all, at);
            at += piece.Count;
        }

        Clear();
        return all;
    }

    /// <summary>Repeats each item as often as its count says. An empty list stays empty.</summary>
    public void Repeat(int[] counts)
    {
        foreach ((int row, T item) in DrainToArray().Index())
        {
            for (int left = counts[row]; left > 0; left--)
            {
                Add(item);
            }
        }
    }

    private void StartChunk()
    {
        full.Add(current);
        before += used;
        int length = Math.Clamp(before, SmallestChunk, LargestChunk);
        source.Charge((long)length * Unsafe.SizeOf<T>());
        (current, used) = (GC.AllocateUninitializedArray<T>(length), 0);
    }
}
