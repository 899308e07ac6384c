using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastBns.Screening;

/// <summary>
/// Splits grouped rows by a variable, and drops its gaps and the new strata in which X is constant. What stays is first worked out
/// in bits, for a level in each lane of a vector, so that no row is moved twice.
/// </summary>
internal sealed unsafe class LevelSplit(int rowCount)
{
    private readonly Choice[] choices = new Choice[(rowCount / 64) + 1];

    /// <summary>Sorts by level, keeping the order within each.</summary>
    /// <param name="source">The rows.</param>
    /// <param name="codes">A byte for each of them, in their order.</param>
    /// <param name="field">Where those bytes hold the variable.</param>
    /// <param name="destination">Receives the rows that stay.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(GroupedRows source, byte[] codes, PackedField field, GroupedRows destination)
    {
        destination.Clear();
        fixed (byte* code = codes)
        fixed (GroupedRows.StartBits* starts = source.Starts)
        fixed (Choice* first = choices)
        {
            Choice* end = first + source.Words;
            for (int level = 0; level < field.Levels; level += Vector<ulong>.Count)
            {
                int lanes = Math.Min(Vector<ulong>.Count, field.Levels - level);
                for (int lane = 0; lane < lanes; lane++)
                {
                    Match(code, field.Mask, (byte)((level + lane) << field.Shift), (ulong*)&first->Rows + lane, (ulong*)end);
                }

                end[-1].Rows &= new Vector<ulong>((1UL << source.Count) - 1);
                FindStarts(starts, first, end);
                KeepLive(starts + source.Words, first, end);
                for (int lane = 0; lane < lanes; lane++)
                {
                    destination.Append(source, new ChosenBits(first, lane));
                }
            }
        }

        destination.Seal();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Match(byte* codes, byte mask, byte value, ulong* rows, ulong* end)
    {
        for (; rows < end; rows += sizeof(Choice) / sizeof(ulong), codes += 64)
        {
            *rows = Lanes.Matches(codes, mask, value);
        }
    }

    /// <summary>Also marks each stratum as live from where a second cell starts in it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void FindStarts(GroupedRows.StartBits* starts, Choice* choice, Choice* end)
    {
        for (Vector<ulong> cellCarry = default, stratumCarry = default, liveCarry = default; choice < end; choice++, starts++)
        {
            Vector<ulong> rows = choice->Rows,
                oldStrata = new(starts->Strata),
                cells = FirstChosen(new Vector<ulong>(starts->Cells), rows, ref cellCarry),
                strata = FirstChosen(oldStrata, rows, ref stratumCarry),
                second = Vector.AndNot(Vector.AndNot(cells, strata) | liveCarry, oldStrata);

            // Adding a bit to a run of ones clears the run from there up.
            Vector<ulong> continues = ~oldStrata,
                live = second | Vector.AndNot(continues, continues + second);
            (choice->Cells, choice->Strata, choice->Live, liveCarry) = (cells, strata, live, live >> 63);
        }
    }

    /// <summary>A start at a row that is not chosen moves to the next one that is, as a carry does in a sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<ulong> FirstChosen(Vector<ulong> starts, Vector<ulong> chosen, ref Vector<ulong> carry)
    {
        starts |= carry;
        Vector<ulong> moving = Vector.AndNot(starts, chosen),
            sum = ~chosen + moving;
        carry = (moving | ~(chosen | sum)) >> 63;
        return (sum | starts) & chosen;
    }

    /// <summary>Spreads the marks back to the start of their strata, and leaves only the rows that have one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void KeepLive(GroupedRows.StartBits* starts, Choice* first, Choice* choice)
    {
        for (Vector<ulong> carried = default; choice > first;)
        {
            choice--;
            starts--;

            // The rows that the word after makes live are the last stratum of this one, so the two are spread apart.
            Vector<ulong> continues = new(~starts->Strata),
                lastStratum = new(ulong.MaxValue << BitOperations.Log2(starts->Strata)),
                live = SpreadDown(choice->Live, continues >> 1) | (carried & lastStratum);
            choice->Rows &= live;
            carried = -(live & continues & Vector<ulong>.One);
        }
    }

    /// <summary>Spreads set bits downwards, through bits that are set in <paramref name="open"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<ulong> SpreadDown(Vector<ulong> bits, Vector<ulong> open)
    {
        (bits, open) = (bits | (open & (bits >> 1)), open & (open >> 1));
        (bits, open) = (bits | (open & (bits >> 2)), open & (open >> 2));
        (bits, open) = (bits | (open & (bits >> 4)), open & (open >> 4));
        (bits, open) = (bits | (open & (bits >> 8)), open & (open >> 8));
        (bits, open) = (bits | (open & (bits >> 16)), open & (open >> 16));
        return bits | (open & (bits >> 32));
    }

    /// <summary>The bits of 64 rows, with a lane for each level: those chosen, and the first of them in each cell and stratum.</summary>
    internal struct Choice
    {
        public Vector<ulong> Rows;
        public Vector<ulong> Cells;
        public Vector<ulong> Strata;
        public Vector<ulong> Live;
    }

    /// <summary>One lane of a <see cref="Choice"/>.</summary>
    internal readonly struct ChosenBits(Choice* choice, int lane)
    {
        private readonly Choice* shifted = (Choice*)((ulong*)choice + lane);

        public ulong* Rows => (ulong*)&shifted->Rows;

        public ulong Cells => *(ulong*)&shifted->Cells;

        public ulong Strata => *(ulong*)&shifted->Strata;

        public ChosenBits Next => new(shifted + 1, 0);
    }
}

/// <summary>Where a variable's codes are among columns of bytes that each hold several.</summary>
internal readonly record struct PackedField(int Column, int Shift, byte Mask, int Levels);
