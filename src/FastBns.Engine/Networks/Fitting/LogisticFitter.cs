using FastBns.Data;
using FastBns.Networks;
using FastBns.Regression;

namespace FastBns.Fitting;

/// <summary>Fits a category by a logistic regression, in which each term is shrunk as far as its own coefficients call for.</summary>
internal static class LogisticFitter
{
    private const double FirstPenalty = 0.5;

    private const int ShrinkingRounds = 3,
        ColumnsPerLevel = 8;

    /// <summary>The variables have no gaps.</summary>
    public static LogisticRegression Fit(BnVariable node, BnVariable[] parents, Workforce workforce)
    {
        LinearPredictor zero = new(0, []);
        if (node.Levels.Count < 2)
        {
            return new LogisticRegression([zero], 0);
        }

        if ((double)sizeof(double) * ColumnsPerLevel * node.Levels.Count * node.Length > MemoryLimit.Bytes)
        {
            throw new BnException(
                "TooManyLevels",
                $"A regression for the {Wording.Count(node.Levels.Count, "level")} of {Wording.Quote(node.Name)} would need more than "
                    + $"{MemoryLimit.Describe(MemoryLimit.Bytes)}. Merge its levels, or leave it out."
            );
        }

        FamilyTerms terms = new(node, parents, workforce);
        Glm model = FamilyTerms.Grow(
            BestCurves(terms, ModelInput.Of(node.Codes!)),
            [.. DesignTerm.Interactions(terms.Inputs)],
            PenaltiesOf
        );
        for (int round = 0; round < ShrinkingRounds; round++)
        {
            model = model.Refit(model.Design, model.Design.Penalties(MultinomialGlm.InterceptPenalty, model.PenaltyFor));
        }

        List<LinearPredictor> logits = [.. model.Coefficients.Select(coefficients => LinearPredictor.Of(model.Design, coefficients))];
        logits.Insert(((MultinomialGlm)model).Reference, zero);
        return new LogisticRegression([.. logits], model.Design.Freedom * model.Coefficients.Length);
    }

    private static double[] PenaltiesOf(Design design) => design.Penalties(MultinomialGlm.InterceptPenalty, _ => FirstPenalty);

    /// <summary>Least squares bends a line to follow the logistic curve, so the curves that it chose must beat plain lines.</summary>
    private static MultinomialGlm BestCurves(FamilyTerms terms, ModelInput response)
    {
        List<Design> designs = [terms.Lines(isNormal: false)];
        if (Array.Exists(terms.Inputs, input => input.Measurement is not null))
        {
            designs.Add(terms.Lines(isNormal: true));
            designs.Add(terms.Curves(isNormal: true));
        }

        IEnumerable<MultinomialGlm> models = designs
            .Where((design, i) => !designs.Take(i).Any(earlier => earlier.Terms.SequenceEqual(design.Terms)))
            .Select(design => new MultinomialGlm(design, response, PenaltiesOf(design)));
        return models.MaxBy(model => model.LogLikelihood - (terms.CoefficientCost * model.Design.Freedom * model.Levels.Length))!;
    }
}
