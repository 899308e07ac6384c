using FastBns.Data;

namespace FastBns.Formats.Columns;

/// <summary>Takes a table's cells from any reader and makes the dataset.</summary>
internal sealed class TableBuilder
{
    private readonly IReadOnlyList<string> header;
    private readonly string[] names;
    private readonly Role[] roles;
    private readonly double[]?[] cutPoints;
    private readonly TableSource source;
    private readonly TimeColumns? timeColumns;
    private long lastRowPlace;

    public TableBuilder(IReadOnlyList<string> header, TableSource source)
    {
        if (header.Count > BnDataset.MaxVariables)
        {
            throw source.Error("TooManyColumns", TooManyColumns(header.Count));
        }

        this.header = header;
        this.source = source;
        names = ColumnSelection.UniqueNames(header);
        roles = ColumnSelection.RolesOf(names, source, out cutPoints);
        timeColumns = TimeColumns.Find(names, roles, source);
        if (timeColumns is not null)
        {
            bool isRead = source.Options.Network?.ReadsOwn != false;
            foreach (int column in timeColumns.All)
            {
                roles[column] = !isRead ? Role.Excluded : column == timeColumns.Series ? Role.Categorical : Role.Time;
            }

            source.Options.Network?.NoteUsed(timeColumns.All.Select(column => names[column]));
            timeColumns = isRead ? timeColumns : null;
        }

        TimeFormat? format = timeColumns?.Frame.Format is { } text ? new TimeFormat(text) : null;
        Columns = Array.ConvertAll(roles, role => role == Role.Excluded ? null : new ColumnReader(source, role, format));
        if (CounterLog.IsHeader(header))
        {
            Columns[0]?.Times?.DeclaredOrder = DateOrder.MonthFirst;
        }
    }

    /// <summary>Null for a column that was not asked for.</summary>
    public ColumnReader?[] Columns { get; }

    public int RowCount { get; private set; }

    /// <summary>Whether a row of empty cells is an answer.</summary>
    public bool KeepsBlankRows => Array.TrueForAll(roles, role => role is Role.BlankAsLevel or Role.Excluded);

    /// <summary>Columns that the file declares to be numeric, which are then measurements unless the user says otherwise.</summary>
    public HashSet<int> DeclaredNumeric { get; } = [];

    /// <summary>Columns that the file declares to be its row labels, which are left out if all their values differ.</summary>
    public HashSet<int> DeclaredIndex { get; } = [];

    /// <summary>Makes a column categorical, unless the user has said what it is. Call it before any row is added.</summary>
    public void DeclareCategorical(int column)
    {
        if (roles[column] is Role.Unstated or Role.Kept)
        {
            roles[column] = Role.Categorical;
            Columns[column] = new ColumnReader(source, Role.Categorical);
        }
    }

    /// <summary>What a cell of the column will take in the dataset, as far as the file and the user have said what it is.</summary>
    public int LeastBytesPerCell(int column) =>
        roles[column] switch
        {
            Role.Excluded => 0,
            Role.Continuous => sizeof(double),
            Role.Unstated or Role.Kept when DeclaredNumeric.Contains(column) => sizeof(double),
            _ => sizeof(byte),
        };

    public static string TooManyColumns(int count) =>
        $"it has {Wording.Count(count, "column")}, and the limit is {Wording.Number(BnDataset.MaxVariables)}. "
            + "Check the delimiter and the line ends.";

