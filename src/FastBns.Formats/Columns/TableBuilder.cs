using System.Globalization;
using FastBns.Data;

namespace FastBns.Formats.Columns;

/// <summary>Takes a table's cells from any reader and makes the dataset.</summary>
internal sealed class TableBuilder
{
    private readonly IReadOnlyList<string> header;
    private readonly string[] names;
    private readonly Role[] roles;
    private readonly TableSource source;
    private long lastRowPlace;

    public TableBuilder(IReadOnlyList<string> header, TableSource source)
    {
        if (header.Count > BnDataset.MaxVariables)
        {
            throw source.Error(
                "TooManyColumns",
                $"it has {Wording.Count(header.Count, "column")}, and the limit is {Wording.Number(BnDataset.MaxVariables)}. Check the delimiter and the line ends."
            );
        }

        (this.header, this.source, names) = (header, source, ColumnSelection.UniqueNames(header));
        roles = ColumnSelection.RolesOf(names, source);
        Columns = Array.ConvertAll(roles, role =>
            role == Role.Excluded ? null : new ColumnReader(source, mayBeNumbers: role != Role.Categorical)
        );
    }

    /// <summary>Null for a column that was not asked for.</summary>
    public ColumnReader?[] Columns { get; }

    public int RowCount { get; private set; }

    /// <summary>A value from an object, a workbook or a database as text that reads back the same in every culture.</summary>
    public static string TextOf(object? value) =>
        value switch
        {
            null or DBNull or double.NaN or float.NaN => "",
            string text => text,
            DateTime time => time.ToString(
                time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss.FFFFFFF",
                CultureInfo.InvariantCulture
            ),
            DateTimeOffset or DateOnly or TimeOnly => ((IFormattable)value).ToString("O", CultureInfo.InvariantCulture),
            byte[] bytes => Convert.ToHexString(bytes),
            IFormattable formattable => formattable.ToString(null, CultureInfo.InvariantCulture),
            _ => value.ToString() ?? "",
        };

    public void EndRows(int count = 1)
    {
        lastRowPlace = source.Place;
        if ((RowCount += count) > BnDataset.MaxRows)
        {
            throw source.Error(
                "TooManyRows",
                $"it has more than {Wording.Count(BnDataset.MaxRows, "row")}, which is the limit. Take a sample of them.",
                source.Place
            );
        }
    }

    public BnDataset Build(string name)
    {
        if (RowCount == 0)
        {
            throw source.Error("NoRows", "there is a header but no rows. Add rows, or pass -NoHeader if that line is data.");
        }

        Spelling tableSpellings = Columns.Aggregate(Spelling.Plain, (all, column) => all | (column?.Spellings ?? 0));
        bool quotesEverything = !Array.Exists(Columns, column =>
            column?.Cells.Exists(cell => !cell.IsQuoted && cell.Text.Length > 0) == true
        );
        WarnOfTotals();
        ImportNotes notes = new(source);
        List<JudgedColumn> kept = [];
        for (int i = 0; i < Columns.Length; i++)
        {
            source.Options.Cancellation.ThrowIfCancellationRequested();
            if (
                Columns[i] is { } reader
                && Judge(i, reader, tableSpellings) is var column
                && notes.Keep(column, header[i], quotesEverything)
            )
            {
                kept.Add(column);
            }

            Columns[i] = null;
        }

        // A constant says nothing about the kind of table, so it does not make measurements into bins.
        bool continuous =
            source.Options.Bins is null
            && kept.Exists(column => column.Measurements is not null)
            && kept.TrueForAll(column => column.Categories is null or { Levels: [{ Value: not null }] });
        BnVariable[] variables =
        [
            .. kept.Select(column =>
                continuous
                    ? new BnVariable(column.Name, column.Measurements ?? column.Categories!.ToNumbers())
                    : column.Categories?.ToVariable(column.Name)
                        ?? QuantileBins.Cut(column.Name, column.Measurements!, source.Options.Bins ?? ColumnOptions.DefaultBins)
            ),
        ];
        HashSet<string> stated = [.. names.Where((_, i) => roles[i] == Role.Continuous)];
        notes.Report(variables, kept.FindAll(column => !continuous && column.Measurements is not null && !stated.Contains(column.Name)));
        return new BnDataset(name, variables);
    }

    private JudgedColumn Judge(int number, ColumnReader reader, Spelling tableSpellings)
    {
        // R and pandas write their row labels first, under no name.
        if (
            number == 0
            && header[0] is "" or "Unnamed: 0"
            && header.Count > 1
            && RowCount > 1
            && !IsNamedByUser(names[0])
            && reader.IsAllDistinct(RowCount)
        )
        {
            return new JudgedColumn(names[0], LeftOutAs: ImportNotes.RowLabels);
        }

        Spelling? thousands = DecimalSeparators.ThousandsOf(reader.Spellings, tableSpellings, source);
        JudgedColumn column = new ColumnJudge(names[number], roles[number], source).Judge(reader, thousands ?? Spelling.Plain);
        return thousands is null && column.Measurements is not null && reader.Ambiguous is (string text, long place)
            ? throw source.Error(
                "AmbiguousNumber",
                $"'{text}' in '{column.Name}' could have decimals or thousands. Pass -DecimalSeparator ',' or '.' to say which mark the decimals take.",
                place
            )
            : column;
    }

    private void WarnOfTotals()
    {
        Cell? label = Columns
            .Select(column => column?.Cells.LastOrDefault())
            .FirstOrDefault(cell =>
                cell?.Place == lastRowPlace
                && cell.Text.TrimEnd(':').ToUpperInvariant() is "TOTAL" or "TOTALS" or "GRAND TOTAL" or "SUM" or "AVERAGE" or "MEAN"
            );
        if (label is not null && RowCount > 2)
        {
            source.Warn(
                $"the last row, {source.Describe(lastRowPlace)}, says {Wording.Quote(label.Text)} but was read as data. Remove it if it sums up the others."
            );
        }
    }

    private bool IsNamedByUser(string name) =>
        source.Options.Column.Concat(source.Options.Categorical).Concat(source.Options.Continuous).Contains(name);
}
