using FastBns.Checks;
using FastBns.Data;
using FastBns.Graphs;
using FastBns.Learning;

namespace FastBns.Effects;

/// <summary>Turns a question about time into an ordinary one, with the graph unrolled and a column for each step that is used.</summary>
internal sealed class LaggedEffect
{
    private readonly NameIndex columns;
    private readonly LagWindow window;

    private LaggedEffect(EffectRequest request)
    {
        columns = NameIndex.Of(request.Dataset);
        string NameOf(string text) => Unrolling.Resolve(columns, text).ToString();
        Request = request with
        {
            Treatment = NameOf(request.Treatment),
            Outcome = NameOf(request.Outcome),
            By = request.By is null ? null : NameOf(request.By),
            Adjust = request.Adjust?.Select(NameOf).ToArray(),
            Unobserved = [],
        };
        if (Unrolling.Resolve(columns, request.Treatment).Lag < Unrolling.Resolve(columns, request.Outcome).Lag)
        {
            throw new BnException(
                "InvalidSetting",
                $"The treatment '{Request.Treatment}' comes after the outcome '{Request.Outcome}'. Put the lag on the treatment."
            );
        }

        Request = Request with { Graph = Unroll(request.Graph, request.Unobserved) };

        // Only the steps that an answer uses may cost rows at the start of each series.
        LaggedName[] used = [.. NamesIn(Request).Union(ChosenByGraph()).Select(name => Unrolling.Resolve(columns, name))];
        window = new LagWindow(NumberLabels.AsMeasurements(request.Dataset), used.Max(name => name.Lag));
        Table = window.TableOf(used);
    }

    /// <summary>The same question in the names of <see cref="Table"/>.</summary>
    public EffectRequest Request { get; }

    public BnDataset Table { get; }

    /// <summary>Null if the question is not about time.</summary>
    public static LaggedEffect? Of(EffectRequest request)
    {
        NameIndex columns = NameIndex.Of(request.Dataset);
        return request.Graph?.Lag > 0 || NamesIn(request).Any(name => Unrolling.NamesStep(columns, name)) ? new(request) : null;
    }

    /// <summary>The row of the dataset that a cell of <see cref="Table"/> came from.</summary>
    public int RowOf(string column, int row) => window.Rows[row] - Unrolling.Resolve(columns, column).Lag;

    public void CheckLevels(Action<string> warn)
    {
        if (ShortSeries.DescribeBias(window.Dataset) is { } bias)
        {
            warn(bias);
        }
    }

    /// <summary>Without a graph nothing names the treatment's causes, but its own past is nearly always one.</summary>
    public void CheckOwnPast(Action<string> warn)
    {
        LaggedName treatment = Unrolling.Resolve(columns, Request.Treatment);
        string before = $"{treatment with { Lag = treatment.Lag + 1 }}";
        if (Request is { Graph: null, Adjust: { } adjusted } && !adjusted.Contains(before))
        {
            warn($"{GraphReadings.NarrowInterval(Request.Treatment)} Add {Wording.Quote(before)} and its other causes to -Adjust.");
        }
    }

    private static IEnumerable<string> NamesIn(EffectRequest request) =>
        ((string?[])[request.Treatment, request.Outcome, request.By, .. request.Adjust ?? []]).OfType<string>();

    /// <summary>Beside -Adjust, a graph only checks the set, and one that cannot is passed over.</summary>
    private BnGraph? Unroll(BnGraph? graph, IReadOnlyList<string> unobserved)
    {
        if (graph is null)
        {
            return null;
        }

        bool IsNode(string name) => Unrolling.Find(graph.Names, name) is not null;
        bool canCheck = IsNode(Request.Treatment) && IsNode(Request.Outcome) && !graph.IsPag;
        if (Request.Adjust is not null && !canCheck)
        {
            return null;
        }

        UnrolledGraph unrolled = new(graph, GraphReadings.Asker, unobserved.Concat(graph.Nodes.Where(node => columns.Find(node) < 0)));
        string[] named = [.. NamesIn(Request).Where(IsNode)];
        return Request.Adjust is null
            ? unrolled.ForAdjustment(Request.Treatment, Request.Outcome, named)
            : unrolled.To(named.Max(name => Unrolling.Resolve(graph.Names, name).Lag) + graph.Lag);
    }

    /// <summary>The warnings come when the question is answered.</summary>
    private IEnumerable<string> ChosenByGraph() =>
        Request is { Graph: { } graph, Adjust: null }
            ? new GraphReadings(graph, Request).Find(_ => { }, CancellationToken.None).SelectMany(reading => reading.Adjusted ?? [])
            : [];
}
