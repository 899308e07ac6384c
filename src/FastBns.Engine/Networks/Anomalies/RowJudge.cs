using FastBns.Data;
using FastBns.Networks;

namespace FastBns.Anomalies;

/// <summary>One worker's means of finding how far each variable in a row is from what its parents call for.</summary>
internal sealed class RowJudge
{
    private const int ScenarioCount = 32;

    // The chance that a measurement in a gap was at one end of its range, which so few scenarios would miss.
    private const double EndChance = 0.002;

    // A fitted table's zero says only that no row had the level. A network does not keep its count of rows, so this stands for it.
    private const double AssumedRows = 100_000;

    // What follows something new to the network stays below it, by this share.
    private const double NoveltyCap = 0.8;

    // An undirected edge is taken the other way if its head overshoots by this deviation.
    private const double Overshoot = 4;

    private readonly BnNetwork network;
    private readonly NodeCells[] cells;
    private readonly NodeFindings?[] findings;
    private readonly Causes causes;
    private readonly double[][] shares;
    private readonly Scenario[] scenarios;
    private readonly Forecast[] forecasts = new Forecast[ScenarioCount];
    private readonly double[] mixture;

    // For each node in this row: whether it has no value that the network can take, how far it is beyond the familiar, and its deviation
    // if it is novel. A gap passes on the last two from its own parents.
    private readonly bool[] isUnknown;
    private readonly double[] excess;
    private readonly double[] novelty;

    /// <param name="network">The network.</param>
    /// <param name="cells">Each node's column.</param>
    /// <param name="findings">Takes the results; null for a node that is not asked about.</param>
    /// <param name="causes">The network's causes.</param>
    /// <param name="shares">From <see cref="DrawShares"/>.</param>
    public RowJudge(BnNetwork network, NodeCells[] cells, NodeFindings?[] findings, Causes causes, double[][] shares)
    {
        this.network = network;
        this.cells = cells;
        this.findings = findings;
        this.causes = causes;
        this.shares = shares;
        scenarios = [.. Enumerable.Range(0, ScenarioCount).Select(_ => new Scenario(network, cells))];
        mixture = new double[network.Nodes.Max(node => node.LevelCount)];
        isUnknown = new bool[cells.Length];
        excess = new double[cells.Length];
        novelty = new double[cells.Length];
    }

    /// <summary>
    /// Evenly spaced quantiles for each node's gaps, in an order of its own. All rows use the same, so a row's place has no effect.
    /// </summary>
    public static double[][] DrawShares(BnNetwork network)
    {
        double[] SharesOf(int node)
        {
            double[] shares = [.. Enumerable.Range(0, ScenarioCount).Select(scenario => (scenario + 0.5) / ScenarioCount)];
            new SeededRandom(1, node).Shuffle<double>(shares);
            return shares;
        }

        return [.. Enumerable.Range(0, network.Nodes.Count).Select(SharesOf)];
    }

    /// <param name="row">The row.</param>
    /// <param name="past">How many rows come before it without a break.</param>
    public void Judge(int row, int past)
    {
        Load(row);
        foreach (int node in causes.Order)
        {
            double parentExcess = 0,
                parentNovelty = 0;
            foreach (int parent in causes.Of(node))
            {
                parentExcess = Math.Max(parentExcess, excess[parent]);
                if (!causes.IsOwnPast(parent, node))
                {
                    parentExcess = Math.Max(parentExcess, causes.ExcessOf(parent, cells, row, past));
                    parentNovelty = Math.Max(parentNovelty, novelty[parent]);
                }
            }

            if (isUnknown[node] && network.ChildNumbers[node].Length > 0)
            {
                for (int scenario = 0; scenario < ScenarioCount; scenario++)
                {
                    scenarios[scenario].Fill(node, shares[node][scenario]);
                }
            }

            if (!cells[node].IsObserved(row))
            {
                excess[node] = parentExcess;
                novelty[node] = parentNovelty;
            }
            else if (findings[node] is { } own)
            {
                double deviation = Examine(node, row, parentExcess, out own.Expected[row]);
                own.Deviations[row] = parentNovelty > 0 ? Math.Min(deviation, NoveltyCap * parentNovelty) : deviation;
                TurnUndirectedEdges(node, row);
            }
        }
    }

