using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using FastBns.Data;
using FastBns.Scheduling;

namespace FastBns.Regression;

/// <summary>The products of one regressor's columns with another's.</summary>
internal readonly record struct Block(double[] Cells, int Down, int Across)
{
    public double this[int row, int column] => Cells[(row * Down) + (column * Across)];

    /// <summary>Four cells of a row. Those past the last column hold anything finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<double> FourAt(int row, int column)
    {
        int cell = (row * Down) + (column * Across);
        return Across == 1
            ? Vector256.Create(Cells, cell)
            : Vector256.Create(Cells[cell], Cells[cell + Across], Cells[cell + (2 * Across)], Cells[cell + (3 * Across)]);
    }
}

/// <summary>
/// The variables of a table as regressors, and their cross products, which are computed once for all workers. When those outgrow their
/// room they are all forgotten, and come again with the same bits.
/// </summary>
internal sealed class ProductTable
{
    // Two measurements' rows then stay in the first-level cache, and two groups' in the second.
    private const int RowsPerChunk = 256,
        MeasurementsPerGroup = 8;

    private const int BytesPerArray = 32;
    private const long MostBytes = 256 << 20;

    private readonly long room;
    private volatile Store store;

    /// <param name="variables">Without gaps. The same rows in the same order give the same bits.</param>
    /// <param name="knots">How finely the curves may bend.</param>
    /// <param name="cacheBytes">The most that the cross products may take.</param>
    /// <param name="crew">Workers that compute them all at once, if there is room. Otherwise each is computed when first needed.</param>
    /// <param name="crossesAll">False to leave them until then even with a crew.</param>
    public ProductTable(BnVariable[] variables, Knots knots, long cacheBytes, WorkerCrew? crew = null, bool crossesAll = true)
    {
        room = Math.Min(cacheBytes, MostBytes);
        RowCount = variables[0].Length;
        long bytes = (long)sizeof(double) * knots.Count * RowCount * variables.Count(variable => variable.Measurements is not null);
        if (bytes > MemoryLimit.Bytes)
        {
            throw new BnException(
                "TooLarge",
                $"The curves of these measurements need more than {MemoryLimit.Describe(MemoryLimit.Bytes)}. "
                    + "Use a part of the rows, from Split-BnDataset, or the Mixed test or score."
            );
        }

        Regressors = new Regressor[variables.Length];
        store = new Store(variables.Length);
        void Build(int key) =>
            Regressors[key] = variables[key].Measurements is { } values
                ? new Measurement(values, key, knots)
                : Category.Of(variables[key].Codes!, key);
        WorkerCrew.ForEach(crew, variables.Length, Build);
        if (crew is not null && crossesAll)
        {
            CrossAllMeasurements(knots, crew);
        }
    }

    public int RowCount { get; }

    public Regressor[] Regressors { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Block Of(Regressor down, Regressor across)
    {
        // Only one of a block and its transpose is kept.
        bool swap = (uint)down.Key < (uint)across.Key;
        Regressor slow = swap ? across : down,
            fast = swap ? down : across;
        double[] cells = (slow.Key < 0 ? null : store.Blocks[slow.Key]?[fast.Key]) ?? Find(slow, fast);
        return swap ? new Block(cells, 1, Lanes.Padded(fast.Width)) : new Block(cells, Lanes.Padded(fast.Width), 1);
    }

    /// <summary>The joint levels of some categories, given by their ascending keys; null if there are too many.</summary>
    public Category? JointOf(ReadOnlySpan<int> keys)
    {
        // As text, a list of numbers can be looked up without a copy.
        ReadOnlySpan<char> name = MemoryMarshal.Cast<int, char>(keys);
        Store current = store;
        if (current.Joints.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out Category? known))
        {
            return known;
        }

        Category? joint = Category.Join(Array.ConvertAll(keys.ToArray(), key => (Category)Regressors[key]));
        Charge(current, (4 * BytesPerArray) + (joint is null ? 0 : 4L * RowCount));
        return current.Joints.GetOrAdd(name.ToString(), joint);
    }

