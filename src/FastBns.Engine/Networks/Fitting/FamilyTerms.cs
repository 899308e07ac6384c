using FastBns.Data;
using FastBns.Regression;

namespace FastBns.Fitting;

/// <summary>Chooses the terms by which a node's parents enter its regression. Every parent that varies keeps at least one.</summary>
internal sealed class FamilyTerms
{
    /// <summary>
    /// The evidence that an optional term needs, as a normal score. Plain data must keep plain nodes, which answer exactly.
    /// </summary>
    public const double Bar = 3.5;

    private const int MostRounds = 5,
        TermsPerRound = 2,
        RowsPerCoefficient = 15;

    private const long CacheBytes = 64 << 20;

    private readonly ProductTable table;
    private readonly Workforce workforce;
    private readonly int[] keys;

    /// <summary>The variables have no gaps.</summary>
    public FamilyTerms(BnVariable node, BnVariable[] parents, Workforce workforce)
    {
        Design.CheckLevels(parents, $"The parents of {Wording.Quote(node.Name)}");
        this.workforce = workforce;
        table = new ProductTable([.. parents, node], Knots.Few, CacheBytes);
        keys = [.. Enumerable.Range(0, parents.Length)];
        Inputs = Array.ConvertAll(keys, key =>
            table.Regressors[key] is Measurement measurement ? new ModelInput(measurement) : ModelInput.Of(parents[key].Codes!)
        );
    }

    public ModelInput[] Inputs { get; }

    public Regressor Node => table.Regressors[^1];

    /// <summary>What a coefficient costs, in nats, as in the flexible score.</summary>
    public double CoefficientCost => FormChooser.CoefficientCost * PortableMath.Log(table.RowCount);

    public Design DesignOf(IEnumerable<DesignTerm> terms) => new(Inputs, terms, table.RowCount, workforce);

    /// <summary>The forms that the flexible score gives the parents.</summary>
    /// <param name="isNormal">The scale of a node that is a measurement.</param>
    public Design Curves(bool isNormal)
    {
        FormChooser chooser = new(table);
        _ = Node is Measurement measurement ? chooser.Choose(measurement, isNormal, keys) : chooser.Choose((Category)Node, keys);
        return DesignOf(chooser.Fit.Forms.ToArray());
    }

    /// <summary>A straight line for each measurement, on one of its scales.</summary>
    public Design Lines(bool isNormal) => DesignOf(table.Regressors[..^1].OfType<Measurement>().Select(each => each.Line(isNormal)));

    /// <summary>Adds the strongest of some candidates, a few at a time, for as long as they pay and the rows bear them.</summary>
    /// <param name="model">The fit so far.</param>
    /// <param name="candidates">The terms to try.</param>
    /// <param name="penaltiesOf">The penalties for a design.</param>
    public static Glm Grow(Glm model, DesignTerm[] candidates, Func<Design, double[]> penaltiesOf)
    {
        // Among many candidates, some pass a fixed bar by chance.
        double bar = Math.Max(Bar, Math.Sqrt(2 * PortableMath.Log(40.0 * (candidates.Length + 1))));
        for (int round = 0; round < MostRounds; round++)
        {
            Design design = model.Design;
            int room = Math.Min(design.RowCount / RowsPerCoefficient, Design.MostCoefficients) - design.Freedom;
            IEnumerable<DesignTerm> affordable = candidates.Where(term => term.FreedomIn(design.Inputs) <= room);
            List<(DesignTerm Term, double Excess)> found = TermSearch.Missing(model, affordable, _ => bar);
            if (found.Count == 0)
            {
                break;
            }

            // A term with far less evidence than the best may only echo it.
            design = design.With(found.Take(TermsPerRound).Where(each => each.Excess >= 0.8 * found[0].Excess).Select(each => each.Term));
            model = model.Refit(design, penaltiesOf(design));
        }

        return model;
    }

    private Design DesignOf(IEnumerable<Form> forms)
    {
        IEnumerable<DesignTerm> curves = forms
            .Where(form => form.Of is Measurement)
            .SelectMany(form => Enumerable.Range(form.First, form.Width).Select(column => DesignTerm.OfColumn(form.Of.Key, column)));
        return DesignOf([.. curves, .. keys.Where(key => Inputs[key].LevelCount > 1).Select(DesignTerm.OfLevels)]);
    }
}
