using System.Runtime.CompilerServices;
using FastBns.Counting;
using FastBns.Data;
using FastBns.Networks;

namespace FastBns.Inference;

/// <summary>
/// One worker's run of a junction tree on a few rows at once, a lane each. A table whose whole family a row observes is left out
/// for that row: it is the caller's to count.
/// </summary>
internal sealed class Propagator(IReadOnlyList<double[]> tables, Observations data, CancellationToken cancellation)
{
    public const int MostLanes = 16;

    // Of levels whose weights are this close in ratio, the first is taken, so that rounding does not decide.
    private const double Tie = 1e-11;

    private readonly double[] logEvidence = new double[MostLanes];
    private readonly int[] rows = new int[MostLanes];
    private double[] cells = [];
    private double[] scratch = [];
    private double[] marginal = [];
    private bool[] isNeeded = [];
    private bool usesLogs;

    public JunctionTree Tree { get; private set; } = null!;

    public int Lanes { get; private set; }

    public int RowOf(int lane) => rows[lane];

    /// <summary>The logarithm of the sum over the tree's nodes; minus infinity if the evidence is impossible.</summary>
    public double LogEvidenceOf(int lane) => logEvidence[lane];

    /// <summary>Afterwards, the cliques of the wanted nodes can be read.</summary>
    public void Run(JunctionTree tree, ReadOnlySpan<int> someRows, Func<int, bool> isWanted)
    {
        Tree = tree;
        Lanes = someRows.Length;
        someRows.CopyTo(rows);
        if (cells.Length < tree.Cells * Lanes)
        {
            cells = GC.AllocateUninitializedArray<double>(tree.Cells * Lanes);
        }

        usesLogs = !TryRun<PlainArithmetic>(isWanted) && TryRun<LogArithmetic>(isWanted);
    }

    /// <summary>The probability of each level of a clique's own node, with the lanes side by side. Good until the next call.</summary>
    public ReadOnlySpan<double> MarginalOf(Clique clique) =>
        usesLogs ? MarginalOf<LogArithmetic>(clique) : MarginalOf<PlainArithmetic>(clique);

    /// <summary>The same for each of a factor's <see cref="Factor.Offsets"/>.</summary>
    public ReadOnlySpan<double> MarginalOf(Clique clique, Factor factor) =>
        usesLogs ? MarginalOf<LogArithmetic>(clique, factor) : MarginalOf<PlainArithmetic>(clique, factor);

    /// <summary>The level of a maximized clique's node that goes best with one joint level of its separator.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int BestLevelOf(Clique clique, int separatorCell, int lane)
    {
        ReadOnlySpan<double> weights = TableOf(clique)[((separatorCell * Lanes) + lane)..];
        int step = clique.SeparatorCells * Lanes,
            best = 0;
        for (int level = 1; level < clique.Levels; level++)
        {
            double toBeat = usesLogs ? weights[best * step] + Tie : weights[best * step] * (1 + Tie);
            best = weights[level * step] > toBeat ? level : best;
        }

        return best;
    }

    /// <summary>Where a lane's observed levels put it in a factor's table.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int StartOf(Factor factor, int lane)
    {
        int start = 0;
        foreach ((int node, int stride) in factor.Others)
        {
            start += data[node]![rows[lane]] * stride;
        }

        return start;
    }

    private Span<double> TableOf(Clique clique) => cells.AsSpan(clique.Start * Lanes, clique.Levels * clique.SeparatorCells * Lanes);

    private Span<double> MessageOf(Clique clique) =>
        cells.AsSpan((clique.Start + (clique.Levels * clique.SeparatorCells)) * Lanes, clique.SeparatorCells * Lanes);

    /// <summary>False if a weight came near to underflow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryRun<T>(Func<int, bool> isWanted)
        where T : struct, IArithmetic
    {
        Clique[] cliques = Tree.Cliques;
        Span<bool> needed = Buffers.Reserve(ref isNeeded, cliques.Length);
        Span<double> sums = stackalloc double[Lanes];
        needed.Clear();
        Array.Clear(logEvidence);
        cells.AsSpan(0, Tree.Cells * Lanes).Fill(T.One);
        bool isTiny = false;
        for (int rank = 0; rank < cliques.Length && !isTiny; rank++)
        {
            cancellation.ThrowIfCancellationRequested();
            Clique clique = cliques[rank];
            foreach (Factor factor in clique.Factors)
            {
                Span<double> weights = Buffers.Reserve(ref scratch, factor.Offsets.Length * Lanes);
                isTiny |= Gather<T>(factor, weights);
                isTiny |= TableMath<T>.Multiply(TableOf(clique), weights, factor.Map, Lanes);
            }

            // Messages are scaled to sum to one, so a long chain of them stays in range.
            Span<double> message = MessageOf(clique);
            if (clique.IsMaximized)
            {
                TableMath<T>.MaxSlices(TableOf(clique), message);
            }
            else
            {
                TableMath<T>.SumSlices(TableOf(clique), message);
            }

            TableMath<T>.SumSlices(message, sums);
            for (int lane = 0; lane < sums.Length; lane++)
            {
                logEvidence[lane] += T.ToLog(sums[lane]);
            }

            needed[rank] |= isWanted(clique.Node) && !clique.IsMaximized;
            if (clique.Parent >= 0)
            {
                TableMath<T>.Invert(sums);
                isTiny |= TableMath<T>.MultiplySlices(message, sums);
                isTiny |= TableMath<T>.Multiply(TableOf(cliques[clique.Parent]), message, clique.Map!, Lanes);
                needed[clique.Parent] |= needed[rank];
            }
        }

        for (int rank = cliques.Length - 1; rank >= 0 && !isTiny; rank--)
        {
            if (needed[rank] && cliques[rank].Parent >= 0)
            {
                cancellation.ThrowIfCancellationRequested();
                Update<T>(cliques[rank], sums);
            }
        }

        return !isTiny;
    }

