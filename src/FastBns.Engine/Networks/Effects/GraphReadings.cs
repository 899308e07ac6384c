using FastBns.Data;
using FastBns.Graphs;
using FastBns.Questions;

namespace FastBns.Effects;

/// <summary>One way to read a graph's answer.</summary>
/// <param name="Adjusted">The columns to adjust for; null if the treatment has no path to the outcome.</param>
/// <param name="Assumes">The directions that it gives to undirected edges, if other directions give another answer.</param>
internal sealed record GraphReading(string[]? Adjusted, string? Assumes = null);

/// <summary>
/// What a graph says to adjust for. Where undirected edges leave that open, the first edge of a path that may be causal is directed
/// each way in turn, until every branch has one answer (Guo and Perković, 2021).
/// </summary>
internal sealed class GraphReadings
{
    public const string Asker = "Get-BnEffect";

    private const int MostBranches = 256;

    private readonly BnGraph graph;
    private readonly CausalDiagram diagram;
    private readonly int treatment;
    private readonly int outcome;
    private readonly int[] given;
    private readonly HashSet<int> hidden;

    // Each node's column, or null.
    private readonly string?[] columns;
    private readonly List<(int[]? Adjusted, Step[] Assumed)> branches = [];
    private readonly HashSet<int> deciding = [];
    private readonly SortedSet<int> unadjustedCauses = [];

    public GraphReadings(BnGraph graph, EffectRequest request)
    {
        this.graph = graph;
        diagram = graph.DiagramFor(Asker);
        treatment = graph.Names.Resolve(request.Treatment);
        outcome = graph.Names.Resolve(request.Outcome);
        NameIndex names = NameIndex.Of(request.Dataset);
        string? ColumnOf(LaggedName node) => names.Find(node.Column) is >= 0 and int at ? $"{node with { Column = names[at] }}" : null;
        columns = [.. Enumerable.Range(0, graph.Names.Count).Select(diagram.PlaceOf).Select(ColumnOf)];
        given = request.By is not null && graph.Names.Find(request.By) is >= 0 and int by ? [by] : [];
        hidden = graph.UnobservedWith(request.Unobserved);
        hidden.UnionWith(Enumerable.Range(0, columns.Length).Where(node => columns[node] is null));
        hidden.ExceptWith(given);
    }

    private string TreatmentName => Wording.Quote(graph.Names[treatment]);

    private string OutcomeName => Wording.Quote(graph.Names[outcome]);

    public static string NarrowInterval(string treatment) =>
        $"Rows close in time are alike, so the interval may be too narrow unless the causes of {Wording.Quote(treatment)} are held fixed.";

    public List<GraphReading> Find(Action<string> warn, CancellationToken cancellation)
    {
        CheckGroups();
        Explore(diagram, [], cancellation);
        GraphCaveats caveats = new(graph, diagram, warn);
        caveats.CheckAncestorsOf([treatment, outcome, .. diagram.IsPag ? given : []]);
        caveats.CheckDirectionsAt(deciding);
        if (unadjustedCauses.Count > 0)
        {
            warn($"{NarrowInterval(graph.Names[treatment])} That could not be done for {NamesOf(unadjustedCauses)}.");
        }

        string TextOf(Step[] arrows) => string.Join(", ", arrows.Select(step => $"{graph.Names[step.From]} -> {graph.Names[step.To]}"));
        List<GraphReading> readings =
        [
            .. branches
                .GroupBy(branch => branch.Adjusted is null ? "none" : string.Join(' ', branch.Adjusted))
                .Select(alike => new GraphReading(
                    alike.First().Adjusted?.Select(node => columns[node]!).ToArray(),
                    string.Join("; or ", alike.Select(branch => TextOf(branch.Assumed)))
                )),
        ];
        if (readings is [GraphReading only])
        {
            return [only with { Assumes = null }];
        }

        warn(
            $"There are {readings.Count} answers, since the graph does not direct {Wording.Edges(OpenEdges(), 5)}. "
                + "Assumes says what each takes for granted. Direct the edges with Edit-BnGraph -Add, or learn with -Tier."
        );
        return readings;
    }

