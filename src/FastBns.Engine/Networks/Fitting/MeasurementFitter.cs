using FastBns.Data;
using FastBns.Networks;
using FastBns.Regression;

namespace FastBns.Fitting;

/// <summary>
/// Fits a measurement to its parents on its own scale and, if it is not normal, on a normal one. The likelier fit is kept.
/// </summary>
internal sealed class MeasurementFitter
{
    // The lowest or the highest value is a bound if it holds this share of the rows.
    private const double PileShare = 0.05;
    private const int FewestInPile = 5;

    // A pile gets a part of its own only if it and the other rows are each this many, and if that gains this many nats for each row.
    private const int FewestInPart = 30;
    private const double PartCostPerRow = 0.005;

    // A fit that expects more negative values than this, where there are none, is bounded at zero.
    private const double MostExpectedNegatives = 3;

    // A level with fewer rows is drawn towards the others.
    private const int FewRowsInLevel = 20,
        ShrinkingRounds = 3;

    // What the normal scale costs, in coefficients, and in nats for each row. On its own scale a fit has the mean of least squares.
    private const int ScaleParameters = 3;
    private const double ScaleCostPerRow = 0.01;

    // A line with less noise than this share of the column's spread is exact. Any scale then fits, but only the line goes on beyond it.
    private const double ExactSpread = 1e-3;

    private readonly double[] values;
    private readonly double[] sorted;
    private readonly BnVariable[] parents;
    private readonly FamilyTerms terms;
    private readonly int rows;
    private readonly bool isWhole;
    private readonly Workforce workforce;

    // The rows at each bound; zero if there is no such bound.
    private readonly int atFloor;
    private readonly int atCeiling;

    /// <summary>The variables have no gaps.</summary>
    public MeasurementFitter(BnVariable node, BnVariable[] parents, Workforce workforce)
    {
        this.parents = parents;
        this.workforce = workforce;
        values = node.Measurements!;
        isWhole = Array.TrueForAll(values, double.IsInteger);
        rows = values.Length;
        sorted = [.. values];
        Array.Sort(sorted);
        terms = new FamilyTerms(node, parents, workforce);
        int PileOf(int rank)
        {
            (int start, int end) = NormalScores.TiesOf(sorted, rank);
            return end - start >= Math.Max(FewestInPile, PileShare * rows) ? end - start : 0;
        }

        atFloor = PileOf(0);
        atCeiling = PileOf(rows - 1);
    }

    private bool HasBounds => atFloor + atCeiling > 0;

    private double Floor => atFloor > 0 ? sorted[0] : double.NegativeInfinity;

    private double Ceiling => atCeiling > 0 ? sorted[^1] : double.PositiveInfinity;

    public MeasurementRegression Fit()
    {
        MeasurementRegression single = FitOnePart();
        if (parents.Length == 0 || Math.Min(atFloor, rows - atFloor) < FewestInPart)
        {
            return single;
        }

        MeasurementRegression twoParts = FitTwoParts();
        return ScoreOf(twoParts) - (PartCostPerRow * rows) > ScoreOf(single) ? twoParts : single;
    }

    /// <summary>Whether a row is at the floor, and how much it has if it is not.</summary>
    private MeasurementRegression FitTwoParts()
    {
        BnVariable isAtFloor = new("pile", ["no", "yes"], DiscreteColumn.Create(rows, 2, row => values[row] == sorted[0] ? 1 : 0));
        LogisticRegression logistic = LogisticFitter.Fit(isAtFloor, parents, workforce);
        int[] others = [.. Enumerable.Range(0, rows).Where(row => values[row] > sorted[0])];
        BnVariable amount = new("amount", Array.ConvertAll(others, row => values[row]));
        MeasurementRegression rest = new MeasurementFitter(
            amount,
            Array.ConvertAll(parents, each => each.SelectRows(others)),
            workforce
        ).FitOnePart();
        return rest with
        {
            Pile = new PilePart(sorted[0], logistic.Logits[1].Minus(logistic.Logits[0])),
            Floor = Math.Max(rest.Floor, isWhole ? sorted[0] + 1 : sorted[0]),
            IsWhole = isWhole,
            ParameterCount = rest.ParameterCount + logistic.ParameterCount,
        };
    }

