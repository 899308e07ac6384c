using FastBns.Data;
using FastBns.Graphs;
using FastBns.Independence;

namespace FastBns.Learning;

/// <summary>Explains a graph that no single run made, by testing each pair given the set that would separate it without an edge.</summary>
internal sealed class DrawnEvidenceFinder
{
    private readonly EvidenceRequest request;
    private readonly NameIndex names;
    private readonly HashSet<int> unobserved;
    private readonly ImpliedIndependences independences;
    private readonly NodeTests tests;
    private readonly EdgeStrengths strengths;
    private readonly ILookup<(string, string), BnEdge> edges;

    /// <param name="request">The question.</param>
    /// <param name="test">Null for the one that sees most.</param>
    public DrawnEvidenceFinder(EvidenceRequest request, IndependenceTest? test = null)
    {
        this.request = request;
        BnGraph graph = request.Graph;
        BnDataset dataset = request.Dataset ?? graph.Dataset ?? throw Evidence.LacksData(graph);
        names = graph.Names;
        unobserved = graph.UnobservedWith([]);
        independences = new ImpliedIndependences(graph.DiagramFor("Get-BnEvidence").Dag, unobserved);
        tests = new NodeTests(graph, dataset, unobserved, new PcSettings { Robust = true, Alpha = 0.05, Test = test });
        strengths = new EdgeStrengths(tests.Dataset, tests.View);
        edges = graph.Edges.OrderBy(edge => edge.Kind).ToLookup(edge => edge.Ends);
    }

    public BnEvidence[] Explain()
    {
        ITester tester = tests.CreateTester();
        return [.. request.Pairs.Select(pair => Explain(names.Resolve(pair.X), names.Resolve(pair.Y), tester))];
    }

    private BnEvidence Explain(int x, int y, ITester tester)
    {
        request.Cancellation.ThrowIfCancellationRequested();
        Pair pair = Evidence.PairOf(x, y);
        BnEdge[] between = [.. edges[(names[pair.Low], names[pair.High])]];
        BnEdge? edge = between.FirstOrDefault();
        bool isObserved = !unobserved.Contains(x) && !unobserved.Contains(y);
        bool hasTwoEdges = between.Length > 1;
        if (!isObserved || hasTwoEdges || independences.SeparatorOf(x, y) is not { } given)
        {
            string obstacle =
                !isObserved ? "One of them is unobserved"
                : hasTwoEdges ? "The arrow and the hidden cause (<->) could each explain a relation"
                : "No observed set could separate them, with an edge or without";
            return new BnEvidence(names[x], names[y])
            {
                Edge = edge?.With(null),
                LacksEvidence = true,
                Reason = $"{obstacle}, so the data cannot tell.",
                SummaryOfLink = isObserved
                    ? "The data cannot tell, since something unmeasured could explain a relation between them."
                    : "The data cannot tell, since one of them was not measured.",
            };
        }

        TestResult result = tests.Run(tester, x, y, given);
        string[] givenNames = Array.ConvertAll(given, node => names[node]);
        string test = Evidence.TextOfTest(givenNames, result.PValue);
        string verdict = (result.Verdict, edge) switch
        {
            (Verdict.Untestable, _) => "",
            (Verdict.Dependent, null) => "The data call for an edge that the graph lacks. ",
            (Verdict.Dependent, _) => "The data bear this link out. ",
            (_, null) => "",
            _ => "The data do not bear this link out. ",
        };
        string ColumnOf(string name) => tests.VariableOf(names.Resolve(name)).Name;
        EdgeMeasure Measure() => strengths.Measure(ColumnOf(edge.From), ColumnOf(edge.To), givenNames.Select(ColumnOf));
        return new BnEvidence(names[x], names[y])
        {
            Edge = edge?.With(new Lazy<EdgeMeasure>(Measure)),
            Given = ReadableList.Of(givenNames),
            Statistic = result.Statistic,
            DegreesOfFreedom = result.DegreesOfFreedom,
            PValue = result.PValue,
            LacksEvidence = result.Verdict == Verdict.Untestable,
            IsBorneOut = result.Verdict == Verdict.Dependent,
            SummaryOfLink = verdict + PlainWords.OfTest(givenNames, result, tests.IsLinear(x, y)),
            Reason = (result.Verdict, edge) switch
            {
                (Verdict.Untestable, _) => $"There were too few rows or no degrees of freedom to test them {test}.",
                (Verdict.Dependent, null) => $"The graph has no edge, yet they are related {test}.",
                (Verdict.Dependent, { DirectedBy: DirectionBasis.Shape }) =>
                    $"They are related {test}, but only the shape of the data directs the edge.{Evidence.OfShape}",
                (Verdict.Dependent, _) => $"They are related {test}, as the edge says.",
                (_, null) => $"No relation was found {test}, as the graph says. {tests.LimitFor(x, y)}".TrimEnd(),
                _ => $"The graph has an edge, yet no relation was found {test}. {tests.LimitFor(x, y)}".TrimEnd(),
            },
        };
    }
}
