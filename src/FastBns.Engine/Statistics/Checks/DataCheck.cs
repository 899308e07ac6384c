using System.Runtime.CompilerServices;
using FastBns.Data;
using FastBns.Graphs;

namespace FastBns.Checks;

/// <summary>
/// Looks for what misleads every learner, and puts it in one warning. It never changes a graph. What it finds is kept with the dataset,
/// so a sweep of many runs looks once.
/// </summary>
internal sealed class DataCheck
{
    private const int NamesShown = 3;

    private static readonly ConditionalWeakTable<BnDataset, DataCheck> Checks = [];

    private readonly BnDataset dataset;
    private readonly List<WildColumn> wild;
    private readonly Lazy<bool> areAllSlips;
    private readonly HashSet<string> measurements;
    private readonly Lazy<List<string>> serial;
    private readonly Lazy<(string? OfCounters, string? OfShared, string? OfWalks)> patterns;
    private readonly List<string> labelled;
    private readonly FixedColumns fixedColumns;

    private DataCheck(BnDataset dataset)
    {
        this.dataset = dataset;
        wild = WildValues.In(dataset);
        measurements = [.. dataset.Variables.Where(variable => variable.Measurements is not null).Select(variable => variable.Name)];
        areAllSlips = new Lazy<bool>(() =>
            wild.TrueForAll(column => Slips.Are(column.Rows, dataset.Variables.First(each => each.Name == column.Name), dataset.Variables))
        );
        serial = new Lazy<List<string>>(() => SerialDependence.In(dataset));
        patterns = new(() => TimePatterns.Describe(dataset, NamesShown));
        labelled = NumbersAsLabels(dataset);
        fixedColumns = new FixedColumns(dataset, wild);
    }

    /// <summary>Null if nothing was found.</summary>
    /// <param name="dataset">The data.</param>
    /// <param name="graph">What was learned, with the variables numbered by name. It shows where to look for a fixed column.</param>
    /// <param name="view">How the learner took the measurements. One that follows curves sets a few wild values aside.</param>
    /// <param name="namesCopies">Whether to name a column that is a copy of one other.</param>
    public static string? WarningFor(BnDataset dataset, Pdag graph, MeasurementView view, bool namesCopies = true) =>
        Of(dataset).Describe(graph, view == MeasurementView.Curves, namesCopies, hasLags: false);

    /// <summary>The same for a run with lags, whose rows may follow from each other. Null if nothing was found.</summary>
    /// <param name="dataset">The data as it was given, without lagged columns.</param>
    /// <param name="view">How the learner took the measurements.</param>
    public static string? WarningForLags(BnDataset dataset, MeasurementView view)
    {
        Pdag noEdges = new([.. dataset.Variables.Select(_ => Array.Empty<int>())]);
        return Of(dataset).Describe(noEdges, view == MeasurementView.Curves, namesCopies: true, hasLags: true);
    }

    private static DataCheck Of(BnDataset dataset) => Checks.GetValue(dataset, static own => new DataCheck(own));

    private string? Describe(Pdag graph, bool isFlexible, bool namesCopies, bool hasLags)
    {
        List<string> sentences = [];
        if (wild.Count > 0)
        {
            sentences.Add(Describe(wild.ConvertAll(column => column.InSourceOf(dataset)), areSetAside: isFlexible && areAllSlips.Value));
        }

        if (!hasLags && serial.Value.Count > 0)
        {
            sentences.Add(
                $"The rows are not independent: {Wording.Names(serial.Value, NamesShown)} follow from the row before, which invents edges. "
                    + (dataset.Timeline is null ? "Name their times in Import-BnDataset -TimeColumn, and learn" : "Learn")
                    + " with -Lag."
            );
        }

        if (hasLags || dataset.Timeline is not null)
        {
            (string? ofCounters, string? ofShared, string? ofWalks) = patterns.Value;
            string?[] ofTime = hasLags ? [ofCounters, ofShared, ofWalks, ShortSeries.DescribeBias(dataset)] : [ofCounters, ofShared];
            sentences.AddRange(ofTime.OfType<string>());
        }

        List<FixedColumn> found = fixedColumns.Beside(graph).FindAll(column => namesCopies || !column.IsCopy);
        if (found.Count > 0)
        {
            sentences.Add(Describe(found));
        }

        if (labelled.Count > 0)
        {
            sentences.Add(
                $"The whole numbers in {Wording.List(labelled, NamesShown)} were taken as labels, which can hide edges. "
                    + "Name amounts in Import-BnDataset -Continuous, and codes in -Categorical."
            );
        }

        bool hasTotal = found.Exists(column => !column.IsCopy && measurements.Contains(column.Name));
        if (labelled.Count > 0 || (!isFlexible && (wild.Count > 0 || hasTotal)))
        {
            sentences.Add("Invoke-BnScoreSearch -Robust, with no -Score, is made for such columns.");
        }

        return sentences.Count == 0 ? null : string.Join(' ', sentences);
    }

    private static string Describe(List<WildColumn> wild, bool areSetAside)
    {
        IEnumerable<string> places = wild.Select(column => $"{column}");
        return areSetAside
            ? $"Wild values were taken as gaps: {Wording.List(places, NamesShown)}. If they are errors, correct or empty those cells."
            : $"Wild values can make or break edges: {Wording.List(places, NamesShown)}. If they are errors, correct or empty those cells.";
    }

    private static string Describe(List<FixedColumn> columns)
    {
        IEnumerable<string> relations = columns.Select(column => $"{Wording.Quote(column.Name)} (by {Wording.Names(column.By, 4)})");
        return $"A column that is fixed by others can misplace edges: {Wording.List(relations, NamesShown)}. "
            + "Leave it out with Import-BnDataset -ExcludeColumn.";
    }

    private static List<string> NumbersAsLabels(BnDataset dataset)
    {
        List<string> found = [];
        foreach (BnVariable variable in dataset.Variables)
        {
            if (NumberLabels.AreManyWholeNumbers(variable))
            {
                found.Add($"{Wording.Quote(variable.Name)} ({Wording.Count(variable.Levels.Count, "value")})");
            }
        }

        return found;
    }
}
