using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FastBns.Formats.Columns;

/// <summary>Numbers the distinct byte strings of a column. Nearly every cell of a file is one lookup here.</summary>
internal sealed class SpellingTable
{
    // Up to this length, a string is two words.
    private const int PackedBytes = 16;

    private Slot[] slots = new Slot[16];
    private int shift = 60;
    private int count;

    /// <summary>From 16 less a length on, these keep so many bytes.</summary>
    private static ReadOnlySpan<ulong> Masks => [ulong.MaxValue, ulong.MaxValue, 0, 0];

    /// <summary>
    /// The string's number, or -1. <paramref name="readable"/> bytes from its start may be read, though they lie beyond it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(ReadOnlySpan<byte> text, int readable)
    {
        if (readable >= PackedBytes && text.Length <= PackedBytes)
        {
            (ulong first, ulong last) = PackInPlace(text);
            ref Slot slot = ref slots[PlaceOf(first, last)];
            if (slot.Has(first, last, text.Length))
            {
                return slot.Number;
            }
        }

        return Search(text);
    }

    /// <summary>
    /// Writes the numbers of the cells from <paramref name="row"/> on, and returns the first row that needs <see cref="Find"/>.
    /// With no call in it, the loop stays in registers.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public int FindQuickly(in ColumnText cells, int row, Span<byte> numbers)
    {
        (byte[] text, Slot[] all) = (cells.Text, slots);
        ReadOnlySpan<int> starts = cells.Starts;
        for (int at = row * cells.Stride; (uint)row < (uint)numbers.Length; row++, at += cells.Stride)
        {
            int start = starts[at],
                length = starts[at + 1] - start - 1;
            if ((uint)length > PackedBytes || (ulong)(uint)start + PackedBytes > (uint)text.Length)
            {
                break;
            }

            ref byte head = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(text), (uint)start);
            (ulong first, ulong last) = PackInPlace(MemoryMarshal.CreateReadOnlySpan(ref head, length));
            ref Slot slot = ref all[PlaceOf(first, last)];
            if (!slot.Has(first, last, length))
            {
                break;
            }

            numbers[row] = (byte)slot.Number;
        }

        return row;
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

    /// <summary>Reads sixteen bytes even of a shorter string. It has no branch on the length, which varies without pattern.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (ulong First, ulong Last) PackInPlace(ReadOnlySpan<byte> text)
    {
        ref byte start = ref MemoryMarshal.GetReference(text),
            mask = ref Unsafe.Add(ref MemoryMarshal.GetReference(MemoryMarshal.AsBytes(Masks)), PackedBytes - (nint)(uint)text.Length);
        return (WordAt(ref start, 0) & WordAt(ref mask, 0), WordAt(ref start, 1) & WordAt(ref mask, 1));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong WordAt(ref byte start, int word) => Unsafe.ReadUnaligned<ulong>(ref Unsafe.Add(ref start, word * sizeof(ulong)));

    /// <summary>The rest of a long string is folded into its second word, so that strings with like starts spread out.</summary>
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

            return (packed, 0);
        }

        for (int at = sizeof(ulong); at < text.Length - sizeof(ulong); at += sizeof(ulong))
        {
            packed = (BitOperations.RotateLeft(packed, 29) ^ MemoryMarshal.Read<ulong>(text[at..])) * 0x94D049BB133111EB;
        }

        // In two steps, since a shift by 64 bits would be none.
        int halfOverlap = 4 * Math.Max(0, PackedBytes - text.Length);
        ulong end = MemoryMarshal.Read<ulong>(text[^sizeof(ulong)..]) >> halfOverlap >> halfOverlap;
        return (MemoryMarshal.Read<ulong>(text), packed + end);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int Search(ReadOnlySpan<byte> text)
    {
        (ulong first, ulong last) = Pack(text);
        for (int at = PlaceOf(first, last); slots[at].LengthPlusOne != 0; at = (at + 1) & (slots.Length - 1))
        {
            ref Slot slot = ref slots[at];
            if (slot.Has(first, last, text.Length) && (text.Length <= PackedBytes || text.SequenceEqual(slot.Text)))
            {
                return slot.Number;
            }
        }

        return -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int PlaceOf(ulong first, ulong last) =>
        (int)(((first + (last * 0x5851F42D)) * 0x9E3779B97F4A7C15) >> shift);

    private void Place(Slot slot)
    {
        int at = PlaceOf(slot.First, slot.Last);
        while (slots[at].LengthPlusOne != 0)
        {
            at = (at + 1) & (slots.Length - 1);
        }

        slots[at] = slot;
    }

    private readonly record struct Slot(ulong First, ulong Last, int LengthPlusOne, int Number, byte[]? Text)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool Has(ulong first, ulong last, int length) => First == first && Last == last && LengthPlusOne == length + 1;
    }
}
