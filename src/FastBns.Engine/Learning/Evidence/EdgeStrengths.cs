using FastBns.Categorical;
using FastBns.Counting;
using FastBns.Data;
using FastBns.Independence;
using FastBns.Mixed;

namespace FastBns.Learning;

/// <summary>
/// Puts every edge on the scale of a correlation: √(1 - exp(-2 I)) for the conditional mutual information I (Linfoot, 1957).
/// </summary>
/// <param name="dataset">The data.</param>
/// <param name="view">How the learner took the measurements.</param>
internal sealed class EdgeStrengths(BnDataset dataset, MeasurementView view)
{
    // More digits would show the order of the rows.
    private const int Digits = 4;

    // An edge has a sign when a straight line makes up this much of its information.
    private const double TrendShare = 0.5;

    // The sign with nothing held fixed is mentioned only if it is this many standard errors from zero.
    private const double ClearScore = 2;

    private static readonly TestOptions GSquared = new(IndependenceTest.GSquared, DegreesOfFreedom: DegreesOfFreedom.Expected);

    private Dictionary<string, BnVariable> ByName => field ??= dataset.Variables.ToDictionary(variable => variable.Name);

    /// <summary>
    /// The edges with their strengths, which are measured when first asked for: an arrow's given its head's other parents, and any
    /// other's given the parents of both ends.
    /// </summary>
    public List<BnEdge> AddTo(IEnumerable<BnEdge> edges)
    {
        List<BnEdge> all = [.. edges];
        Lazy<LagWindow> window = new(() => new LagWindow(dataset, all.Max(edge => edge.Lag)));
        bool hasLags = all.Exists(edge => edge.Lag > 0);
        Lazy<ILookup<string, string>> parents = new(() => ParentsIn(all));
        EdgeMeasure MeasureOf(BnEdge edge)
        {
            string[] given = ParentsAround(edge, parents.Value);
            EdgeStrengths own = hasLags ? new(window.Value.TableOf([edge.Source, edge.To, .. given]), view) : this;
            return own.Measure(edge.Source, edge.To, given);
        }

        return all.ConvertAll(edge => edge.With(new Lazy<EdgeMeasure>(() => MeasureOf(edge))));
    }

    public static ILookup<string, string> ParentsIn(IEnumerable<BnEdge> edges) =>
        BnEdge.InOrder(edges).Where(edge => edge.Kind == EdgeKind.Directed).ToLookup(edge => edge.To, edge => edge.Source);

    /// <summary>What an edge's strength holds fixed.</summary>
    public static string[] ParentsAround(BnEdge edge, ILookup<string, string> parents) =>
        [.. parents[edge.To].Union(edge.Kind == EdgeKind.Directed ? [] : parents[edge.From]).Except([edge.Source, edge.To])];

    public EdgeMeasure Measure(string x, string y, IEnumerable<string> given)
    {
        BnVariable[] variables = [.. given.Prepend(y).Prepend(x).Select(AsLearned)];
        int[] others = [.. Enumerable.Range(2, variables.Length - 2)];
        bool isCounted = Array.TrueForAll(variables, variable => variable.Measurements is null),
            isCurved = !isCounted && view == MeasurementView.Curves;
        double information =
            isCounted ? CountedInformation(variables, others)
            : isCurved ? CurvedInformation.Of(variables)
            : FittedInformation(variables, others);
        double strength = Math.Round(Math.Sqrt(1 - Math.Exp(-information)), Digits);
        string[] heldFixed = Array.ConvertAll(variables[2..], variable => variable.Name);
        EdgeMeasure unsigned = new(strength, null) { HeldFixed = ReadableList.Of(heldFixed) };
        if (LevelScale.Of(ByName[x]) is not { } first || LevelScale.Of(ByName[y]) is not { } second)
        {
            return unsigned;
        }

        BnVariable[] ordered = [first.Scores, second.Scores, .. variables[2..]];
        ordered = isCurved ? CurvedInformation.OnNormalScales(ordered) : ordered;
        double correlation = CorrelationOf(ordered);
        if (!(strength > 0 && correlation * correlation >= TrendShare * strength * strength))
        {
            return unsigned;
        }

        int sign = correlation > 0 ? 1 : -1;
        string trend = $"{first.High} goes with {(sign > 0 ? second.High : second.Low)}";
        if (heldFixed.Length > 0)
        {
            bool isReversed = sign * CorrelationOf(ordered[..2]) * Math.Sqrt(dataset.RowCount) < -ClearScore;
            trend += $" {PlainWords.WhenHeldFixed(heldFixed)}";
            trend += isReversed ? $", but with {(sign > 0 ? second.Low : second.High)} when nothing is" : "";
        }

        return unsigned with { Sign = sign, Trend = trend };
    }

    /// <summary>Of the first two, given the rest.</summary>
    private static double CorrelationOf(BnVariable[] variables)
    {
        Scatter scatter = ScatterOf(variables);
        scatter.Fit([0, 1], [.. Enumerable.Range(2, variables.Length - 2)]);
        return scatter[1, 0] / Math.Sqrt(scatter[0, 0] * scatter[1, 1]);
    }

    private static double CountedInformation(BnVariable[] variables, int[] others)
    {
        ITester tester = new DiscreteModel(
            Array.ConvertAll(variables, each => each.Codes!),
            GSquared,
            new CountingOptions()
        ).CreateTester();
        tester.SelectPair(0, 1);
        return tester.Weigh(others).Information;
    }

    private static double FittedInformation(BnVariable[] variables, int[] others)
    {
        Wilks wilks = Wilks.Of(ScatterOf(variables), 0, 1, others);
        return wilks.IsTestable ? Math.Max(0, -wilks.LogLambda - (wilks.Df / wilks.ResidualDf)) : 0;
    }

    private static Scatter ScatterOf(BnVariable[] variables)
    {
        MixedColumn[] columns = [.. variables.Select((variable, key) => new MixedColumn(variable, key))];
        return new Scatter(columns, variables[0].Length, new CrossProducts(columns.Length + 1, 0));
    }

    private BnVariable AsLearned(string name) =>
        ByName[name] is { IsBinned: true } binned && view == MeasurementView.AsImported
            ? new BnVariable(name, binned.Levels, binned.Codes!)
            : ByName[name];
}