    private void Load(int row)
    {
        for (int node = 0; node < cells.Length; node++)
        {
            NodeCells own = cells[node];
            double value = own.ValueAt(row);
            scenarios[0][node] = value;
            isUnknown[node] = double.IsNaN(value);
            excess[node] = own.ExcessAt(row);
            novelty[node] = own.IsNovel(row) ? Math.Abs(own.Deviations[row]) : 0;
        }

        if (isUnknown.Contains(true))
        {
            foreach (Scenario scenario in scenarios.AsSpan(1))
            {
                scenario.CopyFrom(scenarios[0]);
            }
        }
    }

    private bool HasUnknownParent(int node)
    {
        foreach (int parent in network.ParentNumbers[node])
        {
            if (isUnknown[parent])
            {
                return true;
            }
        }

        return false;
    }

    private double Examine(int node, int row, double parentExcess, out double expected)
    {
        NodeCells own = cells[node];
        ReadOnlySpan<Scenario> used = scenarios.AsSpan(0, HasUnknownParent(node) ? ScenarioCount : 1);
        MeasurementRegression? model = network.Nodes[node].Measurement;
        double deviation = model is null
                ? Surprise.Doubted(ExamineLevel(node, row, used, out expected), parentExcess)
                : ExamineMeasurement(node, used, parentExcess, out expected),
            number = own.NumberAt(row);

        // Neither a table nor a bound says anything of what lies beyond it.
        bool isBeyond = model is null
            ? isUnknown[node] || (own.HasMeasurement(row) && !own.Range.Ends!.Value.Contains(number))
            : (number < model.Least || number > model.Ceiling) && !own.Range.Ends!.Value.Contains(number);
        return isBeyond ? Math.Max(deviation, Surprise.Doubted(Math.Abs(own.Deviations[row]), parentExcess)) : deviation;
    }

    private double ExamineMeasurement(int node, ReadOnlySpan<Scenario> used, double parentExcess, out double expected)
    {
        double value = used[0][node];
        expected = 0;
        for (int scenario = 0; scenario < used.Length; scenario++)
        {
            forecasts[scenario] = used[scenario].ForecastOf(node);
            expected += forecasts[scenario].Expected / used.Length;
        }

        if (used.Length == 1)
        {
            return Math.Abs(forecasts[0].DeviationOf(value, parentExcess));
        }

        // Gaps widen the noise, and so too the doubt that is measured in it.
        double widening = Pool(expected, 0).Width;
        (double mean, double width, double least) = Pool(value, parentExcess * widening);

        // Far out in a long tail the scenarios differ widely, even where none of them comes near the value.
        double size = Math.Max(Math.Abs(mean) / width, least / widening);
        return size > Surprise.Familiar ? Math.Min(size, DeviationIfGapsAreRare(node, Math.Sign(mean))) : size;
    }

    /// <summary>A value's mean deviation over the scenarios, its spread with the noise, and its least size.</summary>
    private (double Mean, double Width, double Least) Pool(double value, double parentExcess)
    {
        double sum = 0,
            squares = 0,
            least = double.PositiveInfinity;
        foreach (Forecast forecast in forecasts)
        {
            double deviation = forecast.DeviationOf(value, parentExcess);
            sum += deviation;
            squares += deviation * deviation;
            least = Math.Min(least, Math.Abs(deviation));
        }

        double mean = sum / ScenarioCount;
        return (mean, Math.Sqrt(1 + Math.Max(0, (squares / ScenarioCount) - (mean * mean))), least);
    }

