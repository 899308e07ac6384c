using FastBns.Data;
using FastBns.Independence;
using FastBns.Scheduling;

namespace FastBns.Lags;

/// <summary>What the screen chose for one column, by the numbers of the columns.</summary>
/// <param name="Past">The columns and lags that may be its causes.</param>
/// <param name="Present">The columns of its own row that go with it, given those.</param>
internal sealed record ScreenChoice(HashSet<(int Column, int Lag)> Past, HashSet<int> Present);

/// <summary>
/// Picks, from every column at every lag, the few that may be causes of each column, so that a learner needs copies of those alone.
/// docs/time-series.md has the method.
/// </summary>
/// <param name="window">The data. Its columns are numbered by name.</param>
/// <param name="view">How the learner takes measurements.</param>
/// <param name="alpha">The chance that a column is given any lagged column that has nothing to do with it.</param>
internal sealed class LagScreen(LagWindow window, MeasurementView view, double alpha)
{
    private const int MostChosenInPass = 24;

    /// <param name="isAllowed">Whether a column at a lag may be a cause of another.</param>
    /// <param name="cacheBytes">The most that the cross products may take.</param>
    /// <param name="crew">The workers.</param>
    public ScreenChoice[] Run(Func<int, int, int, bool> isAllowed, long cacheBytes, WorkerCrew crew)
    {
        BnVariable[] variables = window.Dataset.VariablesByName();
        ScreenedColumn[] columns = new ScreenedColumn[variables.Length];
        crew.For(columns.Length, (_, column) => columns[column] = ScreenedColumn.Of(variables[column], window.Dataset, view));
        LagProducts products = new(window, columns, cacheBytes, crew);
        CriticalValues critical = CriticalValues.For(alpha / columns.Length / window.Lag);
        ScreenChoice[] choices = new ScreenChoice[columns.Length];
        double[]?[] buffers = new double[crew.Size][];
        crew.For(columns.Length, (worker, effect) =>
        {
            bool IsPast(int slot) => products.PlaceOf(slot).Lag > 0;
            bool IsOpen(int slot) =>
                products.PlaceOf(slot) is (int column, int lag) && (lag == 0 ? column != effect : isAllowed(column, lag, effect));
            int[] open = [.. Enumerable.Range(0, products.SlotCount).Where(IsOpen)];
            HashSet<int> chosen = [];
            foreach (Range features in columns[effect].Targets)
            {
                double[] buffer = buffers[worker] ??= products.NewBuffer();
                ForwardSelection selection = new(products, products.SlotOf(effect, 0), features, critical, buffer, crew.Cancellation);

                // The past goes first, since an effect in the same row could stand in for it. The row then brings out the weaker causes.
                selection.Grow(Array.FindAll(open, IsPast), MostChosenInPass);
                selection.Grow(open, MostChosenInPass);
                chosen.UnionWith(selection.Chosen);
            }

            choices[effect] = new ScreenChoice(
                [.. chosen.Where(IsPast).Select(products.PlaceOf)],
                [.. chosen.Where(slot => !IsPast(slot)).Select(slot => products.PlaceOf(slot).Column)]
            );
        });
        return choices;
    }
}
