using System.Runtime.CompilerServices;

namespace FastBns.Guided;

/// <summary>What a pair's own table says, in four bytes: a wide table has tens of millions of pairs.</summary>
internal readonly record struct PairStatistic(uint Bits)
{
    /// <summary><see cref="Statistic"/> is within this share of the number it rounds.</summary>
    public const double Error = 1.3e-4;

    private const int CellBits = 12,
        ManyCells = (1 << CellBits) - 1;

    /// <summary>Stands for a pair of which only the <see cref="Cells"/> are used.</summary>
    public static PairStatistic Unknown => new(ManyCells);

    /// <summary>G², as a float without its sign and its last bits.</summary>
    public float Statistic => BitConverter.UInt32BitsToSingle(Bits >> CellBits << (CellBits - 1));

    /// <summary>At least the number of occupied cells, and never zero.</summary>
    public int Cells => (int)(Bits & ManyCells) is int cells and < ManyCells ? cells : int.MaxValue;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PairStatistic Of(double statistic, int cells)
    {
        uint rounded = (uint)Math.Max(0, BitConverter.SingleToInt32Bits((float)statistic)) + (1u << (CellBits - 2));
        return new PairStatistic((rounded >> (CellBits - 1) << CellBits) | (uint)Math.Min(cells, ManyCells));
    }
}
