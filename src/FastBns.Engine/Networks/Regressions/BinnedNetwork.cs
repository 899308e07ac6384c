using FastBns.Data;

namespace FastBns.Networks;

/// <summary>
/// Turns every regression into a table over bins, for the formats that hold only tables. A distribution is the mean of the regression's
/// over the rows of a seeded sample that have the parents in those bins, and over one more row with each parent at its bin's median.
/// </summary>
internal sealed class BinnedNetwork
{
    private const int SampleRows = 20_000;

    private readonly BnNetwork network;
    private readonly CancellationToken cancellation;
    private readonly IReadOnlyList<string>[] levels;
    private readonly double[][] sample;

    // For a measurement, its bins and the value that stands for each.
    private readonly Bins?[] bins;
    private readonly double[]?[] medians;

    private BinnedNetwork(BnNetwork network, CancellationToken cancellation)
    {
        this.network = network;
        this.cancellation = cancellation;
        levels = [.. network.Nodes.Select(node => node.Levels)];
        HalveWhereTooLarge();
        sample = Sampler.DrawValues(network, SampleRows, 1, cancellation);
        bins = [.. network.Nodes.Select((node, number) => node.IsContinuous ? Bins.OfLabels(levels[number]) : null)];
        medians = [.. bins.Select((own, node) => own is null ? null : MediansOf(sample[node], own))];
    }

    public static BnNetwork Of(BnNetwork network, CancellationToken cancellation)
    {
        if (network.HasOnlyTables)
        {
            return network;
        }

        BinnedNetwork binned = new(network, cancellation);
        return network.With(network.Nodes.Select((node, number) => node.HasTable ? node : binned.NodeOf(number)));
    }

    private static double[] MediansOf(double[] values, Bins bins)
    {
        ILookup<int, double> ofBin = values.Order().ToLookup(bins.Nearest);
        double MedianOf(int bin) => ofBin.Contains(bin) ? ofBin[bin].ElementAt(ofBin[bin].Count() / 2) : bins.ExtentOf(bin, null).Middle;
        return [.. Enumerable.Range(0, bins.Count).Select(MedianOf)];
    }

    private double CellsOf(int node) => network.Families[node].Aggregate(1.0, (cells, member) => cells * levels[member].Count);

    /// <summary>A table that would be too large gets parents of two bins, one after another, and keeps every arrow.</summary>
    private void HalveWhereTooLarge()
    {
        const double MostCells = 100_000;
        for (int node = 0; node < levels.Length; node++)
        {
            foreach (int parent in network.ParentNumbers[node])
            {
                if (CellsOf(node) > MostCells && network.Nodes[parent].IsContinuous && levels[parent].Count > 2)
                {
                    levels[parent] = CutBins.LabelsOf([Bins.OfLabels(levels[parent])![levels[parent].Count / 2].Low]);
                }
            }
        }

        int[] all = [.. Enumerable.Range(0, levels.Length)];
        int largest = all.MaxBy(CellsOf);
        if (CellsOf(largest) > BnNetwork.MaxTableCells || all.Sum(CellsOf) > BnNetwork.MaxCells)
        {
            throw new BnException(
                "TableTooLarge",
                $"As a table, {Wording.Quote(network.Nodes[largest].Name)} would have {Wording.Number(CellsOf(largest))} cells, "
                    + "which is more than a file of tables may hold. Export to .json, which keeps the regressions."
            );
        }
    }

    private BnNetworkNode NodeOf(int node)
    {
        BnNetworkNode own = network.Nodes[node];
        int[] parents = network.ParentNumbers[node],
            counts = Array.ConvertAll(parents, parent => levels[parent].Count);
        double[] table = new double[(int)CellsOf(node)],
            combination = new double[levels.Length];
        Assignment row = new(network);
        int width = levels[node].Count;
        for (int start = 0; start < table.Length; start += width)
        {
            cancellation.ThrowIfCancellationRequested();
            Array.ForEach(parents, parent => row.Values[parent] = medians[parent]?[(int)combination[parent]] ?? combination[parent]);
            Add(row, node, table.AsSpan(start, width));
            Odometer.Advance(combination, parents, counts);
        }

        for (int drawn = 0; drawn < SampleRows; drawn++)
        {
            int cell = 0;
            foreach (int parent in parents)
            {
                row.Values[parent] = sample[parent][drawn];
                cell = (cell * levels[parent].Count) + (bins[parent]?.Nearest(row.Values[parent]) ?? (int)row.Values[parent]);
            }

            Add(row, node, table.AsSpan(cell * width, width));
        }

        Distributions.Normalize(table, width);
        return new BnNetworkNode(own.Name, levels[node], own.Parents, table) { Style = own.Style, TrainingRange = own.TrainingRange };
    }

    private void Add(Assignment row, int node, Span<double> sums)
    {
        if (row.MeasurementOf(node) is { } measurement)
        {
            ConditionalValue value = row.ConditionalOf(node);
            for (int bin = 0; bin < sums.Length; bin++)
            {
                sums[bin] += value.ProbabilityOf(measurement.Unrounded(bins[node]![bin]));
            }

            return;
        }

        ReadOnlySpan<double> probabilities = row.ProbabilitiesOf(node);
        for (int level = 0; level < sums.Length; level++)
        {
            sums[level] += probabilities[level];
        }
    }
}
