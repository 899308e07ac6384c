using System.Xml.Linq;
using FastBns.Data;
using FastBns.Formats.Pictures;
using FastBns.Graphs;
using FastBns.Inference;
using FastBns.Learning;
using FastBns.Networks;
using static FastBns.Formats.Files.Markup;

namespace FastBns.Formats.Pages;

/// <summary>Draws a network as a page with the answer to one question, on which a reader can ask others.</summary>
internal sealed class NetworkPage
{
    private const int Draws = 10_000;

    private static readonly string[] LiveScripts =
        ["JunctionTree.js", "Regression.js", "Sampler.js", "Caveats.js", "Bars.js", "NetworkPage.js"];

    private readonly Query query;
    private readonly Answers answers;
    private readonly BnNetwork network;
    private readonly BnProbability[] probabilities;
    private readonly ILookup<string, double> shares;
    private readonly Lazy<double[][]> sample;
    private readonly CancellationToken cancellation;

    private NetworkPage(Query query, Answers answers, CancellationToken cancellation)
    {
        this.query = query;
        this.answers = answers;
        this.cancellation = cancellation;
        network = query.Network;
        probabilities = answers.Probabilities();
        shares = probabilities.ToLookup(each => each.Variable, each => each.Probability);
        sample = new Lazy<double[][]>(() => Sampler.DrawValues(network, Draws, 1, cancellation));
    }

    /// <param name="query">The first question.</param>
    /// <param name="answers">Its answer.</param>
    /// <param name="warnings">Those of that answer.</param>
    /// <param name="ofGraph">The warnings of the graph that the network was fitted to, which hold for every answer.</param>
    /// <param name="cancellation">Stops it.</param>
    public static Page Of(Query query, Answers answers, List<string> warnings, string[] ofGraph, CancellationToken cancellation) =>
        new NetworkPage(query, answers, cancellation).Build(warnings, ofGraph);

    private static string HintOf(LiveModel? model) =>
        (model switch
        {
            null => "",
            { Cliques: null } => "Click a level, and every bar follows. The page cannot work this network out exactly, so it samples it, "
                + "and says how far off a bar may be. ",
            _ => "Click a level, and every bar follows exactly. ",
        })
        + $"Click a node's name for its neighbours, or an arrow for what it says. {Viewer.HowToMove}";

    private static XElement Choice(string value, string label, string meaning, bool isChecked) =>
        Element(
            "label",
            ("title", meaning),
            Element("input", ("type", "radio"), ("name", "mode"), ("value", value), ("checked", isChecked ? "" : null)),
            label
        );

    private Page Build(List<string> warnings, string[] ofGraph)
    {
        LiveModel? model = LiveModel.Of(query, shares, sample, ofGraph);
        HashSet<(string, string)> doubtful = [.. network.UndirectedEdges.Concat(network.ShapeEdges).Select(edge => edge.Ends)];
        BnGraph graph = new(network.Name, network.Nodes.Select(node => node.Name), network.Edges.Select(edge => edge.Unrolled()));
        bool hasPlots = graph.Edges.Count <= EdgePlots.MostEdges;
        EdgePlots plotter = new(ColumnOf, "draws from the network", cancellation);
        Viewer viewer = new(network.Name, network.ToString(), Draw(graph, doubtful))
        {
            Hint = HintOf(model) + (hasPlots ? "" : $" {EdgePlots.TooMany}"),
            Key = KeyOf(doubtful.Count > 0, model),
            Warnings = [.. ofGraph, .. warnings],
            Plots = graph.Edges.Select(edge => hasPlots ? plotter.Draw(edge)?.Figure : null),
            Controls = ControlsOf(model),
        };
        return model is null ? viewer.With("GraphPage.js") : viewer.With(LiveScripts) with { Model = model.ToJson() };
    }

    private XElement Draw(BnGraph graph, HashSet<(string, string)> doubtful)
    {
        Dictionary<string, NodeBox> boxes = network.Nodes.Index().ToDictionary(
            node => node.Item.Name,
            node => NetworkBars.BoxOf(node.Item, [.. shares[node.Item.Name]], CaptionOf(node.Index))
        );
        XElement picture = PictureWriter.Draw(graph, name => boxes[name], cancellation);
        foreach ((int node, XElement box) in PictureWriter.BoxesIn(picture).Index())
        {
            box.SetAttributeValue("data-state", query.IsSet[node] ? "set" : query.TextOf(node) is null ? null : "observed");
        }

        HashSet<(string, string)> undirected = [.. network.UndirectedEdges.Select(edge => edge.Ends)];
        foreach ((BnEdge edge, XElement line) in graph.Edges.Zip(PictureWriter.LinesIn(picture)))
        {
            string ofDirection =
                undirected.Contains(edge.Ends) ? "\nThe data left the direction open, so this arrow is one choice of two."
                : doubtful.Contains(edge.Ends) ? $"\nThe arrow is directed {PlainWords.ByShape}."
                : "";
            line.Add(Attribute("data-evidence", NoteOn(edge) + ofDirection));
            line.SetAttributeValue("stroke-dasharray", doubtful.Contains(edge.Ends) ? PictureWriter.Dashes : null);
            line.SetAttributeValue("data-cut", query.IsSet[network.Resolve(edge.To)] ? "" : null);
        }

        return picture;
    }

