using System.Globalization;
using System.Runtime.Intrinsics;
using FastBns.Regression;
using FastBns.Scheduling;
using FastBns.Scoring.Shapes;
using FastBns.Tests.Reference;
using MathNet.Numerics.LinearAlgebra;
using static FastBns.Tests.Reference.Simulation;

namespace FastBns.Tests;

[Trait("Category", "Vector")]
public class RegressionTests
{
    public static TheoryData<int> Seeds => Tables.Seeds(12);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_fit_and_all_of_a_candidates_forms_are_those_of_a_plain_regression(int seed)
    {
        var random = new Random(seed);
        var table = new ProductTable(RandomColumns(random), random.Pick(Knots.Few, new Knots(10, 0)), 1 << 20);
        var order = table.Regressors.Shuffle(random).ToArray();
        Form FormOf(Regressor of) =>
            of is Measurement curve ? random.Pick(curve.Line(false), curve.Line(true), new Form(of, 0, curve.CurveWidth / 2)) : of.Whole;
        var target = order[0] is Measurement measurement ? measurement.Line(seed % 2 == 0) : order[0].Whole;
        var given = order[2..(2 + random.Next(4))].Select(FormOf).ToArray();
        var fit = new LeastSquares(table);
        fit.Fit(target, given);
        Assert.Equal(PlainLogResidual(target, given, table.RowCount), fit.LogResidual, 1e-3);

        var candidate = order[1];
        var nested = (candidate as Measurement)?.CurveWidth ?? candidate.Width;
        var shares = new double[candidate.Width];
        fit.TryColumnsOf(candidate, nested, shares);
        Assert.All(shares.Index(), share =>
        {
            var form = share.Index < nested ? new Form(candidate, 0, share.Index + 1) : new Form(candidate, share.Index, 1);
            Assert.Equal(PlainLogResidual(target, [.. given, form], table.RowCount) - fit.LogResidual, Math.Log(share.Item), 1e-3);
        });

        var residuals = ColumnsOf([target], table.RowCount)[0];
        var coefficients = new double[fit.ColumnCount];
        fit.CoefficientsOf(0, coefficients);
        fit.AddTo(residuals, [.. coefficients.Select(each => -each)]);
        Assert.All(ColumnsOf(given, table.RowCount), column => Assert.Equal(0, Lanes.Dot(column, residuals), 1e-5));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Cross_products_have_the_same_bits_in_groups_one_by_one_and_once_forgotten(int seed)
    {
        var random = new Random(seed);
        BnVariable[] variables = [.. RandomColumns(random, 601), .. RandomColumns(random, 601), .. RandomColumns(random, 601)];
        using var crew = new WorkerCrew(3, default);
        double[] CellsOf(ProductTable table) =>
            [
                .. from a in table.Regressors.Append(table.JointOf([1, 4]))
                from b in table.Regressors
                from i in Enumerable.Range(0, a.Width)
                from j in Enumerable.Range(0, b.Width)
                select table.Of(a, b)[i, j],
            ];
        var together = CellsOf(new ProductTable(variables, Knots.Few, 1 << 24, crew));
        Assert.Equal(together, CellsOf(new ProductTable(variables, Knots.Few, 1 << 24)));
        Assert.Equal(together, CellsOf(new ProductTable(variables, Knots.Few, 3000, crew)));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_curve_gives_its_columns_at_the_rows_and_a_normal_scale_rises(int seed)
    {
        var random = new Random(seed);
        foreach (var values in RandomColumns(random).Select(variable => variable.Measurements).OfType<double[]>())
        {
            var measurement = new Measurement(values, 0, Knots.Few);
            foreach (var form in new[] { measurement.Line(false), measurement.Line(true), new(measurement, 0, measurement.CurveWidth) })
            {
                var multiples = random.Normal(form.Width);
                var column = new double[Lanes.Padded(values.Length)];
                measurement.AddTo(column, form.First, multiples);
                double ByColumns(double value) => multiples.Index().Sum(i => i.Item * measurement.CurveOf(form.First + i.Index).At(value));
                Assert.All(values.Index(), row => Assert.Equal(column[row.Index], ByColumns(row.Item), 1e-6));
                if (form is { First: 0, Width: > 0 })
                {
                    var curve = measurement.CurveOf(multiples);
                    Assert.All(values.Index(), row => Assert.Equal(column[row.Index], curve.At(row.Item), 1e-6));
                }
            }

            var range = values.Max() - values.Min();
            var scores = Column(500, step => measurement.OnScale(true, values.Min() + (range * (step - 50) / 400)));
            Assert.Equal(scores.Order(), scores);
            var scale = measurement.ScaleOf(isNormal: true);
            Assert.All(range > 0 ? values : [], value => Assert.Equal(value, scale.ValueAt(scale.At(value, out _)), 1e-8 * range));
        }
    }

    [Fact]
    public void Curves_that_would_not_fit_in_memory_are_refused_before_any_work()
    {
        var column = BnVariable.FromNumbers("A", new double[1_000_000]);
        Tables.Refuses("TooLarge", () => new ProductTable([.. Enumerable.Repeat(column, 100_000)], Knots.Few, 0));
    }

    [Fact]
    public void Lanes_add_in_one_order_and_their_functions_are_right()
    {
        var random = new Random(1);
        var a = random.Normal(44);
        var b = random.Normal(44);
        double Lane(int lane, int first) => Enumerable.Range(0, 5).Aggregate(0.0, (sum, i) => sum + Product(lane + first + (8 * i)));
        double Product(int row) => a[row] * b[row];
        var lanes = Column(4, lane => Lane(lane, 0) + Lane(lane, 4) + Product(40 + lane));
        Assert.Equal(lanes[0] + lanes[1] + (lanes[2] + lanes[3]), Lanes.Dot(a, b));
        Assert.All(Column(200, i => -i * i / 100.0), x => Assert.Equal(1, Lanes.Exp(Vector256.Create(x))[0] / Math.Exp(x), 1e-7));
        var positive = Column(101, _ => Math.Exp(5 * random.NextNormal()));
        Assert.Equal(positive.Sum(Math.Log), Lanes.SumOfLogs(positive), 1e-9);
    }

    [Theory]
    [InlineData("normal", 0, 0)]
    [InlineData("uniform", 0.16, 0.1765)]
    [InlineData("exponential", 0.39, 0.425)]
    [InlineData("laplace", 0.055, 0.0724)]
    public void Negentropy_is_a_little_under_the_true_one(string kind, double least, double truth)
    {
        var random = new Random(2);
        var values = Column(20_000, _ =>
            kind == "normal" ? random.NextNormal()
            : kind == "uniform" ? random.NextDouble()
            : (kind == "laplace" ? random.Pick(-1, 1) : -1) * Math.Log(1 - random.NextDouble())
        );
        Assert.InRange(new Negentropy(values.Length).Of(values) / values.Length, least, truth);
    }

    [PeerFact("Rscript", "-e", "library(splines)")]
    public void A_curve_a_censored_fit_and_a_logistic_one_are_those_of_R()
    {
        var random = new Random(3);
        var x = Column(500, _ => 4 * random.NextDouble());
        var curved = Column(500, row => Math.Sin(2 * x[row]) + (0.3 * random.NextNormal()));
        var rounded = Column(500, row => Math.Clamp(Math.Round(x[row] + random.NextNormal()), 1, 4));
        var labels = MixedTable([rounded], _ => true).Variables[0];
        var table = new ProductTable([.. Numbers(x, curved, rounded).Variables, labels], new Knots(7, 0), 1 << 20);
        var measurements = table.Regressors.OfType<Measurement>().ToArray();
        var fit = new LeastSquares(table);
        fit.Fit(measurements[1].Line(false), [new Form(measurements[0], 0, 6)]);
        var logResidual = fit.LogResidual;
        fit.Fit(measurements[2].Line(false), [measurements[0].Line(false)]);
        var gain = new CensoredFit(500).GainOf(measurements[2].Ties.Value.Own, fit);
        fit.Fit(table.Regressors[3].Whole, [measurements[0].Line(false)]);
        var logistic = new LogisticFit(500).GainOf((Category)table.Regressors[3], fit, 0);

        static string Listed(double[] values) => string.Join(",\n", values.Select(each => each.ToString(CultureInfo.InvariantCulture)));
        var script = Path.GetTempFileName();
        File.WriteAllText(
            script,
            $"""
            x <- c({Listed(x)}); y <- c({Listed(curved)}); r <- c({Listed(rounded)})
            knots <- seq(min(x), max(x), length.out = 7)
            cat(log(1 - summary(lm(y ~ splines::ns(x, knots = knots[2:6])))$r.squared), "")
            below <- function(cut, p) pnorm(cut, p[1] + p[2] * x, exp(p[3]))
            loss <- function(p) -sum(log(below(ifelse(r == 4, Inf, r + 0.5), p) - below(ifelse(r == 1, -Inf, r - 0.5), p)))
            alone <- sum(table(r) * log(table(r) / 500))
            cat(-optim(c(0, 1, 0), loss)$value - alone, "")
            odds <- function(p) exp(cbind(0, cbind(1, x) %*% matrix(p, 2)))
            loss <- function(p) -sum(log(odds(p)[cbind(1:500, r)] / rowSums(odds(p))))
            cat(-optim(rep(0, 6), loss, method = "BFGS")$value - alone)
            """
        );
        var peer = Peer.Run("Rscript", script).Split(' ').Select(text => double.Parse(text, CultureInfo.InvariantCulture)).ToArray();
        File.Delete(script);
        Assert.Equal(peer[0], logResidual, 1e-4);
        Assert.Equal(peer[1], gain, 1.0);
        Assert.Equal(peer[2], logistic, 1.0);
    }

    /// <summary>Normal, a category, skewed, with a pile, a category of more levels, and with few values.</summary>
    private static BnVariable[] RandomColumns(Random random, int rows = 203)
    {
        var columns = Network(random, 6, rows, column => column == 1).Columns;
        columns[2] = Array.ConvertAll(columns[2], value => Math.Exp(1.5 * value));
        columns[3] = Array.ConvertAll(columns[3], value => Math.Max(0, value));
        columns[4] = Array.ConvertAll(columns[4], value => Math.Round(1.5 * value));
        columns[5] = Array.ConvertAll(columns[5], value => 1e9 + Math.Round(value));
        return [.. MixedTable(columns, column => column is 1 or 4).Variables];
    }

    private static double[][] ColumnsOf(Form[] forms, int rows) =>
        [
            .. forms.SelectMany(form =>
                Enumerable.Range(form.First, form.Width).Select(column =>
                    form.Of is Category category
                        ? Column(Lanes.Padded(rows), row => row < rows ? category.ValueOf(column, category.Codes[row]) : 0)
                        : [.. ((Measurement)form.Of).Columns[column]]
                )
            ),
        ];

    private static double PlainLogResidual(Form target, Form[] given, int rows)
    {
        var y = Matrix<double>.Build.DenseOfColumnArrays(ColumnsOf([target], rows));
        if (given.Length > 0)
        {
            var x = Matrix<double>.Build.DenseOfColumnArrays(ColumnsOf(given, rows));
            y -= x * x.QR().Solve(y);
        }

        return Math.Log(y.TransposeThisAndMultiply(y).Determinant());
    }
}