    /// <summary>Whether so many more rows, without new values, are sure to stay within the limits.</summary>
    public bool HasRoomFor(int rows) =>
        RowCount + rows <= BnDataset.MaxRows
        && source.CanAfford(Chunks<byte>.MostGrowth(RowCount, rows) * Columns.Sum(column => column?.EncodedSize ?? 0));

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
        TimeArranger? arranger = TakeTimes(tableSpellings);
        DropRowLabels(notes);
        RepeatRows(tableSpellings);
        List<JudgedColumn> kept = [],
            judged = [];
        for (int i = 0; i < Columns.Length; i++)
        {
            source.Options.Cancellation.ThrowIfCancellationRequested();
            if (Columns[i] is { } reader)
            {
                JudgedColumn column = Judge(i, reader, tableSpellings);
                judged.Add(column);
                bool isDescription =
                    i == Columns.Length - 1 && column.LeftOutAs == ColumnJudge.Empty && CounterLog.EndsInDescription(header);
                if (!isDescription && notes.Keep(column, header[i], quotesEverything, reader.Cells))
                {
                    kept.Add(column);
                }
            }

            Columns[i] = null;
        }

        TimedTable? timed = arranger?.Arrange(kept, judged);
        if (timeColumns is not null && timed is null)
        {
            notes.Keep(new JudgedColumn(names[timeColumns.Time], LeftOutAs: ColumnJudge.Timestamp), header[timeColumns.Time], false);
        }

        kept = timed?.Columns ?? kept;
        bool hasChosenBins = source.Options is not { Bins: null, CutPoints: [] };

        // A constant says nothing about the kind of table, so it does not make measurements into bins.
        bool continuous =
            !hasChosenBins
            && kept.Exists(column => column.Measurements is not null)
            && kept.TrueForAll(column => column is { Categories: null } or { Categories.Levels: [{ Value: not null }], Node: null });
        BnVariable[] variables = [.. kept.Select(column => column.ToVariable(continuous, source.Options, notes))];
        if (timed is { Timeline.Frame.IsAveraged: true })
        {
            variables = Array.ConvertAll(variables, variable => variable.WithoutUnusedLevels());
        }

        List<JudgedColumn> measured = kept.FindAll(column => !continuous && column is { Measurements: not null, IsGuessed: true });
        notes.Report(variables, measured, timed?.Timeline);
        if (timed is null && source.Options is { CountColumn: null, Network: null } && RowCounts.Suggest(kept, variables) is { } counts)
        {
            source.Warn(
                $"this looks like a frequency table. If {Wording.Quote(counts)} says how often each row occurred, name it in -CountColumn."
            );
        }

