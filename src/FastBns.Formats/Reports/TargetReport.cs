using System.Xml.Linq;
using FastBns.Data;
using FastBns.Formats.Pages;
using FastBns.Formats.Pictures;
using FastBns.Learning;
using FastBns.Questions;
using FastBns.Studies;
using static FastBns.Formats.Files.Markup;
using static FastBns.Formats.Reports.Blocks;

namespace FastBns.Formats.Reports;

/// <summary>A study of one column as a page to read or print. It has no script, so the preview of a mail shows all of it.</summary>
/// <param name="study">What was found.</param>
/// <param name="earlierWarnings">Those of the steps that made the data and the graph.</param>
/// <param name="script">The commands that make the page again.</param>
internal sealed class TargetReport(TargetStudy study, IEnumerable<string> earlierWarnings, string script)
{
    private const int MostContradictions = 5;

    private const double StableShare = GraphCaveats.SureDirection;

    private static readonly (string, string)[] Terms =
    [
        ("Edge", "A link between two columns that no other column explains away. An arrow says which of the two is the cause."),
        ("Held fixed", "Rows are compared only with rows that are alike in those columns. To adjust for a column is to hold it fixed."),
        ("Strength", "How much two columns say about each other when their other causes are held fixed, from 0 (nothing) to 1."),
        ("Resample", "A random choice of the rows, from which the graph was learned again."),
        ("Confidence", $"The share of the resamples in which an edge was found. {EdgeNotes.OfConfidences}"),
        (
            "Effect",
            "How much a column would change on average, through all paths, if its cause were changed in every row. For a cause that is "
                + "a number, the change is from its lower quartile to its upper. Changes from its median are added where they show more."
        ),
        (
            "95% interval",
            "The effects that fit these rows. It allows for chance, and not for a wrong graph or an unmeasured cause. "
                + "Among many intervals, about one in twenty misses the truth by chance alone."
        ),
    ];

    private readonly EdgeNotes notes = new(study.Graph, study.Stability?.Summary.Count) { IsBrief = true };

    private static string Version => typeof(BnGraph).Assembly.GetName().Version!.ToString(3);

    private string Target => study.Target;

    private EdgeFinding[] AtTarget => field ??= Array.FindAll(study.Edges, each => study.Touches(each.Edge));

    private BnImpliedIndependence[] Contradictions => field ??= Array.FindAll(study.Independences ?? [], row => !row.Holds);

    public void Write(TextWriter output, CancellationToken cancellation)
    {
        string title = $"{Target} in {study.Dataset.Name}: its causes and effects";
        string[] warnings = [.. earlierWarnings.Concat(study.Warnings).Distinct().Select(WithItsStep)];
        EdgePlots plots = EdgePlots.Of(study.Dataset, study.Part.Lag, cancellation);
        XElement CardOf(EdgeFinding finding) => Card(finding, plots.Draw(finding.Edge));
        EdgeFinding[] others = [.. study.Edges.Except(AtTarget)];
        XElement content = Element(
            "main",
            Element("h1", title),
            Aside($"{Origin()} {Assumption()}"),
            Section("In short", InShort(warnings.Length)),
            Section("Warnings", Warnings(warnings)),
            Section("The data", DataSummary.Of(study.Dataset, study.Part.Nodes.OrderBy(node => node != Target))),
            Section($"The graph around {Target}", Picture(cancellation)),
            AtTarget.Length == 0 ? null : Section($"The edges at {Target}", AtTarget.Select(CardOf)),
            study.IndirectEffects.Length == 0 ? null : Section($"Effects on {Target} through other columns", Indirect()),
            others.Length == 0 ? null : Section("The other edges in the picture", others.Select(CardOf)),
            Section("Does the graph fit the data?", Fit()),
            Section("Terms", Definitions(Terms)),
            Section(
                "To make this page again",
                Element("p", $"Run this in PowerShell with FastBns {Version} installed or imported."),
                Element("pre", script)
            )
        );
        new Page(title, content, ["Report.css"]).WriteTo(output);
    }

    private static string TitleOf(BnEdge edge) =>
        edge.Kind switch
        {
            EdgeKind.Directed => $"{edge.Source} \u2192 {edge.To}",
            EdgeKind.Undirected => $"{edge.From} \u2014 {edge.To}",
            _ => $"{edge}",
        };

    /// <summary>What a learner did with a cell, an effect may not do.</summary>
    private string WithItsStep(string warning) => study.Graph.Warnings.Contains(warning) ? $"In learning the graph: {warning}" : warning;

