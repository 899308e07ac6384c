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

    /// <summary>The string's number, or -1. <paramref name="readable"/> bytes from its start may be read, though they lie beyond it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(ReadOnlySpan<byte> text, int readable)
    {
        (ulong first, ulong last) = Pack(text, readable);
        Slot[] table = slots;
        for (int at = PlaceOf(text, first, last); ; at = (at + 1) & (table.Length - 1))
        {
            ref Slot slot = ref table[at];
            if (slot.First == first && slot.Last == last && slot.LengthPlusOne == text.Length + 1 && (text.Length <= PackedBytes || text.SequenceEqual(slot.Text)))
            {
                return slot.Number;
            }

            if (slot.LengthPlusOne == 0)
            {
                return -1;
            }
        }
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
                    Place(slot, slot.Text);
                }
            }
        }

        (ulong first, ulong last) = Pack(text, text.Length);
        Place(new Slot(first, last, text.Length + 1, number, text.Length > PackedBytes ? text.ToArray() : null), text);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (ulong First, ulong Last) Pack(ReadOnlySpan<byte> text, int readable)
    {
        if (readable < sizeof(ulong))
        {
            ulong packed = 0;
            for (int i = 0; i < text.Length; i++)
            {
                packed |= (ulong)text[i] << (8 * i);
            }

            return (packed, packed);
        }

        // No branch on the length, which varies from cell to cell without pattern.
        ref byte start = ref MemoryMarshal.GetReference(text);
        int excess = text.Length - sizeof(ulong), isShort = excess >> 31;
        ulong mask = ~((ulong)(long)isShort << (8 * text.Length));
        return (Unsafe.ReadUnaligned<ulong>(ref start) & mask, Unsafe.ReadUnaligned<ulong>(ref Unsafe.Add(ref start, excess & ~isShort)) & mask);
    }

    private static ulong HashMiddle(ReadOnlySpan<byte> text)
    {
        HashCode hash = default;
        hash.AddBytes(text[8..^8]);
        return (uint)hash.ToHashCode();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int PlaceOf(ReadOnlySpan<byte> text, ulong first, ulong last)
    {
        ulong mixed = (first * 0x9E3779B97F4A7C15) + last + (text.Length > PackedBytes ? HashMiddle(text) : 0);
        return (int)(((mixed ^ (mixed >> 32)) * 0xBF58476D1CE4E5B9) >> shift);
    }

    private void Place(Slot slot, ReadOnlySpan<byte> text)
    {
        int at = PlaceOf(text, slot.First, slot.Last);
        while (slots[at].LengthPlusOne != 0)
        {
            at = (at + 1) & (slots.Length - 1);
        }

        slots[at] = slot;
    }

    private readonly record struct Slot(ulong First, ulong Last, int LengthPlusOne, int Number, byte[]? Text);
}
