using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FastBns.Counting;

/// <summary>Scratch arrays that grow and are then reused, so a test allocates nothing.</summary>
internal static class Buffers
{
    /// <summary>Makes room for <paramref name="length"/> items. A new array is all zeros; old contents are not copied.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<T> Reserve<T>(ref T[] buffer, int length)
    {
        if (buffer.Length < length)
        {
            buffer = new T[Math.Max(length, (int)Math.Min(buffer.Length * 2L, Array.MaxLength))];
        }

        return new Span<T>(buffer, 0, length);
    }

    /// <summary>Words that start on a cache line: a 512-bit load across two lines costs double.</summary>
    public static ArraySegment<ulong> AlignedWords(int length)
    {
        ulong[] words = GC.AllocateUninitializedArray<ulong>(length + 7, pinned: true);
        int offset = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(words, 0) & 63) / sizeof(ulong);
        return new ArraySegment<ulong>(words, offset, length);
    }
}

/// <summary>The bytes that a family of caches may hold together. A cache that is refused room does without.</summary>
internal sealed class MemoryBudget(long bytes)
{
    private long remaining = bytes;

    public bool TryTake(long amount)
    {
        if (Interlocked.Add(ref remaining, -amount) >= 0)
        {
            return true;
        }

        Return(amount);
        return false;
    }

    public void Return(long amount) => Interlocked.Add(ref remaining, amount);
}