        bool lacksTimes = source.Options.Network is null && timed?.Timeline.Frame.HasTimes != true;
        return new BnDataset(name, variables)
        {
            HasChosenBins = hasChosenBins,
            Timeline = timed?.Timeline,
            Breaks = timed?.Breaks,
            UnusedTimeColumn = lacksTimes ? judged.Find(column => column.LeftOutAs == ColumnJudge.Timestamp)?.Name : null,
        };
    }

    /// <summary>
    /// Takes the columns of times and series out of the table. Times that no one asked for are given up at their first fault.
    /// </summary>
    private TimeArranger? TakeTimes(Spelling tableSpellings)
    {
        if (timeColumns is null)
        {
            return null;
        }

        ColumnReader?[] readers = [.. Columns];
        foreach (int column in timeColumns.All)
        {
            Columns[column] = null;
        }

        try
        {
            return new TimeArranger(timeColumns, readers, RowCount, tableSpellings, source);
        }
        catch (BnException) when (timeColumns.Frame.IsImplied)
        {
            return null;
        }
    }

    private void DropRowLabels(ImportNotes notes)
    {
        for (int i = 0; i < Columns.Length && header.Count > 1 && RowCount > 1; i++)
        {
            // R and pandas write their row labels first, under no name.
            bool isUnnamed = i == 0 && header[0] is "" or "Unnamed: 0";
            if ((isUnnamed || DeclaredIndex.Contains(i)) && !IsNamedByUser(names[i]) && Columns[i]?.IsAllDistinct(RowCount) == true)
            {
                notes.Keep(new JudgedColumn(names[i], LeftOutAs: isUnnamed ? ImportNotes.RowLabels : "the index"), header[i], false);
                Columns[i] = null;
            }
        }
    }

    // This comes before the guesses, which must see how often each value really occurs.
    private void RepeatRows(Spelling tableSpellings)
    {
        int column = Array.IndexOf(roles, Role.Count);
        if (column < 0)
        {
            return;
        }

        ColumnReader reader = Columns[column]!;
        Spelling thousands = DecimalSeparators.ThousandsOf(reader.Spellings, tableSpellings, source)
            ?? throw Ambiguous(reader, names[column]);
        int[] counts = RowCounts.Read(names[column], reader, thousands, source);
        Columns[column] = null;
        source.Place = 0;
        Array.ForEach(Columns, other => other?.Repeat(counts));
        RowCount = counts.Sum();
    }

    private JudgedColumn Judge(int number, ColumnReader reader, Spelling tableSpellings)
    {
        Spelling? thousands = DecimalSeparators.ThousandsOf(reader.Spellings, tableSpellings, source);
        (char? mark, MarkSource markSource) = DecimalSeparators.MarkOf(reader, thousands ?? Spelling.Plain, source);
        Spelling[]? spellings = reader.Ambiguous is not null && markSource < MarkSource.Column ? reader.SpellingOfEachRow() : null;
        BnNetworkNode? node = source.Options.Network?.NodeOf(names[number]);
        ColumnJudge judge = new(names[number], roles[number], source) { IsDeclaredNumeric = DeclaredNumeric.Contains(number), Node = node };
        JudgedColumn column = judge.Judge(reader, thousands ?? (node is null ? Spelling.Plain : Number.ThousandsBeside(mark)));

        // A network settles this later, by what it knows.
        if (thousands is null && column.Measurements is not null && reader.Ambiguous is not null && node is null)
        {
            throw Ambiguous(reader, column.Name);
        }

        if (thousands == Spelling.Plain && mark == '.' && node is null && MayGroupThousands(column.Measurements, spellings))
        {
            source.Warn(
                $"'{reader.Ambiguous?.Text}' in {Wording.Quote(column.Name)} was read with decimals. "
                    + "If its point groups thousands, pass -DecimalSeparator ','; '.' confirms the guess."
            );
        }

        bool isDeclared = column.Measurements is not null && DeclaredNumeric.Contains(number);
        return column with
        {
            Node = node,
            IsGuessed = roles[number] is Role.Unstated or Role.Kept && node is null && !isDeclared,
            CutPoints = cutPoints[number],
            Spellings = spellings,
            Style = new CellStyle
            {
                DecimalMark = mark,
                MarkSource = markSource,
                Units = reader.Units,
                MissingValues = source.Options.MissingValue,
            },
        };
    }

    /// <summary>Semicolons go with a decimal comma, and whole numbers beside 1.234 look like those under a thousand.</summary>
    private bool MayGroupThousands(double[]? values, Spelling[]? spellings) =>
        values is not null
        && spellings is not null
        && (source.Delimiter == ';' || values.Where((value, row) => spellings[row] == Spelling.Plain && value is > 0 and < 1000).Any());

    private BnException Ambiguous(ColumnReader reader, string name) =>
        source.Error(
            "AmbiguousNumber",
            $"'{reader.Ambiguous?.Text}' in '{name}' could have decimals or thousands. "
                + "Pass -DecimalSeparator ',' or '.' to say which mark the decimals take.",
            reader.Ambiguous?.Place ?? 0
        );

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
                $"the last row, {source.Describe(lastRowPlace)}, says {Wording.Quote(label.Text)} but was read as data. "
                    + "Remove it if it sums up the others."
            );
        }
    }

    private bool IsNamedByUser(string name) =>
        source
            .Options.Column.Concat(source.Options.Categorical)
            .Concat(source.Options.Continuous)
            .Concat(source.Options.CutPoints.Select(cut => cut.Pattern))
            .Append(source.Options.CountColumn)
            .Contains(name);
}