    private MeasurementRegression FitOnePart()
    {
        Measurement node = (Measurement)terms.Node;
        if (node.Width == 0)
        {
            return new MeasurementRegression(NormalScale.Straight(sorted[0], 1), new LinearPredictor(0, []), 1, 1)
            {
                Floor = sorted[0],
                Ceiling = sorted[0],
                IsWhole = isWhole,
            };
        }

        NormalScale ofLengthOne = node.ScaleOf(isNormal: false);
        MeasurementRegression best = FitOn(NormalScale.Straight(ofLengthOne.Values[0], ofLengthOne.Slopes[0] * Math.Sqrt(rows)));
        bool isExactLine = best.Spread < ExactSpread && best.Mean.IsLinearIn(_ => true);
        if ((node.HasTwoScales || HasBounds) && !isExactLine)
        {
            int below = Math.Max(0, atFloor - 1),
                above = Math.Max(0, atCeiling - 1);
            MeasurementRegression onNormal = FitOn(NormalScale.Of(Array.ConvertAll(sorted[below..^above], EdgeOrValue), below, above));
            best = ScoreOf(onNormal) - (ScaleCostPerRow * rows) > ScoreOf(best) ? onNormal : best;
        }

        Interval negative = new(double.NegativeInfinity, 0, false, false);
        if (atFloor == 0 && sorted[0] >= 0 && SumOverRows(best, (given, _) => given.ProbabilityOf(negative)) > MostExpectedNegatives)
        {
            best = best with { Floor = 0 };
        }

        return best;
    }

    private MeasurementRegression FitOn(NormalScale scale)
    {
        double[] response = new double[Lanes.Padded(rows)];
        for (int row = 0; row < rows; row++)
        {
            response[row] = scale.At(EdgeOrValue(values[row]), out _);
        }

        Tobit? tobit = HasBounds ? new Tobit(response, Array.ConvertAll(values, SideOf)) : null;
        NormalGlm model = new(terms.Curves(!scale.IsStraight), response);
        model = tobit?.Fit(model) ?? model;
        model = Shrink((NormalGlm)FamilyTerms.Grow(model, [.. DesignTerm.Interactions(terms.Inputs)], NormalGlm.LeastPenalties));
        model = tobit?.Fit(model) ?? model;
        MeasurementRegression plain = new(
            scale,
            LinearPredictor.Of(model.Design, model.Coefficients[0]),
            tobit?.Spread ?? Math.Sqrt(model.Dispersion),
            model.Design.Freedom + 1 + (scale.IsStraight ? 0 : ScaleParameters)
        )
        {
            Floor = Floor,
            Ceiling = Ceiling,
            IsWhole = isWhole,
        };
        return HasBounds || parents.Length == 0 ? plain : NoiseFitter.Improve(plain, model, terms);
    }

    private double EdgeOrValue(double value) => value - (SideOf(value) * MeasurementRegression.InsetOf(isWhole, Ceiling - Floor));

    private int SideOf(double value) => atFloor > 0 && value == sorted[0] ? -1 : atCeiling > 0 && value == sorted[^1] ? 1 : 0;

    /// <summary>Only what the rows settle poorly is shrunk, so that ample data gives plain least squares.</summary>
    private NormalGlm Shrink(NormalGlm model)
    {
        Design design = model.Design;
        bool IsThin(DesignTerm term) =>
            5 * design.Freedom > rows
            || (
                term.CodesIn(design.Inputs) is { } codes
                && new ModelInput(codes, (int)term.WidthIn(design.Inputs)).CountLevels().Min() < FewRowsInLevel
            );
        HashSet<DesignTerm> thin = [.. design.Terms.Where(IsThin)];
        for (int round = 0; round < ShrinkingRounds && thin.Count > 0; round++)
        {
            NormalGlm last = model;
            model = (NormalGlm)
                last.Refit(design, design.Penalties(0, term => thin.Contains(term) ? last.PenaltyFor(term) : NormalGlm.LeastPenalty));
        }

        return model;
    }

    /// <summary>A whole number counts by its probability, since a density that peaks at each would gain for nothing.</summary>
    private double ScoreOf(MeasurementRegression model)
    {
        double LogLikelihoodOf(ConditionalValue given, double value) =>
            isWhole && given.ProbabilityOf(model.Unrounded(new Interval(value, value))) is > 1e-9 and double probability
                ? PortableMath.Log(probability)
                : given.LogLikelihood(value);
        return SumOverRows(model, LogLikelihoodOf) - (terms.CoefficientCost * model.ParameterCount);
    }

    private double SumOverRows(MeasurementRegression model, Func<ConditionalValue, double, double> termOf)
    {
        double[] cells = new double[parents.Length];
        ParentValues given = new(cells, [.. Enumerable.Range(0, parents.Length)]);
        double sum = 0;
        for (int row = 0; row < rows; row++)
        {
            for (int parent = 0; parent < cells.Length; parent++)
            {
                cells[parent] = parents[parent].ValueOf(row);
            }

            sum += termOf(model.Given(given), values[row]);
        }

        return sum;
    }
}
