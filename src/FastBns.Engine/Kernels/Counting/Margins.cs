using System.Runtime.CompilerServices;
using FastBns.Data;

namespace FastBns.Counting;

/// <summary>The margins of X and of Y that are not zero, within each stratum of one test.</summary>
internal sealed class Margins(CountingIndex index)
{
    private readonly CellCounter counter = new();
    private int[] stratumRows = [];
    private int[] rest = [];

    public int StratumCount { get; private set; }

    public Lists X { get; } = new();

    public Lists Y { get; } = new();

    public int RowsOf(int stratum) => stratumRows[stratum];

    /// <summary>Reads a full table, X varying fastest and then Y. Cells that stand for a gap must be empty.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(ReadOnlySpan<int> table, int width, int height)
    {
        Start(table.Length / (width * height), width, height);
        Span<int> xMargins = Buffers.Reserve(ref rest, width);
        for (int stratum = 0; stratum < StratumCount; stratum++)
        {
            xMargins.Clear();
            for (int y = 0; y < height; y++, table = table[width..])
            {
                int margin = 0;
                for (int x = 0; x < xMargins.Length; x++)
                {
                    margin += table[x];
                    xMargins[x] += table[x];
                }

                Y.Add(stratum, margin);
                stratumRows[stratum] += margin;
            }

            foreach (int margin in xMargins)
            {
                X.Add(stratum, margin);
            }
        }
    }

    /// <summary>Reads the strata in which X varies. They must have no row in which <paramref name="y"/> has a gap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(Strata strata, int y)
    {
        DiscreteColumn column = index.Columns[y];
        Start(strata.StratumCount, strata.CellCount / (double)strata.StratumCount, column.LevelCount);
        strata.StratumRows.AsSpan(0, StratumCount).CopyTo(stratumRows);
        stratumRows.AsSpan(0, StratumCount).CopyTo(Buffers.Reserve(ref rest, StratumCount));
        for (int cell = 1; cell < strata.CellCount; cell++)
        {
            X.Add(strata.CellStratum[cell], strata.CellRows[cell]);
        }

        LevelRows rows = strata.Source.RowsOf(y);
        counter.Fit(strata);
        for (int level = 0; level < rows.LevelCount; level++)
        {
            AddLevel(strata, counter.Count(rows[level], strata));
        }

        // What is left of a stratum is at Y's commonest level.
        for (int stratum = 1; stratum < StratumCount; stratum++)
        {
            Y.Add(stratum, rest[stratum]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddLevel(Strata strata, int listedCells)
    {
        ReadOnlySpan<int> cells = counter.Cells.AsSpan(0, listedCells);
        int[] margins = counter.StratumRows;
        foreach (int cell in cells)
        {
            margins[strata.CellStratum[cell]] += counter.CellRows[cell];
            counter.CellRows[cell] = 0;
        }

        foreach (int cell in cells)
        {
            int stratum = strata.CellStratum[cell];
            Y.Add(stratum, margins[stratum]);
            rest[stratum] -= margins[stratum];
            margins[stratum] = 0;
        }
    }

    private void Start(int strata, double xLevels, double yLevels)
    {
        StratumCount = strata;
        Buffers.Reserve(ref stratumRows, strata).Clear();
        X.Start(strata, (int)Math.Min(index.RowCount, (strata * xLevels) + 1));
        Y.Start(strata, (int)Math.Min(index.RowCount, strata * yLevels));
    }

    /// <summary>A linked list of margins for each stratum, since they arrive in no order. Entry 0 ends a list.</summary>
    internal sealed class Lists
    {
        private int[] first = [];
        private (int Margin, int Next)[] entries = [];
        private int count;

        public (int Margin, int Next) this[int entry] => entries[entry];

        public int FirstOf(int stratum) => first[stratum];

        public bool Varies(int stratum) => entries[first[stratum]].Next != 0;

        public void Start(int strata, int mostEntries)
        {
            Buffers.Reserve(ref first, strata).Clear();
            Buffers.Reserve(ref entries, mostEntries + 1);
            count = 0;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(int stratum, int margin)
        {
            if (margin != 0)
            {
                entries[++count] = (margin, first[stratum]);
                first[stratum] = count;
            }
        }
    }
}
