namespace FastBns.Data;

/// <summary>
/// The one builder of lagged rows: those that have some rows before them without a break, and any column as it was that many rows
/// earlier. It copies a column only when asked for it.
/// </summary>
internal sealed class LagWindow
{
    private const int FewestRows = 10;

    private readonly Dictionary<string, BnVariable> byName;

    /// <exception cref="BnException">Too few rows have that much before them, or a column is named like another's past.</exception>
    public LagWindow(BnDataset dataset, int lag)
    {
        Dataset = dataset;
        Lag = lag;
        byName = dataset.Variables.ToDictionary(variable => variable.Name);
        int[] pasts = PastsOf(dataset);
        Rows = [.. Enumerable.Range(0, pasts.Length).Where(row => pasts[row] >= lag)];
        if (lag > 0 && Rows.Length < FewestRows)
        {
            throw new BnException(
                "TooFewRows",
                $"Only {Wording.Count(Rows.Length, "row")} of '{dataset.Name}' follow {Wording.Count(lag, "row")} without a break in time. "
                    + "Use a smaller -Lag, or get longer series."
            );
        }

        bool IsLikePast(string name) => LaggedName.Parse(name) is { } past && byName.ContainsKey(past.Column);
        if (lag > 0 && byName.Keys.FirstOrDefault(IsLikePast) is { } clash)
        {
            throw new BnException(
                "InvalidDataset",
                $"The column {Wording.Quote(clash)} has the name that lags give to another's past. Rename it, or leave it out."
            );
        }
    }

    public BnDataset Dataset { get; }

    public int Lag { get; }

    /// <summary>The rows of the dataset that are the present, ascending.</summary>
    public int[] Rows { get; }

    /// <summary>For each row, how many rows before it belong to the same unbroken stretch of time.</summary>
    public static int[] PastsOf(BnDataset dataset)
    {
        int[] pasts = new int[dataset.RowCount];
        for (int row = 1; row < pasts.Length; row++)
        {
            pasts[row] = dataset.Breaks?[row] == true ? 0 : pasts[row - 1] + 1;
        }

        return pasts;
    }

    /// <summary>A column on all its rows as it was some rows earlier, with a gap where there is no such row.</summary>
    /// <param name="column">The column.</param>
    /// <param name="pasts">See <see cref="PastsOf"/>.</param>
    /// <param name="lag">How many rows earlier.</param>
    public static BnVariable Shifted(BnVariable column, int[] pasts, int lag) =>
        column.SelectRowsOrGaps([.. pasts.Select((past, row) => past < lag ? -1 : row - lag)]).Named($"{new LaggedName(column.Name, lag)}");

    public BnVariable ColumnOf(LaggedName name) =>
        byName[name.Column].SelectRows(Array.ConvertAll(Rows, row => row - name.Lag)).Named(name.ToString());

    /// <summary>Some columns as a table of their own, which knows nothing of time.</summary>
    public BnDataset TableOf(IEnumerable<LaggedName> names) => new(Dataset.Name, names.Select(ColumnOf));

    /// <summary>The same by the names of columns, and of their past as in cpu[t-2].</summary>
    public BnDataset TableOf(IEnumerable<string> names) =>
        TableOf(names.Select(name => byName.ContainsKey(name) ? new LaggedName(name, 0) : LaggedName.Parse(name)!.Value));

    /// <summary>A dataset whose present rows are just these, in this order. Each stretch of them brings the rows before it.</summary>
    public BnDataset WithPresent(IEnumerable<int> presentRows)
    {
        List<int> rows = [],
            starts = [];
        foreach (int row in presentRows)
        {
            if (rows.Count == 0 || rows[^1] != row - 1)
            {
                starts.Add(rows.Count);
                rows.AddRange(Enumerable.Range(row - Lag, Lag));
            }

            rows.Add(row);
        }

        BnDataset part = Dataset.SelectRows([.. rows]);
        starts.ForEach(start => part.Breaks![start] = true);
        return part;
    }
}