    private string Origin()
    {
        string? learner = study.Graph.Learner switch
        {
            null => null,
            FciLearner => "FCI",
            PcLearner => "PC-stable",
            _ => "a score search",
        };
        return learner is null
            ? "The graph was drawn, edited or read from a file, so its arrows are its author's claims."
            : $"The graph was learned from the data by {learner}"
                + (study.Graph.TimedOut ? ", which ran out of time, so it is unfinished." : ".");
    }

    private string Assumption() =>
        study.Graph.IsPag
            ? "It allows for causes that were not measured. An effect is only as right as the graph."
            : "An effect is right only if the graph is right and has every common cause. This page cannot check that it has them all.";

    private IEnumerable<XElement> InShort(int warningCount)
    {
        string[] Direct(EdgeFinding each) =>
            [TitleOf(each.Edge), HowSure(each), EffectWords.ConditionOf(each) + EffectWords.InShort(each.Effect)];
        string[] Indirect(EffectFinding each) =>
            [$"{each.Treatment} \u2192 \u2026 \u2192 {Target}", "It is as sure as the edges on the way.", EffectWords.InShort(each)];
        yield return AtTarget.Length == 0
            ? Element("p", WhyNoEdges())
            : Stacked(Table(["Edge", "How sure it is", "Effect"], AtTarget.Select(Direct).Concat(study.IndirectEffects.Select(Indirect))));
        if (study.NearMisses is [_, ..] misses)
        {
            IEnumerable<string> pairs = misses.Select(edge => $"{edge.Source} and {edge.To} in {notes.CountOf(edge.Confidence!.Value)}");
            yield return Element("p", $"The graph may lack an edge, since resamples joined {string.Join("; ", pairs)}.");
        }

        if (Contradictions.Length > 0)
        {
            yield return Warning(
                $"The data contradict the graph in {Wording.Count(Contradictions.Length, "place")}, so take its effects with care. "
                    + "\"Does the graph fit the data?\" below has the details."
            );
        }

        if (warningCount > 0)
        {
            yield return Element("p", $"Read the {(warningCount == 1 ? "warning" : "warnings")} below before you rely on this.");
        }
    }

    private string WhyNoEdges() =>
        study.Graph.Edges.Count(study.Touches) is > 0 and int count
            ? $"The graph has {Wording.Count(count, "edge")} at {Target}, but none in the part that this page was asked to show."
            : $"The graph joins {Target} to no other column. That does not rule out a link too weak for these rows to show.";

    private string HowSure(EdgeFinding finding)
    {
        BnEdge edge = finding.Edge;
        string link = (edge.Confidence, finding.Evidence) switch
        {
            (_, { IsRequired: true }) => "The link was stated beforehand.",
            ( < StableShare and double share, _) => $"The link is unstable: it was found in only {notes.CountOf(share)}.",
            ({ } share, _) => $"The link was found in {notes.CountOf(share)}.",
            (_, null or { LacksEvidence: true }) => "The data cannot tell whether the link is there.",
            (_, { IsBorneOut: true }) => "The data bear the link out.",
            _ => "The data do not bear the link out.",
        };
        string direction = edge switch
        {
            { Lag: > 0 } => "Time gives its direction.",
            { IsOfPag: true } or { Kind: EdgeKind.Bidirected } => $"It says that {edge.Meaning}.",
            { Kind: EdgeKind.Undirected } => "Its direction is open.",
            { DirectedBy: DirectionBasis.Shape } => "Only the shape of the data directs it, which is right about two times in three.",
            { DirectedBy: DirectionBasis.Knowledge } => "Its direction follows from what was stated beforehand.",
            { DirectionConfidence: < StableShare and double share } =>
                $"Its direction is in doubt: it pointed this way only {Wording.Percent(share)} of the time.",
            { DirectionConfidence: { } share } => $"It pointed this way {Wording.Percent(share)} of the time.",
            { DirectedBy: DirectionBasis.Independences } => "Its direction was inferred from the data, and not checked by resamples.",
            _ => "Its direction is the author's.",
        };
        return $"{link} {direction}";
    }

