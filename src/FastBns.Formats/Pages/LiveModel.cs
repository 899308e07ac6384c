using System.Text.Json;
using System.Text.Json.Serialization;
using FastBns.Data;
using FastBns.Formats.Networks;
using FastBns.Inference;
using FastBns.Networks;

namespace FastBns.Formats.Pages;

/// <summary>A network and its first question, as a page's script takes them. Scripts/Types.d.ts has the same shapes.</summary>
/// <param name="Nodes">In the order of the picture.</param>
/// <param name="Order">Parents first.</param>
/// <param name="Cliques">As <see cref="Elimination"/> gives them for all nodes; null if the page must sample.</param>
internal sealed record LiveModel(LiveModel.Node[] Nodes, int[] Order, int[][]? Cliques)
{
    /// <summary>Each takes up to twenty bytes of the file.</summary>
    public const int MostProbabilities = 1_000_000;

    // They take 80 MB while the page answers.
    private const int MostCliqueCells = 10_000_000;

    // The default encoder escapes <, > and &, so no name can end the script.
    private static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    };

    /// <summary>The pairs whose direction fitting chose.</summary>
    public required int[][] Undirected { get; init; }

    /// <summary>The arrows that only the shape of the data directed.</summary>
    public required int[][] Shaped { get; init; }

    /// <summary>The warnings that hold for every answer.</summary>
    public required string[] Cautions { get; init; }

    public static long ProbabilitiesIn(BnNetwork network) => network.Nodes.Sum(node => (long)node.Table.Length);

    /// <summary>Null if the network is too large for a page.</summary>
    /// <param name="query">The first question.</param>
    /// <param name="shares">Its answer, by the name of the node.</param>
    /// <param name="sample">A column of draws for each node.</param>
    /// <param name="cautions">Further warnings that hold for every answer.</param>
    public static LiveModel? Of(Query query, ILookup<string, double> shares, Lazy<double[][]> sample, string[] cautions)
    {
        BnNetwork network = query.Network;
        if (ProbabilitiesIn(network) > MostProbabilities)
        {
            return null;
        }

        int[] levels = [.. network.Nodes.Select(node => node.LevelCount)];
        List<int[]>? cliques = network.HasOnlyTables
            ? Elimination.CliquesOf(levels, new bool[levels.Length], network.Families, MostCliqueCells)
            : null;
        int[] EndsOf(BnEdge edge) => [network.Resolve(edge.From), network.Resolve(edge.To)];
        Node[] nodes = [.. network.Nodes.Select((node, number) => NodeOf(query, number, [.. shares[node.Name]], sample))];
        return new LiveModel(nodes, [.. network.TopologicalOrder()], cliques?.ToArray())
        {
            Undirected = [.. network.UndirectedEdges.Select(EndsOf)],
            Shaped = [.. network.ShapeEdges.Select(EndsOf)],
            Cautions = [.. cautions, .. CautionsOf(network)],
        };
    }

    public string ToJson() => JsonSerializer.Serialize(this, Options);

    private static IEnumerable<string> CautionsOf(BnNetwork network)
    {
        if (network.DroppedEdges.Count > 0)
        {
            yield return $"These numbers may be far off, since there were too few rows to keep {Wording.Edges(network.DroppedEdges)}.";
        }

        if (network.Lag > 0)
        {
            yield return "The numbers for the present are rough unless the nodes of the past, whose names end in [t-N], are observed.";
        }

        foreach (string sentence in Caveats.OfAdjustments(network))
        {
            yield return sentence;
        }
    }

    private static Node NodeOf(Query query, int number, double[] shares, Lazy<double[][]> sample)
    {
        BnNetworkNode node = query.Network.Nodes[number];
        int[] parents = query.Network.ParentNumbers[number];
        string[] parentNumbers = Array.ConvertAll(parents, parent => FormattableString.Invariant($"{parent}"));
        Interval[]? bins = node.IsContinuous ? [.. node.Levels.Select((_, level) => node.LevelIndex.Bins![level])] : null;
        return new Node([.. node.Levels.Select(level => NetworkBars.LabelOf(node, level))], parents, shares)
        {
            Table = node.HasTable ? node.Table : null,
            Logits = !node.HasTable && node.Regression is LogisticRegression logistic
                ? Array.ConvertAll(logistic.Logits, logit => StoredPredictor.Of(logit, parentNumbers))
                : null,
            Measurement = node.Measurement is { } measurement ? StoredMeasurement.Of(measurement, parentNumbers) : null,
            Bins = bins?.Select(bin => RangeOf(node, bin)).ToArray(),
            Typical = bins?.Select(bin => TypicalOf(bin, node.Measurement!, sample.Value[number])).ToArray(),
            TrainingRange = node is { IsContinuous: true, TrainingRange: { } range } ? [range.Low, range.High] : null,
            IsBinned = node is { IsContinuous: false, LevelIndex.Bins: not null },
            EmptyCombinations = node.IsEmptyCombination?.Index().Where(each => each.Item).Select(each => each.Index).ToArray(),
            Finding = FindingOf(query, number),
        };
    }

    private static Finding? FindingOf(Query query, int number)
    {
        BnNetworkNode node = query.Network.Nodes[number];
        if (query.TextOf(number) is not { } text)
        {
            return null;
        }

        Restriction? restriction = query.Restrictions[number];
        return restriction is null
            ? new Finding(query.IsSet[number], $"= {text}") { Value = query.Values[number] }
            : new Finding(IsSet: false, $"in {text}")
            {
                Weights = restriction.Weights,
                Ranges = node.IsContinuous ? Array.ConvertAll(restriction.Ranges, range => RangeOf(node, range)) : null,
            };
    }

    private static Range RangeOf(BnNetworkNode node, Interval rounded)
    {
        Interval range = node.Measurement!.Unrounded(rounded);
        static double? LimitOf(double limit) => double.IsFinite(limit) ? limit : null;
        return new Range(LimitOf(range.Low), LimitOf(range.High), range.IncludesLow, range.IncludesHigh);
    }

    /// <summary>The median of a bin with few digits. A bin cannot be set, so a click on its bar sets this.</summary>
    private static double TypicalOf(Interval bin, MeasurementRegression model, double[] draws)
    {
        double[] within = [.. draws.Where(bin.Contains).Order()];
        double median = within.Length > 0 ? within[within.Length / 2] : model.Rounded(double.IsFinite(bin.Low) ? bin.Low : bin.High - 1),
            spread = within.Length > 0 ? within[^1] - within[0] : 0;
        double rounded = spread > 0 ? Math.Round(median, Math.Clamp(1 - (int)Math.Floor(Math.Log10(spread)), 0, 15)) : median;
        return !double.IsFinite(median) ? 0
            : bin.Contains(rounded) ? rounded
            : median;
    }

    internal sealed record Node(string[] Levels, int[] Parents, double[] FirstShares)
    {
        public double[]? Table { get; init; }

        public StoredPredictor[]? Logits { get; init; }

        public StoredMeasurement? Measurement { get; init; }

        public Range[]? Bins { get; init; }

        public double[]? Typical { get; init; }

        public double[]? TrainingRange { get; init; }

        public bool IsBinned { get; init; }

        public int[]? EmptyCombinations { get; init; }

        public Finding? Finding { get; init; }
    }

    /// <summary>What is known of a node: one level or number, some of its levels, or some ranges.</summary>
    internal sealed record Finding(bool IsSet, string Text)
    {
        public double? Value { get; init; }

        public double[]? Weights { get; init; }

        public Range[]? Ranges { get; init; }
    }

    internal sealed record Range(double? Low, double? High, bool IncludesLow, bool IncludesHigh);
}