    /// <summary>A gap may hide a rare level or an extreme measurement. Each is tried, at the cost of its own rarity.</summary>
    private double DeviationIfGapsAreRare(int node, int side)
    {
        Scenario scenario = scenarios[0];
        double least = double.PositiveInfinity;
        void Try(int parent, double value, double chance)
        {
            double before = scenario[parent];
            scenario[parent] = value;
            double deviation = side * scenario.ForecastOf(node).DeviationOf(scenario[node], 0);
            scenario[parent] = before;

            // A measurement that would overshoot has some value on the way that fits.
            deviation = network.Nodes[parent].IsContinuous ? Math.Max(0, deviation) : deviation;
            least = Math.Min(least, Surprise.Of(deviation) + Surprise.OfChance(chance));
        }

        foreach (int parent in network.ParentNumbers[node].Where(parent => isUnknown[parent]))
        {
            NormalRange range = cells[parent].Range;
            for (int level = 0; level < range.Shares.Length; level++)
            {
                Try(parent, level, range.Shares[level]);
            }

            if (network.Nodes[parent].IsContinuous)
            {
                Try(parent, range.Ends!.Value.Low, EndChance);
                Try(parent, range.Ends!.Value.High, EndChance);
            }
        }

        return Surprise.DeviationOf(least);
    }

    private double ExamineLevel(int node, int row, ReadOnlySpan<Scenario> used, out double expected)
    {
        BnNetworkNode own = network.Nodes[node];
        Span<double> probabilities = mixture.AsSpan(0, own.LevelCount);
        probabilities.Clear();
        foreach (Scenario scenario in used)
        {
            ReadOnlySpan<double> given = scenario.ProbabilitiesOf(node);
            for (int level = 0; level < given.Length; level++)
            {
                probabilities[level] += given[level] / used.Length;
            }
        }

        expected = cells[node].HasMeasurement(row) ? MeanOfBins(own, probabilities) : MostProbableOf(probabilities);
        if (isUnknown[node])
        {
            return 0;
        }

        int observed = (int)used[0][node];
        double chance = Surprise.TailOf(probabilities, observed);
        if (used.Length > 1)
        {
            // The scenarios miss what is rarer than one of them.
            chance = Math.Max(chance, cells[node].Range.Shares[observed] / ScenarioCount);
        }

        return Surprise.DeviationOf(chance > 0 ? Surprise.OfChance(chance) : SurpriseOfZero(node));
    }

    /// <summary>The rarer the parents' levels, the fewer rows a fitted zero rests on. A zero in another tool's file is meant.</summary>
    private double SurpriseOfZero(int node)
    {
        if (network.Settings is null || !network.Nodes[node].HasTable)
        {
            return Surprise.Of(Surprise.OfNovelty);
        }

        double rows = AssumedRows;
        foreach (int parent in network.ParentNumbers[node])
        {
            rows *= cells[parent].Range.Shares[(int)scenarios[0][parent]];
        }

        return Surprise.OfChance(1 / (rows + 2));
    }

    /// <summary>
    /// A cause moves further than a regression on its effect expects. So where both ends of an undirected edge are unusual and the head
    /// overshoots, the head takes the blame.
    /// </summary>
    private void TurnUndirectedEdges(int node, int row)
    {
        if (excess[node] == 0 || !network.Nodes[node].IsContinuous)
        {
            return;
        }

        foreach (int parent in causes.UndirectedParentsOf(node))
        {
            if (excess[parent] == 0 || findings[parent] is not { } tail || HasUnknownParent(node))
            {
                continue;
            }

            double beyond = scenarios[0].ForecastOf(node).StrictDeviationOf(scenarios[0][node]) * Math.Sign(cells[node].Deviations[row]);
            if (beyond > Overshoot && excess[node] > excess[parent])
            {
                double[] head = findings[node]!.Deviations;
                head[row] = Math.Max(head[row], tail.Deviations[row]);
                tail.Deviations[row] = Surprise.Doubted(tail.Deviations[row], excess[node]);
            }
        }
    }

    private static double MeanOfBins(BnNetworkNode node, ReadOnlySpan<double> probabilities)
    {
        double mean = 0;
        for (int level = 0; level < probabilities.Length; level++)
        {
            mean += probabilities[level] * node.LevelIndex.Bins!.ExtentOf(level, node.TrainingRange).Middle;
        }

        return mean;
    }

    private static int MostProbableOf(ReadOnlySpan<double> probabilities)
    {
        int best = 0;
        for (int level = 1; level < probabilities.Length; level++)
        {
            best = probabilities[level] > probabilities[best] ? level : best;
        }

        return best;
    }
}