    /// <summary>Warns if the graph says that a set of the user's own is not valid.</summary>
    public void Check(IEnumerable<string> set, Action<string> warn)
    {
        CheckGroups();
        Adjustment adjustment = new(diagram, treatment, outcome, hidden);
        HashSet<int> nodes = [.. set.Select(graph.Names.Find).Where(node => node >= 0), .. given];
        if (diagram.IsPag)
        {
            new GraphCaveats(graph, diagram, warn).CheckAncestorsOf([treatment, outcome, .. nodes]);
        }

        if (adjustment.InvisibleStart() is { } invisible)
        {
            warn($"The graph cannot confirm -Adjust: {AdjustmentQuestion.WhyUntold(diagram, invisible)} The estimate assumes otherwise.");
        }
        else if (adjustment.UndirectedStart() is not null)
        {
            warn($"The graph does not say whether {TreatmentName} causes {OutcomeName} by all its paths. -Adjust takes that for granted.");
        }
        else if (nodes.Where(adjustment.Forbids).Select(node => graph.Names[node]).Order().ToArray() is [_, ..] effects)
        {
            bool isSure = !diagram.IsPag || nodes.Where(adjustment.Forbids).All(diagram.Drawn.Descendants(treatment).Reaches);
            warn(
                $"In the graph, {TreatmentName} {(isSure ? "causes" : "may cause")} {Wording.Names(effects, 5)}, "
                    + $"so this {(isSure ? "is not" : "may not be")} its total effect. "
                    + "Leave its effects out of -Adjust."
            );
        }
        else if (adjustment.Sets.OpenPathGiven(nodes) is { } open)
        {
            warn($"In the graph, -Adjust leaves the path {diagram.TextOf(open)} open, so the estimate may be biased. Block it.");
        }
        else if (diagram.IsUnrolled && diagram.Completed.ParentsOf(treatment).Except(nodes).Order().ToArray() is [_, ..] causes)
        {
            warn($"{NarrowInterval(graph.Names[treatment])} Add {NamesOf(causes)} to -Adjust.");
        }
    }

    private string NamesOf(IEnumerable<int> nodes) => Wording.Names(nodes.Select(node => graph.Names[node]), 5);

    private IEnumerable<BnEdge> OpenEdges() =>
        branches
            .SelectMany(branch => branch.Assumed)
            .Select(step => new BnEdge(graph.Names[step.From], graph.Names[step.To], EdgeKind.Undirected))
            .Distinct();

    private void CheckGroups()
    {
        foreach (int by in given)
        {
            Adjustment towards = new(diagram, treatment, by, hidden);
            if (towards.OnCausalPath.Count > 0 || towards.UndirectedStart() is not null)
            {
                bool isSure = diagram.IsPag ? diagram.Drawn.Descendants(treatment).Reaches(by) : towards.UndirectedStart() is null;
                throw new BnException(
                    "InvalidSetting",
                    $"In the graph, {TreatmentName} {(isSure ? "causes" : "may cause")} "
                        + $"{Wording.Quote(graph.Names[by])}, so its groups would differ because of the treatment. "
                        + "Give -By a column that comes before the treatment."
                );
            }
        }
    }

    private void Explore(CausalDiagram branch, Step[] assumed, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        Adjustment adjustment = new(branch, treatment, outcome, hidden, given);
        if (adjustment.InvisibleStart() is { } invisible)
        {
            throw AdjustmentQuestion.Untold(branch, invisible);
        }

        if (adjustment.UndirectedStart() is [Step first, ..])
        {
            foreach (Step arrow in (Step[])[first, first.Back])
            {
                if (branch.WithArrow(arrow) is { } directed)
                {
                    Explore(directed, [.. assumed, arrow], cancellation);
                }
            }

            return;
        }

        deciding.UnionWith(adjustment.OnCausalPath.Append(treatment));
        int[]? set = adjustment.OnCausalPath.Count == 0 ? null : SetOf(adjustment, branch);
        branches.Add((set, assumed));
        if (set is not null && diagram.IsUnrolled)
        {
            unadjustedCauses.UnionWith(branch.Completed.ParentsOf(treatment).Except(set));
        }

        if (branches.Count > MostBranches)
        {
            throw new BnException(
                "TooManyAnswers",
                $"Undirected edges leave over {MostBranches} ways for {TreatmentName} to act on {OutcomeName}. "
                    + $"Direct {Wording.Edges(OpenEdges(), 5)} with Edit-BnGraph -Add, or learn with -Tier."
            );
        }
    }

    /// <summary>
    /// A learner misses weak arrows into the outcome, which still bias the estimate if they come from a strong cause of the treatment.
    /// So for a learned graph the treatment's parents are added (Belloni, Chernozhukov and Hansen, 2014).
    /// With lags they always are. What they leave of the treatment is new at each step, so the rows' influences on the estimate are
    /// uncorrelated, as the standard error assumes.
    /// </summary>
    private int[] SetOf(Adjustment adjustment, CausalDiagram branch)
    {
        if (adjustment.Sets.UnblockablePath() is { } open)
        {
            string[] absent = [.. open.Where(step => columns[step.To] is null).Select(step => graph.Names[step.To])];
            throw absent.Length == 0
                ? AdjustmentQuestion.Unblockable(branch, open)
                : AdjustmentQuestion.Unblockable(branch, open, $"The data has no column for {Wording.Names(absent, 5)}.");
        }

        int[] nearest = [.. adjustment.Sets.NearestToY()!.Union(given).Order()];
        if (graph is { Learner: null, Dataset: null } && !diagram.IsUnrolled)
        {
            return nearest;
        }

        IEnumerable<Step> toCauses = branch
            .Completed.StepsFrom(treatment)
            .Where(step => step.FromMark == EdgeMark.Arrow && !step.IsBidirected);
        HashSet<int> wider = [.. nearest, .. toCauses.Select(step => step.To).Except(hidden)];
        return adjustment.Sets.OpenPathGiven(wider) is null ? [.. wider.Order()] : nearest;
    }
}
