using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FastBns.Formats.Columns;

/// <summary>Numbers the distinct byte strings of a column. Nearly every cell of a file is one lookup here.</summary>
internal sealed class SpellingTable
{
    // Up to this length, a string is its first and last eight bytes.
    private const int PackedBytes = 16;

    private Slot[] slots = new Slot[16];
    private int shift = 60;
    private int count;

    /// <summary>
    /// The string's number, or -1. <paramref name="readable"/> bytes from its start may be read, though they lie beyond it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(ReadOnlySpan<byte> text, int readable)
    {
        if (readable >= sizeof(ulong) && text.Length <= PackedBytes)
        {
            (ulong first, ulong last) = PackInPlace(text);
            ref Slot slot = ref slots[PlaceOf(first, last)];
            if (slot.First == first && slot.Last == last && slot.LengthPlusOne == text.Length + 1)
            {
                return slot.Number;
            }
        }

        return Search(text);
    }

    public void Add(ReadOnlySpan<byte> text, int number)
    {
        // Small tables stay sparse: a collision costs a mispredicted branch on every cell that has it.
        if (++count * (count < 32 ? 8 : 2) > slots.Length)
        {
            Slot[] old = slots;
            (slots, shift) = (new Slot[old.Length * 2], shift - 1);
            foreach (Slot slot in old)
            {
                if (slot.LengthPlusOne != 0)
                {
                    Place(slot);
                }
            }
        }

        (ulong first, ulong last) = Pack(text);
        Place(new Slot(first, last, text.Length + 1, number, text.Length > PackedBytes ? text.ToArray() : null));
    }

    /// <summary>Reads eight bytes even of a shorter string. It has no branch on the length, which varies without pattern.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (ulong First, ulong Last) PackInPlace(ReadOnlySpan<byte> text)
    {
        ref byte start = ref MemoryMarshal.GetReference(text);
        int excess = text.Length - sizeof(ulong),
            isShort = excess >> 31;
        ulong mask = ~((ulong)(long)isShort << (8 * text.Length));
        return (
            Unsafe.ReadUnaligned<ulong>(ref start) & mask,
            Unsafe.ReadUnaligned<ulong>(ref Unsafe.Add(ref start, excess & ~isShort)) & mask
        );
    }

    /// <summary>The middle of a long string is folded into its last part, so that strings with like ends spread out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (ulong First, ulong Last) Pack(ReadOnlySpan<byte> text)
    {
        ulong packed = 0;
        if (text.Length < sizeof(ulong))
        {
            for (int i = 0; i < text.Length; i++)
            {
                packed |= (ulong)text[i] << (8 * i);
            }

            return (packed, packed);
        }

        for (int at = sizeof(ulong); at < text.Length - sizeof(ulong); at += sizeof(ulong))
        {
            packed = (BitOperations.RotateLeft(packed, 29) ^ MemoryMarshal.Read<ulong>(text[at..])) * 0x94D049BB133111EB;
        }

        (ulong first, ulong last) = PackInPlace(text);
        return (first, last + packed);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int Search(ReadOnlySpan<byte> text)
    {
        (ulong first, ulong last) = Pack(text);
        for (int at = PlaceOf(first, last); slots[at].LengthPlusOne != 0; at = (at + 1) & (slots.Length - 1))
        {
            ref Slot slot = ref slots[at];
            if (
                slot.First == first
                && slot.Last == last
                && slot.LengthPlusOne == text.Length + 1
                && (text.Length <= PackedBytes || text.SequenceEqual(slot.Text))
            )
            {
                return slot.Number;
            }
        }

        return -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int PlaceOf(ulong first, ulong last) =>
        (int)(((first * 0x9E3779B97F4A7C15) + (BitOperations.RotateLeft(last, 32) * 0xBF58476D1CE4E5B9)) >> shift);

    private void Place(Slot slot)
    {
        int at = PlaceOf(slot.First, slot.Last);
        while (slots[at].LengthPlusOne != 0)
        {
            at = (at + 1) & (slots.Length - 1);
        }

        slots[at] = slot;
    }

    private readonly record struct Slot(ulong First, ulong Last, int LengthPlusOne, int Number, byte[]? Text);
}
