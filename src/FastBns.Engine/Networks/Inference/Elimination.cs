namespace FastBns.Inference;

/// <summary>
/// Chooses, greedily, the order in which to sum out variables. Each leaves a clique: itself and its neighbours at the time.
/// </summary>
internal sealed class Elimination
{
    // Below this many cells, looking for a better order costs more than it saves.
    private const double SmallEnough = 20_000;

    private readonly int[] levels;
    private readonly bool[] comesLast;
    private readonly HashSet<int>[] neighbours;
    private readonly Rule rule;
    private readonly double mostCells;

    private Elimination(int[] levels, bool[] comesLast, int[][] scopes, Rule rule, double mostCells)
    {
        this.levels = levels;
        this.comesLast = comesLast;
        this.rule = rule;
        this.mostCells = mostCells;
        neighbours = Array.ConvertAll(levels, _ => new HashSet<int>());
        Array.ForEach(scopes, Join);
    }

    private enum Rule
    {
        LeastWeightedFill,
        LeastFill,
        SmallestClique,
    }

    /// <summary>Each clique with its own variable first, in the order of elimination; null if they would pass the limit.</summary>
    /// <param name="levels">Each variable's levels.</param>
    /// <param name="comesLast">The variables that must wait until all others are gone.</param>
    /// <param name="scopes">The variables of each table.</param>
    /// <param name="mostCells">The limit on all cliques together.</param>
    public static List<int[]>? CliquesOf(int[] levels, bool[] comesLast, int[][] scopes, double mostCells)
    {
        List<int[]>? best = null;
        foreach (Rule rule in Enum.GetValues<Rule>())
        {
            bool isWorthTrying = best is null || mostCells > SmallEnough;
            if (isWorthTrying && new Elimination(levels, comesLast, scopes, rule, mostCells).Run() is var (cliques, cells))
            {
                best = cliques;
                mostCells = cells;
            }
        }

        return best;
    }

    private (List<int[]> Cliques, double Cells)? Run()
    {
        (bool, double, double, int Variable)[] costs = [.. Enumerable.Range(0, levels.Length).Select(CostOf)];
        SortedSet<(bool, double, double, int Variable)> queue = [.. costs];
        List<int[]> cliques = [];
        double cells = 0;
        while (queue.Count > 0)
        {
            int variable = queue.Min.Variable;
            queue.Remove(queue.Min);
            if ((cells += CellsOf(variable)) > mostCells)
            {
                return null;
            }

            int[] around = [.. neighbours[variable]];
            cliques.Add([variable, .. around]);
            Array.ForEach(around, other => neighbours[other].Remove(variable));
            int before = around.Sum(other => neighbours[other].Count);
            Join(around);

            // New edges also change the fill of the nodes beside them.
            bool hasFill = around.Sum(other => neighbours[other].Count) > before && rule != Rule.SmallestClique;
            foreach (int other in hasFill ? around.SelectMany(each => neighbours[each]).Union(around) : around)
            {
                queue.Remove(costs[other]);
                queue.Add(costs[other] = CostOf(other));
            }
        }

        return (cliques, cells);
    }

    private void Join(int[] members)
    {
        foreach (int member in members)
        {
            neighbours[member].UnionWith(members);
            neighbours[member].Remove(member);
        }
    }

    private double CellsOf(int variable)
    {
        double cells = levels[variable];
        foreach (int other in neighbours[variable])
        {
            if ((cells *= levels[other]) > mostCells)
            {
                return double.PositiveInfinity;
            }
        }

        return cells;
    }

    private (bool, double, double, int) CostOf(int variable)
    {
        double cells = CellsOf(variable),
            fill = 0;
        if (rule == Rule.SmallestClique || double.IsInfinity(cells))
        {
            return (comesLast[variable], cells, cells, variable);
        }

        foreach (int a in neighbours[variable])
        {
            foreach (int b in neighbours[variable])
            {
                fill += a >= b || neighbours[a].Contains(b) ? 0
                    : rule == Rule.LeastFill ? 1
                    : (double)levels[a] * levels[b];
            }
        }

        return (comesLast[variable], fill, cells, variable);
    }
}
