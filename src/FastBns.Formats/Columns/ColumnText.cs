using System.Runtime.CompilerServices;

namespace FastBns.Formats.Columns;

/// <summary>One column's cells in a text.</summary>
/// <param name="text">The text.</param>
/// <param name="starts">Where each cell starts, and next to it where the one on its right does, a delimiter further on.</param>
/// <param name="stride">The step to the next row's start.</param>
internal readonly ref struct ColumnText(byte[] text, ReadOnlySpan<int> starts, int stride)
{
    public byte[] Text => text;

    public ReadOnlySpan<int> Starts { get; } = starts;

    public int Stride => stride;

    public ReadOnlySpan<byte> this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => text.AsSpan(Starts[row * stride]..(Starts[(row * stride) + 1] - 1));
    }
}
