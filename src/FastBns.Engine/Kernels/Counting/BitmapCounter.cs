using System.Runtime.CompilerServices;
using FastBns.Data;

namespace FastBns.Counting;

/// <summary>
/// Keeps a bitmap for each occupied cell, which is the quickest way while cells are few. Strata in which X is constant are dropped.
/// Every variable must have bitmaps.
/// </summary>
internal sealed class BitmapCounter(CountingIndex index, bool pearson) : ISetCounter
{
    private readonly DenseStatistic statistic = new(index, pearson);
    private readonly List<Layer> layers = [new()];
    private readonly int[] pair = new int[2];
    private int[] countBuffer = [];
    private int[] tableBuffer = [];
    private int tableLength;
    private int depth;

    public BitmapCounter Reset(int x)
    {
        DiscreteColumn column = index.Columns[x];
        Layer root = layers[depth = 0];
        root.Start(pair[0] = x, column.CodeCount);
        for (int position = 0; position < column.CodeCount; position++)
        {
            int code = CountingIndex.CodeAt(column, position);
            root.Add(new Cell(0, position, code, code < column.LevelCount ? column.CodeCounts[code] : 0));
        }

        root.EndStratum(index.NLogN.Table);
        return this;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MoveTo(ReadOnlySpan<int> given)
    {
        int shared = 0;
        while (shared < depth && shared < given.Length && layers[shared + 1].Variable == given[shared])
        {
            shared++;
        }

        for (depth = shared; depth < given.Length; depth++)
        {
            if (layers.Count == depth + 1)
            {
                layers.Add(new Layer());
            }

            Split(given[depth]);
        }
    }

    public long EntropyGiven(int memberCount) => layers[memberCount].Entropy;

    public long DfLimit(int yLevels) => Math.Min(layers[depth].RowLimitedDf, layers[depth].TotalDf * (yLevels - 1L));

    // A full table gives its information before any of Pearson's terms.
    public long InformationGivenFewer(int y) => EvaluateAt(depth - 1, y, static _ => true).Information;

    public Tally Evaluate(int y, IsEnough? isEnough) => EvaluateAt(depth, y, isEnough);

    public void ReadMargins(Margins margins) =>
        margins.Read(
            statistic.Complete(tableBuffer.AsSpan(0, tableLength), pair),
            index.Columns[pair[0]].CodeCount,
            index.Columns[pair[1]].CodeCount
        );

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Tally EvaluateAt(int layerDepth, int y, IsEnough? isEnough)
    {
        Layer layer = layers[layerDepth];
        ReadOnlySpan<int> counts = CountWithin(layerDepth, pair[1] = y);
        DiscreteColumn column = index.Columns[y];
        int width = index.Columns[pair[0]].CodeCount,
            height = column.CodeCount;
        Span<int> table = Buffers.Reserve(ref tableBuffer, tableLength = layer.StratumCount * width * height);
        table.Clear();
        for (int position = 0; position < height; position++)
        {
            for (int cell = 0, start = CountingIndex.CodeAt(column, position) * width, stratum = 0; stratum < layer.StratumCount; stratum++)
            {
                for (; cell < layer.StratumEnds[stratum]; cell++)
                {
                    table[start + layer.Cells[cell].XCode] = counts[(position * layer.CellCount) + cell];
                }

                start += width * height;
            }
        }

        return statistic.Evaluate(table, pair, isEnough);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Split(int variable)
    {
        Layer parent = layers[depth],
            child = layers[depth + 1];
        DiscreteColumn column = index.Columns[variable];
        ReadOnlySpan<int> counts = CountWithin(depth, variable);
        child.Start(variable, counts.Length);
        for (int position = 0; position < column.CodeCount; position++)
        {
            int strata = CountingIndex.CodeAt(column, position) < column.LevelCount ? parent.StratumCount : 0;
            for (int stratum = 0, cell = 0; stratum < strata; stratum++)
            {
                for (; cell < parent.StratumEnds[stratum]; cell++)
                {
                    child.Add(new Cell(cell, position, parent.Cells[cell].XCode, counts[(position * parent.CellCount) + cell]));
                }

                child.EndStratum(index.NLogN.Table);
            }
        }
    }

    /// <summary>For each of the variable's bitmaps, its rows in each cell. Those of the last are what the others leave.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<int> CountWithin(int layerDepth, int variable)
    {
        Layer layer = layers[layerDepth];
        ReadOnlySpan<ulong> cells = BitmapsAt(layerDepth),
            levels = index.BitmapsOf(variable);
        int last = index.Columns[variable].CodeCount - 1;
        Span<int> counts = Buffers.Reserve(ref countBuffer, (last + 1) * layer.CellCount),
            rest = counts[(last * layer.CellCount)..];
        for (int cell = 0; cell < rest.Length; cell++)
        {
            rest[cell] = layer.Cells[cell].Rows;
        }

        for (int position = 0; position < last; position++)
        {
            Span<int> own = counts.Slice(position * rest.Length, rest.Length);
            VectorKernels.Widest.CountShared(levels.Slice(position * index.Words, index.Words), cells, own);
            RowKernels.Subtract(rest, own);
        }

        return counts;
    }

    /// <summary>They are built on first use: a set whose tests the bounds settle needs none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<ulong> BitmapsAt(int layerDepth)
    {
        Layer layer = layers[layerDepth];
        if (!layer.HasBitmaps)
        {
            int words = index.Words,
                needed = layer.CellCount * words;
            layer.Bitmaps = layer.Bitmaps.Count < needed ? Buffers.AlignedWords(2 * needed) : layer.Bitmaps;
            ReadOnlySpan<ulong> levels = index.BitmapsOf(layer.Variable);
            for (int cell = 0; cell < layer.CellCount; cell++)
            {
                ReadOnlySpan<ulong> level = levels[(layer.Cells[cell].Position * words)..],
                    whole = layerDepth == 0 ? level : layers[layerDepth - 1].Bitmaps.AsSpan(layer.Cells[cell].Parent * words);
                VectorKernels.Widest.Intersect(whole, level, layer.Bitmaps.AsSpan(cell * words, words));
            }

            layer.HasBitmaps = true;
        }

        return layer.Bitmaps;
    }

    /// <summary>The rows of a cell of the layer before that are in the variable's bitmap at this position.</summary>
    private readonly record struct Cell(int Parent, int Position, int XCode, int Rows);

    /// <summary>The cells under the members of the set up to one, stratum by stratum.</summary>
    private sealed class Layer
    {
        public Cell[] Cells = [];
        public int[] StratumEnds = [];
        public ArraySegment<ulong> Bitmaps = ArraySegment<ulong>.Empty;
        public bool HasBitmaps;
        public int Variable;
        public int CellCount;
        public int StratumCount;
        public long Entropy;
        public long RowLimitedDf;
        private int added;

        public int TotalDf => CellCount - StratumCount;

        public void Start(int variable, int mostCells)
        {
            Buffers.Reserve(ref Cells, mostCells + 1);
            Buffers.Reserve(ref StratumEnds, mostCells + 1);
            (Variable, HasBitmaps) = (variable, false);
            Entropy = RowLimitedDf = CellCount = StratumCount = added = 0;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(Cell cell)
        {
            Cells[added] = cell;
            added += cell.Rows > 0 ? 1 : 0;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void EndStratum(long[] nLogN)
        {
            if (added > CellCount + 1)
            {
                int rows = 0;
                for (int cell = CellCount; cell < added; cell++)
                {
                    rows += Cells[cell].Rows;
                    Entropy -= nLogN[Cells[cell].Rows];
                }

                Entropy += nLogN[rows];
                RowLimitedDf += (added - CellCount - 1L) * (rows - 1);
                StratumEnds[StratumCount++] = CellCount = added;
            }

            added = CellCount;
        }
    }
}
