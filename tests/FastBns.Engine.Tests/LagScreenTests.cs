using FastBns.Data;
using FastBns.Lags;
using FastBns.Learning;
using FastBns.Scheduling;
using FastBns.Tests.Reference;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace FastBns.Tests;

public class LagScreenTests
{
    public static TheoryData<int> Seeds => Tables.Seeds(12);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Sliding_products_are_those_of_copied_columns(int seed)
    {
        var random = new Random(seed);
        var lag = random.Next(1, 5);
        var data = RandomSeries.Linked(seed, 3, random.Next(90, 700), column => column == 1).Data.BrokenEvery(random.Pick(9, 1000));
        var view = random.Pick(MeasurementView.AsImported, MeasurementView.StraightLines, MeasurementView.Curves);
        var columns = data.VariablesByName().Select(variable => ScreenedColumn.Of(variable, data, view)).ToArray();
        using var crew = new WorkerCrew(2, default);
        var products = new LagProducts(new LagWindow(data, lag), columns, random.Pick(0, 1 << 20), crew);
        double[] Copied(int slot, int feature)
        {
            var all = new double[Regression.Lanes.Padded(data.RowCount)];
            columns[slot / (lag + 1)].Features.AddTo(all, feature, [1]);
            var own = Array.ConvertAll(RandomSeries.PresentRows(data, lag), row => all[row - (slot % (lag + 1))]);
            var mean = own.Average();
            return Array.ConvertAll(own, value => value - mean);
        }

        var features = (
            from slot in Enumerable.Range(0, products.SlotCount)
            from feature in Enumerable.Range(0, products.ColumnAt(slot).Width)
            select (Slot: slot, Feature: feature, Values: Copied(slot, feature))
        ).ToArray();
        Assert.All(features, one =>
        {
            var row = products.Of(one.Slot, one.Feature, products.NewBuffer());
            foreach (var (i, other) in features.Index())
            {
                Assert.Equal(one.Values.Zip(other.Values, (a, b) => a * b).Sum(), row[i], 1e-10);
            }

            var width = products.ColumnAt(one.Slot).Width;
            Assert.Equal(row[products.FirstFeatureOf(one.Slot)], products.OwnBlocks[one.Slot][one.Feature * width], 1e-10);
        });
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_screen_chooses_what_plain_forward_regression_does(int seed)
    {
        var data = RandomSeries.Linked(seed, 4, 200, _ => false).Data.BrokenEvery(25);
        var table = RandomSeries.ByHand(data, 2).Variables;
        double Left(int target, IEnumerable<int> slots)
        {
            var y = Vector<double>.Build.Dense(table[target].Values);
            var x = Matrix<double>.Build.DenseOfColumns([y.Map(_ => 1.0, Zeros.Include), .. slots.Select(slot => table[slot].Values)]);
            return Math.Pow((y - (x * x.QR().Solve(y))).L2Norm(), 2);
        }

        using var crew = new WorkerCrew(1, default);
        var choices = new LagScreen(new LagWindow(data, 2), MeasurementView.AsImported, 0.5).Run((_, _, _) => true, 1 << 20, crew);
        Assert.All(Enumerable.Range(0, 4), column =>
        {
            List<int> chosen = [];
            foreach (var open in new Func<int, bool>[] { slot => slot % 3 > 0, slot => slot != 3 * column })
            {
                while (Enumerable.Range(0, 12).Where(open).Except(chosen).ToArray() is [_, ..] left)
                {
                    var best = left.MinBy(slot => Left(3 * column, [.. chosen, slot]));
                    var gain = Math.Log(Left(3 * column, chosen) / Left(3 * column, [.. chosen, best]));
                    if ((table[0].Length - 2.5 - chosen.Count) * gain <= ChiSquared.InvCDF(1, 1 - (0.5 / 8)))
                    {
                        break;
                    }

                    chosen.Add(best);
                }
            }

            var found =
                choices[column].Past.Select(past => (3 * past.Column) + past.Lag).Concat(choices[column].Present.Select(c => 3 * c));
            Assert.Equal(chosen.Order(), found.Order());
        });
    }

    [Fact]
    public void A_longer_lag_copies_no_more_columns()
    {
        var data = RandomSeries.Linked(1, 10, 2000, _ => false).Data;
        int Copies(int lag) =>
            new LaggedRun(data, new ScoreLearner(new ScoreSettings { Lag = lag }), new RunOptions()).Table.Variables.Count;
        Assert.InRange(Copies(2), 20, 30);
        Assert.InRange(Copies(60), 20, 36);
    }
}