    /// <summary>Brings a clique into line with its parent. A weight that underflows here is too small to show in any answer.</summary>
    private void Update<T>(Clique clique, Span<double> sums)
        where T : struct, IArithmetic
    {
        Span<double> message = MessageOf(clique),
            belief = Buffers.Reserve(ref scratch, message.Length);
        TableMath<T>.Project(TableOf(Tree.Cliques[clique.Parent]), belief, clique.Map!, Lanes);
        Normalize<T>(belief, sums);
        TableMath<T>.Invert(message);
        TableMath<T>.MultiplySlices(belief, message);
        TableMath<T>.MultiplySlices(TableOf(clique), belief);
    }

    /// <summary>Copies each lane's slice of a table. Where the row observes the node itself, its other levels get no weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Gather<T>(Factor factor, Span<double> weights)
        where T : struct, IArithmetic
    {
        double[] table = tables[factor.Node];
        int[] offsets = factor.Offsets;
        bool isTiny = false;
        int lanes = Lanes;

        // With no observed member outside the tree, all lanes start from the same slice.
        for (int cell = 0; factor.Others.Length == 0 && cell < offsets.Length; cell++)
        {
            double weight = T.From(table[offsets[cell]]);
            weights.Slice(cell * lanes, lanes).Fill(weight);
            isTiny |= T.IsTiny(weight);
        }

        for (int lane = 0; lane < lanes; lane++)
        {
            int row = rows[lane];
            if (data.CellOf(factor.Node, row) >= 0)
            {
                for (int cell = 0; cell < offsets.Length; cell++)
                {
                    weights[(cell * lanes) + lane] = T.One;
                }
            }
            else if (factor.Others.Length > 0)
            {
                for (int cell = 0, start = StartOf(factor, lane); cell < offsets.Length; cell++)
                {
                    double weight = weights[(cell * lanes) + lane] = T.From(table[start + offsets[cell]]);
                    isTiny |= T.IsTiny(weight);
                }
            }

            if (factor.HoldsNode && !data.IsGap(factor.Node, row))
            {
                DiscreteColumn own = data[factor.Node]!;
                for (int first = 0, observed = own[row]; first < offsets.Length; first += own.LevelCount)
                {
                    for (int level = 0; level < own.LevelCount; level++)
                    {
                        ref double weight = ref weights[((first + level) * lanes) + lane];
                        weight = level == observed ? weight : T.Zero;
                    }
                }
            }
        }

        return isTiny;
    }

    private Span<double> MarginalOf<T>(Clique clique)
        where T : struct, IArithmetic
    {
        Span<double> weights = Buffers.Reserve(ref marginal, clique.Levels * Lanes);
        int slice = clique.SeparatorCells * Lanes;
        for (int level = 0; level < clique.Levels; level++)
        {
            TableMath<T>.SumSlices(TableOf(clique).Slice(level * slice, slice), weights.Slice(level * Lanes, Lanes));
        }

        return ToProbabilities<T>(weights);
    }

    private Span<double> MarginalOf<T>(Clique clique, Factor factor)
        where T : struct, IArithmetic
    {
        Span<double> weights = Buffers.Reserve(ref marginal, factor.Offsets.Length * Lanes);
        TableMath<T>.Project(TableOf(clique), weights, factor.Map, Lanes);
        return ToProbabilities<T>(weights);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<double> ToProbabilities<T>(Span<double> weights)
        where T : struct, IArithmetic
    {
        Normalize<T>(weights, stackalloc double[Lanes]);
        foreach (ref double weight in weights)
        {
            weight = T.ToProbability(weight);
        }

        return weights;
    }

    private static void Normalize<T>(Span<double> weights, Span<double> sums)
        where T : struct, IArithmetic
    {
        TableMath<T>.SumSlices(weights, sums);
        TableMath<T>.Invert(sums);
        TableMath<T>.MultiplySlices(weights, sums);
    }
}