    private string NoteOn(BnEdge edge)
    {
        string[] others = [.. network.Nodes[network.Resolve(edge.To)].Parents.Except([edge.From])];
        return $"In this network, {edge.To} depends directly on {edge.From}"
            + (others.Length == 0 ? " and on nothing else." : $", and also on {Wording.And(others)}.");
    }

    private BnVariable ColumnOf(string name)
    {
        int number = network.Resolve(name);
        BnNetworkNode node = network.Nodes[number];
        double[] draws = sample.Value[number];
        return node.IsContinuous
            ? new BnVariable(name, draws)
            : new BnVariable(name, node.Levels, DiscreteColumn.Create(draws.Length, node.LevelCount, row => (int)draws[row]));
    }

    /// <summary>A measurement's value, or its mean and standard deviation. Null for a category.</summary>
    private string? CaptionOf(int node)
    {
        if (!network.Nodes[node].IsContinuous)
        {
            return null;
        }

        BnDistribution own = answers.DistributionOf(node, BnDistribution.UsualConfidence);
        return query.Levels[node] >= 0
            ? $"= {query.TextOf(node)}"
            : $"mean {Wording.Rounded(own.Mean)}, sd {Wording.Rounded(own.StandardDeviation)}";
    }

    private XElement ControlsOf(LiveModel? model)
    {
        string asked =
            (query.Describe(set: false) is [_, ..] given ? $"Observed: {given}. " : "")
            + (query.Describe(set: true) is [_, ..] set ? $"Set: {set}." : "");
        string accuracy = probabilities.Max(each => each.StandardError) is { } error
            ? FormattableString.Invariant($"Sampled, so a bar may be off by {Math.Max(0.1, 200 * error):0.0} points.")
            : "";
        string? limit = model is not null
            ? null
            : $"The bars cannot be clicked. This network has {Wording.Number(LiveModel.ProbabilitiesIn(network))} probabilities, and a "
                + $"page holds {Wording.Number(LiveModel.MostProbabilities)}. Another question needs Export-BnNetwork -Given or -Do.";
        XElement? modes = model is null
            ? null
            : Element(
                "div",
                ("role", "radiogroup"),
                ("aria-label", "What a click on a level does"),
                Element("span", "A click on a level"),
                Choice("observe", "observes it", "What else is likely where this is seen?", isChecked: true),
                Choice("set", "sets it", "What would follow if this were made so?", isChecked: false)
            );
        return Element(
            "div",
            ("id", "question"),
            modes,
            limit is null ? null : Element("strong", limit),
            Element("div", ("id", "findings"), asked),
            Element("div", ("id", "status"), ("role", "status"), accuracy)
        );
    }

    private IEnumerable<XElement> KeyOf(bool hasDoubtfulArrows, LiveModel? model)
    {
        EdgeType arrow = EdgeType.Of(EdgeKind.Directed);
        string ofMeasurements = network.Nodes.Any(node => node.IsContinuous)
            ? " A measurement has ranges, with its mean and standard deviation (sd)."
                + (model is null ? "" : " Setting a range sets a typical number within it.")
            : "";
        yield return Legend.Box($"A bar is the probability of a level, given all that is known.{ofMeasurements}", ("class", "filled"));
        yield return Legend.Box("Observed: this was seen, which tells of its causes and of its effects.", ("class", "observed"));
        yield return Legend.Box(
            "Set: this was made so from outside, which changes only its effects. That is right only if the arrows are causes.",
            ("class", "set")
        );
        yield return Legend.Line(arrow, "A -> B: B depends directly on A.");
        yield return Legend.Line(arrow, "A dotted arrow is cut, since its head is set.", ("data-cut", ""));
        if (hasDoubtfulArrows)
        {
            yield return Legend.Dashed("The direction of a dashed arrow is in doubt.");
        }

        if (network.Lag > 0)
        {
            yield return Legend.Box("A name that ends in [t-N] is that column N steps earlier.", ("fill", NodeBox.UsualFill));
        }
    }
}