    private static double[] NewBlock(Regressor slow, Regressor fast) => new double[Lanes.Padded(slow.Width) * Lanes.Padded(fast.Width)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddChunk(Measurement slow, Measurement fast, int firstRow, double[] block)
    {
        double[][] a = slow.Columns,
            b = fast.Columns;
        int stride = Lanes.Padded(b.Length);
        for (int i = 0; i < a.Length; i += 2)
        {
            Range rows = firstRow..Math.Min(firstRow + RowsPerChunk, a[0].Length);
            for (int j = 0; j < b.Length; j += Lanes.Count)
            {
                // Past the last column it is used again, for cells that nothing reads.
                int last = b.Length - 1;
                Lanes.AddProducts(
                    [a[i], a[Math.Min(i + 1, a.Length - 1)]],
                    [b[j], b[Math.Min(j + 1, last)], b[Math.Min(j + 2, last)], b[Math.Min(j + 3, last)]],
                    rows,
                    block.AsSpan((i * stride) + j),
                    block.AsSpan(((i + 1) * stride) + j)
                );
            }
        }
    }

    private double[] Find(Regressor slow, Regressor fast)
    {
        Store current = store;
        double[]?[] row = slow.Key >= 0 ? RowOf(current, slow.Key) : current.JointBlocks.GetOrAdd(slow, _ => NewRow(current));
        if (fast.Key < 0 && fast != slow)
        {
            return Compute(slow, fast);
        }

        // Workers may race here, but they all store the same values.
        ref double[]? cells = ref row[fast.Key < 0 ? Regressors.Length : fast.Key];
        if (cells is null)
        {
            Volatile.Write(ref cells, Compute(slow, fast));
            Charge(current, BytesPerArray + (8L * cells.Length));
        }

        return cells;
    }

    private double[]?[] RowOf(Store current, int key) => current.Blocks[key] ??= NewRow(current);

    private double[]?[] NewRow(Store current)
    {
        Charge(current, 8L * Regressors.Length);
        return new double[Regressors.Length + 1][];
    }

    private void Charge(Store current, long bytes)
    {
        if (current.Add(bytes) > room && store == current)
        {
            store = new Store(Regressors.Length);
        }
    }

    private double[] Compute(Regressor slow, Regressor fast)
    {
        double[] block = NewBlock(slow, fast);
        int stride = Lanes.Padded(fast.Width);
        switch (slow, fast)
        {
            case (Category first, Category second):
                first.Cross(second, block, stride);
                break;
            case (Measurement first, Measurement second):
                for (int row = 0; row < RowCount; row += RowsPerChunk)
                {
                    AddChunk(first, second, row, block);
                }

                break;
            case (Measurement first, _):
                for (int i = 0; i < first.Width; i++)
                {
                    fast.Cross(first.Columns[i], 0, block.AsSpan(i * stride, fast.Width));
                }

                break;
            case (_, Measurement second):
                double[] products = new double[slow.Width];
                for (int j = 0; j < second.Width; j++)
                {
                    slow.Cross(second.Columns[j], 0, products);
                    for (int i = 0; i < products.Length; i++)
                    {
                        block[(i * stride) + j] = products[i];
                    }
                }

                break;
        }

        return block;
    }

    /// <summary>Group by group and chunk by chunk, which reads memory far less often than pair by pair.</summary>
    private void CrossAllMeasurements(Knots knots, WorkerCrew crew)
    {
        Measurement[] all = [.. Regressors.OfType<Measurement>()];
        long bytes = all.Length * (all.Length + 1L) / 2 * (BytesPerArray + (8 * Lanes.Padded(knots.Count) * Lanes.Padded(knots.Count)));
        if (bytes > room / 2)
        {
            return;
        }

        Store current = store;
        current.Add(bytes);
        Array.ForEach(all, each => current.Blocks[each.Key] = new double[Regressors.Length + 1][]);
        Measurement[][] groups = [.. all.Chunk(MeasurementsPerGroup)];
        crew.For(groups.Length * groups.Length, (_, tile) =>
        {
            (Measurement Slow, Measurement Fast)[] pairs =
            [
                .. groups[tile / groups.Length]
                    .SelectMany(slow => groups[tile % groups.Length].Where(fast => fast.Key <= slow.Key).Select(fast => (slow, fast))),
            ];
            for (int row = 0; row < RowCount; row += RowsPerChunk)
            {
                crew.Cancellation.ThrowIfCancellationRequested();
                foreach ((Measurement slow, Measurement fast) in pairs)
                {
                    AddChunk(slow, fast, row, current.Blocks[slow.Key]![fast.Key] ??= NewBlock(slow, fast));
                }
            }
        });
    }

    private sealed class Store(int keyCount)
    {
        private long bytes;

        public double[]?[]?[] Blocks { get; } = new double[keyCount][][];

        public ConcurrentDictionary<string, Category?> Joints { get; } = [];

        public ConcurrentDictionary<Regressor, double[]?[]> JointBlocks { get; } = [];

        public long Add(long more) => Interlocked.Add(ref bytes, more);
    }
}
