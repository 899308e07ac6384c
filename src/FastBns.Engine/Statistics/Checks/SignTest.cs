using System.Numerics;
using System.Runtime.Intrinsics;
using FastBns.Data;

namespace FastBns.Checks;

/// <summary>Compares how near each row is to the row before and to one some way back, in blocks of rows from all over a table.</summary>
internal sealed class SignTest
{
    private const int RowsPerBlock = 16,
        MostBlocks = 64;

    private readonly int nearLag;
    private readonly int farLag;
    private readonly int[] starts;

    // A bit for each row of a block that counts.
    private readonly uint[] counted;

    /// <param name="rowCount">At least a block more than the lag.</param>
    /// <param name="nearLag">How far back the row before is: one, unless several series take turns.</param>
    /// <param name="farLag">How far back the far row is.</param>
    /// <param name="keys">If given, a row counts only where it shares them with its far row.</param>
    public SignTest(int rowCount, int nearLag, int farLag, SortKeys? keys)
    {
        this.nearLag = nearLag;
        this.farLag = farLag;
        starts = new int[Math.Min(MostBlocks, (rowCount - farLag) / RowsPerBlock)];
        counted = new uint[starts.Length];
        for (int block = 0; block < starts.Length; block++)
        {
            starts[block] = farLag + (int)((long)block * (rowCount - farLag) / starts.Length);
            for (int i = 0; i < RowsPerBlock; i++)
            {
                int row = starts[block] + i;
                counted[block] |= keys?.AreInOneGroup(row - farLag, row) == false ? 0 : 1u << i;
            }
        }
    }

    /// <summary>The rows that are nearer to the row before, and those that are nearer to the far row. A gap makes a row neither.</summary>
    public (int Nearer, int Farther) Count(BnVariable variable)
    {
        int nearer = 0,
            farther = 0;
        for (int block = 0; block < starts.Length; block++)
        {
            (uint nearerBits, uint fartherBits) =
                variable.Measurements is { } values ? Compare(values, starts[block])
                : variable.Codes!.Narrow is { } codes && variable.MissingCount == 0 ? Compare(codes, starts[block])
                : Compare(variable.Codes, starts[block]);
            nearer += BitOperations.PopCount(nearerBits & counted[block]);
            farther += BitOperations.PopCount(fartherBits & counted[block]);
        }

        return (nearer, farther);
    }

    private (uint Nearer, uint Farther) Compare(double[] values, int start)
    {
        uint nearer = 0,
            farther = 0;
        for (int i = 0; i < RowsPerBlock; i += Vector128<double>.Count)
        {
            Vector128<double> own = Vector128.Create(values, start + i),
                near = Vector128.Abs(own - Vector128.Create(values, start + i - nearLag)),
                far = Vector128.Abs(own - Vector128.Create(values, start + i - farLag));
            nearer |= Vector128.LessThan(near, far).ExtractMostSignificantBits() << i;
            farther |= Vector128.GreaterThan(near, far).ExtractMostSignificantBits() << i;
        }

        return (nearer, farther);
    }

    private (uint Nearer, uint Farther) Compare(byte[] codes, int start)
    {
        Vector128<byte> own = Vector128.Create(codes, start);
        uint repeatsNear = Vector128.Equals(own, Vector128.Create(codes, start - nearLag)).ExtractMostSignificantBits(),
            repeatsFar = Vector128.Equals(own, Vector128.Create(codes, start - farLag)).ExtractMostSignificantBits();
        return (repeatsNear & ~repeatsFar, repeatsFar & ~repeatsNear);
    }

    private (uint Nearer, uint Farther) Compare(DiscreteColumn column, int start)
    {
        uint repeatsNear = 0,
            repeatsFar = 0;
        for (int i = 0; i < RowsPerBlock; i++)
        {
            int own = column[start + i],
                near = column[start + i - nearLag],
                far = column[start + i - farLag];
            if (near != column.LevelCount && far != column.LevelCount)
            {
                repeatsNear |= (own == near ? 1u : 0) << i;
                repeatsFar |= (own == far ? 1u : 0) << i;
            }
        }

        return (repeatsNear & ~repeatsFar, repeatsFar & ~repeatsNear);
    }
}
