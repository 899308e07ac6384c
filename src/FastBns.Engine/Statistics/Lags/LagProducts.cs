using System.Runtime.CompilerServices;
using FastBns.Data;
using FastBns.Regression;
using FastBns.Scheduling;

namespace FastBns.Lags;

/// <summary>
/// The cross products, about their means, of the features of every column at every lag. No lagged column is stored: one side of a product
/// is laid out once, with zeros at the rows that lack a past, and slides along the other. A slot is one column at one lag.
/// </summary>
internal sealed class LagProducts
{
    private const long MostBytes = 128 << 20;

    private readonly LagWindow window;
    private readonly ScreenedColumn[] columns;
    private readonly int[] firstFeatures;
    private readonly double[]?[] kept;
    private long room;

    public LagProducts(LagWindow window, ScreenedColumn[] columns, long cacheBytes, WorkerCrew crew)
    {
        this.window = window;
        this.columns = columns;
        room = Math.Min(cacheBytes, MostBytes);
        firstFeatures = new int[SlotCount + 1];
        for (int slot = 0; slot < SlotCount; slot++)
        {
            firstFeatures[slot + 1] = firstFeatures[slot] + ColumnAt(slot).Width;
        }

        kept = new double[FeatureCount][];
        OwnBlocks = new double[SlotCount][];
        double[]?[] buffers = new double[crew.Size][];
        crew.For(SlotCount, (worker, slot) => OwnBlocks[slot] = OwnBlockOf(slot, buffers[worker] ??= NewBuffer()));
    }

    public int RowCount => window.Rows.Length;

    public int SlotCount => columns.Length * (window.Lag + 1);

    public int FeatureCount => firstFeatures[^1];

    /// <summary>For each slot, the products of its features with each other, row by row.</summary>
    public double[][] OwnBlocks { get; }

    public int SlotOf(int column, int lag) => (column * (window.Lag + 1)) + lag;

    public (int Column, int Lag) PlaceOf(int slot) => Math.DivRem(slot, window.Lag + 1);

    public ScreenedColumn ColumnAt(int slot) => columns[PlaceOf(slot).Column];

    public int FirstFeatureOf(int slot) => firstFeatures[slot];

    /// <summary>Room for a worker to lay out one feature.</summary>
    public double[] NewBuffer() => new double[Lanes.Padded(window.Dataset.RowCount) + window.Lag];

    /// <summary>The products of one feature with all. They are shared, and must not be changed.</summary>
    public double[] Of(int slot, int feature, double[] buffer)
    {
        if (Volatile.Read(ref kept[firstFeatures[slot] + feature]) is { } known)
        {
            return known;
        }

        double[] products = new double[Lanes.Padded(FeatureCount)];
        LayOut(slot, feature, buffer);
        for (int column = 0; column < columns.Length; column++)
        {
            int done = 0;
            if (columns[column].Features is StoredFeatures { Width: >= Lanes.Count } stored)
            {
                stored.CrossFourAtEachShift(
                    buffer,
                    products.AsSpan(firstFeatures[SlotOf(column, 0)]..firstFeatures[SlotOf(column + 1, 0)])
                );
                done = Lanes.Count;
            }

            for (int other = SlotOf(column, 0); other < SlotOf(column + 1, 0); other++)
            {
                Cross(other, done, buffer, products.AsSpan((firstFeatures[other] + done)..firstFeatures[other + 1]));
            }
        }

        // Workers may race here, but they all store the same values.
        if (Interlocked.Add(ref room, -(long)sizeof(double) * products.Length) >= 0)
        {
            Volatile.Write(ref kept[firstFeatures[slot] + feature], products);
        }

        return products;
    }

    private double[] OwnBlockOf(int slot, double[] buffer)
    {
        int width = ColumnAt(slot).Width;
        double[] block = new double[width * width];
        for (int feature = 0; feature < width; feature++)
        {
            LayOut(slot, feature, buffer);
            Cross(slot, 0, buffer, block.AsSpan(feature * width, width));
        }

        return block;
    }

    private void Cross(int slot, int firstFeature, double[] laidOut, Span<double> products) =>
        ColumnAt(slot).Features.Cross(laidOut.AsSpan(PlaceOf(slot).Lag, laidOut.Length - window.Lag), firstFeature, products);

    /// <summary>Gives each present row the feature's earlier value less the mean of those, and every other row zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LayOut(int slot, int feature, double[] buffer)
    {
        Array.Clear(buffer);
        ColumnAt(slot).Features.AddTo(buffer.AsSpan(PlaceOf(slot).Lag, buffer.Length - window.Lag), feature, [1]);
        double sum = 0;
        foreach (int row in window.Rows)
        {
            sum += buffer[row];
        }

        double mean = sum / RowCount;
        int next = 0;
        foreach (int row in window.Rows)
        {
            for (; next < row; next++)
            {
                buffer[next] = 0;
            }

            buffer[next++] -= mean;
        }

        buffer.AsSpan(next).Clear();
    }
}
