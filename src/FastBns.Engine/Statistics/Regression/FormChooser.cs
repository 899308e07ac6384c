using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FastBns.Data;

namespace FastBns.Regression;

/// <summary>
/// One worker's choice of the form in which each parent enters a regression, by the likelihood less a cost for each coefficient.
/// Values are in nats, above a fit without parents. The choice depends on the set of parents alone.
/// </summary>
internal sealed class FormChooser(ProductTable table)
{
    /// <summary>
    /// What a coefficient costs, in units of ln(rows). BIC's half lets in the stand-ins for what a curve does not quite fit.
    /// </summary>
    public const double CoefficientCost = 0.75;

    private const int MostPasses = 2;

    private readonly double logRows = PortableMath.Log(table.RowCount);
    private readonly double[] shares = new double[Category.MostLevels];
    private readonly List<Form> forms = [];
    private readonly List<Form> others = [];
    private readonly List<int> categories = [];
    private readonly List<int> lastParents = [];
    private Form lastTarget;

    /// <summary>The regression that was last chosen. Its categories come first.</summary>
    public LeastSquares Fit { get; } = new(table);

    /// <summary>How many of its forms are categories.</summary>
    public int CategoryForms { get; private set; }

    /// <summary>What its coefficients cost.</summary>
    public double Cost { get; private set; }

    /// <summary>The log-likelihood that it gains, before that cost.</summary>
    public double Gain { get; private set; }

    /// <summary>Fits a measurement on one of its scales, and returns the gain less the cost.</summary>
    /// <param name="target">The measurement.</param>
    /// <param name="isNormal">The scale.</param>
    /// <param name="parents">Ascending keys.</param>
    public double Choose(Measurement target, bool isNormal, ReadOnlySpan<int> parents)
    {
        Form line = target.Line(isNormal);
        if (Repeats(line, parents))
        {
            return Gain - Cost;
        }

        Begin(parents, isNormal);
        if (categories.Count > 1 && table.JointOf(CollectionsMarshal.AsSpan(categories)) is { } joint)
        {
            double apart = Measure(line, 0, 0);
            others.Clear();
            others.AddRange(forms);
            Join(joint);
            if (Measure(line, 0, 0) <= apart)
            {
                forms.Clear();
                forms.AddRange(others);
                CategoryForms = categories.Count;
            }
        }

        ChooseCurves(line);
        return Measure(line, 0, 0);
    }

    /// <summary>Fits a category's indicators, and returns what the measurements gain beyond the categories, less their cost.</summary>
    public double Choose(Category target, ReadOnlySpan<int> parents)
    {
        if (Repeats(target.Whole, parents))
        {
            return Gain - Cost;
        }

        double logResidual = BeginCategory(target, parents, isNormal: true);
        ChooseCurves(target.Whole);
        return Measure(target.Whole, logResidual, CategoryForms);
    }

    /// <summary>The same with straight lines alone, on one scale.</summary>
    public double FitLines(Category target, ReadOnlySpan<int> parents, bool isNormal)
    {
        lastTarget = default;
        return Measure(target.Whole, BeginCategory(target, parents, isNormal), CategoryForms);
    }

    /// <summary>What a candidate would add to the last fit in its best form, less its cost, while the other forms stay.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double GainOf(Regressor candidate, out Form best)
    {
        best = candidate.Whole;
        if (candidate.Width == 0 || Fit.Target.Width == 0)
        {
            return 0;
        }

        Measurement? measurement = candidate as Measurement;
        int nested = measurement?.CurveWidth ?? candidate.Width;
        Fit.TryColumnsOf(candidate, nested, shares);
        double most = double.NegativeInfinity;
        for (int i = measurement is null ? nested - 1 : 0; i < candidate.Width; i++)
        {
            Form form = i < nested ? new Form(candidate, 0, i + 1) : new Form(candidate, i, 1);
            double gain = (-table.RowCount / 2.0 * PortableMath.Log(Math.Max(shares[i], 1e-300))) - CostOf(form.Width, Fit.ColumnCount);
            if (gain > most)
            {
                most = gain;
                best = form;
            }
        }

        return most;
    }

    /// <summary>
    /// What so many more columns cost beside some others, for the last target. With few rows to spare a fit is close by chance, so they
    /// cost more, and at half the rows they are ruled out.
    /// </summary>
    public double CostOf(int columns, int others)
    {
        double rows = table.RowCount,
            targets = Fit.Target.Width;
        if (columns > 0 && 2 * (others + columns + targets) > rows)
        {
            return double.PositiveInfinity;
        }

        double Chance(int count) => count * (count + targets + 2) / Math.Max(1, rows - count - targets - 2);
        return targets * ((CoefficientCost * logRows * columns) + Chance(others + columns) - Chance(others));
    }

    /// <summary>A search scores a family and then its candidates, or its shape, which all start from the same fit.</summary>
    private bool Repeats(Form target, ReadOnlySpan<int> parents)
    {
        if (target == lastTarget && parents.SequenceEqual(CollectionsMarshal.AsSpan(lastParents)))
        {
            return true;
        }

        lastTarget = target;
        lastParents.Clear();
        lastParents.AddRange(parents);
        return false;
    }

    private void Begin(ReadOnlySpan<int> parents, bool isNormal)
    {
        forms.Clear();
        categories.Clear();
        foreach (int parent in parents)
        {
            if (table.Regressors[parent] is Measurement measurement)
            {
                forms.Add(measurement.Line(isNormal));
            }
            else
            {
                forms.Insert(categories.Count, table.Regressors[parent].Whole);
                categories.Add(parent);
            }
        }

        CategoryForms = categories.Count;
    }

    private double BeginCategory(Category target, ReadOnlySpan<int> parents, bool isNormal)
    {
        Begin(parents, isNormal);
        if (categories.Count > 1 && table.JointOf(CollectionsMarshal.AsSpan(categories)) is { } joint)
        {
            Join(joint);
        }

        Fit.Fit(target.Whole, CollectionsMarshal.AsSpan(forms)[..CategoryForms]);
        return Fit.LogResidual;
    }

    private void Join(Category joint)
    {
        forms.RemoveRange(0, CategoryForms);
        forms.Insert(0, joint.Whole);
        CategoryForms = 1;
    }

    /// <summary>Each measurement in turn takes its best form beside the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ChooseCurves(Form target)
    {
        int count = forms.Count - CategoryForms;
        for (int turn = 0, settled = 0; turn < MostPasses * count && settled < count; turn++)
        {
            int place = CategoryForms + (turn % count);
            Fit.Fit(target, CollectionsMarshal.AsSpan(forms), place);
            Form old = forms[place];
            settled++;
            if (double.IsFinite(GainOf(old.Of, out Form best)) && (best.First != old.First || best.Width != old.Width))
            {
                forms[place] = best;
                settled = 1;
            }
        }
    }

    private double Measure(Form target, double freeLogResidual, int freeForms)
    {
        Fit.Fit(target, CollectionsMarshal.AsSpan(forms));
        int freeColumns = 0;
        for (int i = 0; i < freeForms; i++)
        {
            freeColumns += forms[i].Width;
        }

        Cost = CostOf(Fit.ColumnCount - freeColumns, freeColumns);
        Gain = Fit.ColumnCount == freeColumns ? 0 : -table.RowCount / 2.0 * (Fit.LogResidual - freeLogResidual);
        return Gain - Cost;
    }
}