    private IEnumerable<XElement> Warnings(string[] warnings)
    {
        int ofEffects = study.Edges.Select(each => each.Effect).Concat(study.IndirectEffects).Count(effect => effect?.Warnings.Length > 0);
        if (warnings.Length == 0)
        {
            yield return Element("p", "There were none about the data or the graph.");
        }

        foreach (string warning in warnings)
        {
            yield return Warning(warning);
        }

        if (ofEffects > 0)
        {
            yield return Element("p", $"Below, {Wording.Count(ofEffects, "effect")} {(ofEffects == 1 ? "has its" : "have their")} own.");
        }

        if (warnings.Length > 0 || ofEffects > 0)
        {
            yield return Aside("The commands and options that a warning names are for whoever made this page.");
        }
    }

    private IEnumerable<XElement> Picture(CancellationToken cancellation)
    {
        const double LeastScale = 0.85;
        XElement picture = GraphPage.Draw(study.Part, cancellation);
        foreach ((string node, XElement box) in study.Part.Nodes.Zip(PictureWriter.BoxesIn(picture)))
        {
            box.SetAttributeValue("class", node == Target ? "node target" : "node");
        }

        // It shrinks only while its names can be read, and then scrolls.
        double leastWidth = LeastScale * (double)picture.Attribute("width")!;
        picture.SetAttributeValue("style", FormattableString.Invariant($"max-width:100%;min-width:{leastWidth:0}px;height:auto"));
        picture.SetAttributeValue("role", "img");
        picture.SetAttributeValue("aria-label", "The edges that are listed below");
        string share = $"{study.Part.Nodes.Count} of the graph's {Wording.Count(study.Graph.Nodes.Count, "node")}";
        yield return Element("p", $"This shows {share}, with every edge among them. {OfResamples()}");
        yield return Wide(picture);
        XElement ofTarget = Legend.Box($"The yellow node is {Target}.", ("fill", "#ffd75e"));
        yield return Legend.ListOf(Legend.Of(study.Part, study.Stability?.Summary.Count).Prepend(ofTarget));
    }

    private string OfResamples() =>
        study.Stability?.Summary switch
        {
            { Subsample: { } share } summary =>
                $"The graph was learned again from {Wording.Count(summary.Count, "resample")}, each {Wording.Percent(share)} of the rows.",
            { } summary =>
                $"The graph was learned again from {Wording.Count(summary.Count, "resample")}, each of rows drawn with replacement.",
            null when study.Graph.Learner is null => "No learner made it as it is, so each edge was tested once instead of resampled.",
            null => "It was not learned again from resamples, so this page does not say how stable its edges are.",
        };

    private XElement Card(EdgeFinding finding, EdgePlot? plot) =>
        Element(
            "article",
            Element(
                "div",
                Element("h3", TitleOf(finding.Edge)),
                EffectWords.InFull(finding.Effect, EffectWords.ConditionOf(finding)),
                Element("p", Element("strong", "How sure it is.")),
                Element("ul", notes.LinesOf(finding.Edge, finding.Evidence, plot).Select(line => Element("li", line)))
            ),
            plot?.Figure
        );

    private IEnumerable<XElement> Indirect() =>
        study.IndirectEffects.Select(each => Element("article", Element("div", Element("h3", each.Treatment), EffectWords.InFull(each))));

    private IEnumerable<XElement> Fit()
    {
        const string Idea = "Where a graph has no edge, it claims that two columns are unrelated once some others are held fixed.";
        string verdict = study.Independences switch
        {
            null when study.Graph.Nodes.Count > TargetStudy.MostNodesToTest =>
                $"A report tests those claims only for a graph of up to {TargetStudy.MostNodesToTest} nodes. Test-BnGraph takes any.",
            null => "Those claims could not be tested, as the warnings say.",
            [] => "This graph makes no such claim, so no data could contradict it.",
            { } all when Contradictions.Length == 0 =>
                $"The whole graph makes {Wording.Count(all.Length, "such claim")}, and the data contradict none. That does not prove "
                    + "the directions of its arrows.",
            { } all =>
                $"The whole graph makes {Wording.Count(all.Length, "such claim")}, and the data contradict {Contradictions.Length}, "
                    + "allowing for their number. An edge may be missing or point the wrong way.",
        };
        yield return Element("p", $"{Idea} {verdict}");
        IEnumerable<XElement> worst = Contradictions
            .OrderBy(row => row.X != Target && row.Y != Target)
            .Take(MostContradictions)
            .Select(row => Element("li", $"{row.X} and {row.Y} are related {PlainWords.WhenHeldFixed(row.Given)}."));
        yield return Element("ul", worst);
        if (Contradictions.Length > MostContradictions)
        {
            yield return Aside($"Test-BnGraph lists the other {Wording.Number(Contradictions.Length - MostContradictions)}.");
        }
    }
}
