using FastBns.Data;

namespace FastBns.Formats.Columns;

/// <summary>Tells the user of every guess that changed the table, with one warning for each kind.</summary>
internal sealed class ImportNotes(TableSource source)
{
    public const string RowLabels = "row labels";

    private const int ManyLevels = 25;

    private readonly List<string> leftOut = [];
    private readonly List<string> leftOutTimes = [];
    private readonly List<string> renamed = [];
    private readonly List<string> mergedCases = [];
    private readonly List<string> mergedZeros = [];
    private readonly List<string> quotedMarkers = [];
    private readonly List<string> lookAlikes = [];
    private readonly List<string> gapMarks = [];
    private readonly List<string> tickBoxes = [];
    private readonly List<string> numbersAsText = [];
    private readonly List<string> emptyBins = [];
    private readonly List<string> levelsAsGaps = [];

    /// <summary>Notes what was done to a column, and returns whether it stays.</summary>
    public bool Keep(JudgedColumn column, string header, bool quotesEverything, List<Cell>? cells = null)
    {
        if (column.LeftOutAs is { } reason)
        {
            // Neither trailing delimiters nor row labels are part of the data.
            if (reason != RowLabels && !(reason == ColumnJudge.Empty && header.Length == 0))
            {
                leftOut.Add($"{Wording.Quote(column.Name)} ({reason})");
            }

            if (reason == ColumnJudge.Timestamp)
            {
                leftOutTimes.Add(CounterLog.StartsHeader(column.Name) ? CounterLog.TimeName : column.Name);
            }

            return false;
        }

        if (column.Name != header)
        {
            renamed.Add(
                $"{(header.Length == 0 ? "an unnamed column" : $"a repeated {Wording.Quote(header)}")} is {Wording.Quote(column.Name)}"
            );
        }

        IEnumerable<string> marks = GapMarks.In(column, source.Options).Where(mark => !(column.Node?.LevelIndex.FindLabel(mark) >= 0));
        gapMarks.AddRange(marks.Select(mark => $"{Wording.Quote(mark)} in {Wording.Quote(column.Name)}"));
        if (column.Node is { } node)
        {
            // No kind was guessed, and levels that the network lacks get a warning of their own.
            NoteLevelsAsGaps(node, cells ?? []);
            return true;
        }

        NoteLookAlikes(column);
        if (column.Categories is { Levels: [{ Label: not Categories.Blank }], BlankRows: > 1 })
        {
            tickBoxes.Add(column.Name);
        }

        if (!source.HasNulls && column.Categories is { Levels.Length: > ManyLevels, AreNumbersAsText: true } && !IsStated(column.Name))
        {
            numbersAsText.Add(Wording.Quote(column.Name));
        }

        foreach (Categories.Level level in column.Categories?.Levels ?? [])
        {
            string Merged() => $"{string.Join(" = ", level.Texts.Select(Wording.Quote))} in {Wording.Quote(column.Name)}";
            if (level.Texts.Count > 1 && (level.Value is null || level.Texts.Any(text => text is ['0', >= '0' and <= '9', ..])))
            {
                (level.Value is null ? mergedCases : mergedZeros).Add(Merged());
            }

            if ((level.First.IsLabel ? !source.HasNulls : quotesEverything) && source.Markers.IsQuotedMarker(level.Label))
            {
                quotedMarkers.Add($"\"{level.Label}\" in {Wording.Quote(column.Name)}");
            }
        }

        return true;
    }

    public void NoteEmptyBins(string name, string[] bins) => emptyBins.AddRange(bins.Select(bin => $"{bin} of {Wording.Quote(name)}"));

    public void Report(BnVariable[] variables, List<JudgedColumn> measured, Timeline? timeline)
    {
        // The first row has no change, but nothing is missing from it.
        int GapsIn(BnVariable variable) =>
            timeline?.Totals.GetValueOrDefault(variable.Name)?.Values.Count(double.IsNaN) ?? variable.MissingCount;
        if (variables.Length == 0)
        {
            throw source.Error(
                "NoColumns",
                "no column is left to learn from. "
                    + (leftOut.Count > 0
                        ? $"Left out: {Wording.List(leftOut)}. Keep them with -Categorical, or check -Delimiter."
                        : "Check -Column and -ExcludeColumn.")
            );
        }

        Warn(
            source.Windows1252Example is { } example ? [Wording.Quote(example)] : [],
            "the text is not UTF-8 and was read as Windows-1252, as in",
            "If that is wrong, pass -Encoding."
        );
        Warn(renamed, "columns were renamed:", "");
        string ordering = leftOutTimes.Count > 0 && source.Options is { Time.Columns: [], Network: null }
            ? $" If the rows are a series in time, pass -TimeColumn {Wording.Quote(leftOutTimes[0])}."
            : "";
        Warn(leftOut, "left out, since they are not categories or measurements:", $"-Categorical or -Continuous keeps a column.{ordering}");
        Warn(
            [.. measured.Where(MayBeCodes).Select(column => Wording.Quote(column.Name))],
            "these whole numbers were taken as measurements, with quantile bins for tests that need them:",
            "Name codes in -Categorical; -Continuous confirms the guess."
        );
        Warn(emptyBins, "these bins hold no value, and were left out:", "Check the cut points in -Bins.");
        Warn(levelsAsGaps, "these were read as gaps, though the network has such a level:", "Put them in quotes if they are that level.");
        Warn(mergedCases, "labels that differ only in case or width are one level:", "-CaseSensitive keeps them apart.");
        Warn(
            lookAlikes,
            "these are separate levels, though only case, spacing or a final stop sets them apart:",
            "Correct them if they mean the same."
        );
        Warn(mergedZeros, "equal numbers are one level:", "");
        Warn(
            quotedMarkers,
            "these are levels, because they are quoted or stored as text:",
            "List them in -MissingValue if they mark gaps."
        );
        Warn(gapMarks, "these were read as values, though they look like marks for a gap:", "List them in -MissingValue if they are.");
        Warn(
            numbersAsText,
            "these hold numbers stored as text, which are labels:",
            "-Continuous reads them as numbers; -Categorical confirms the guess."
        );
        Warn(
            tickBoxes.ConvertAll(Wording.Quote),
            "these have one value and blanks, as tick boxes do:",
            "A blank is a gap, so they can get no edge. If it means 'not ticked', name them in -BlankAsLevel."
        );
        Warn(
            [
                .. variables
                    .Where(variable => GapsIn(variable) > 0 && source.Options.Network is null && !tickBoxes.Contains(variable.Name))
                    .Select(variable => $"{Wording.Quote(variable.Name)} ({GapsIn(variable)})"),
            ],
            "missing values in",
            "Each test leaves out its own incomplete rows. -MissingValue sets what counts as missing."
        );
    }

    private static bool MayBeCodes(JudgedColumn column) => !Array.Exists(column.Measurements!, value => value % 1 is > 0 or < 0);

    /// <summary>A file that has the same text in quotes too has told the two apart.</summary>
    private void NoteLevelsAsGaps(BnNetworkNode node, List<Cell> cells)
    {
        foreach (Cell gap in cells.Where(cell => cell.IsMissing && cell.Text.Length > 0 && node.Levels.Contains(cell.Text)))
        {
            if (!cells.Exists(cell => !cell.IsMissing && cell.Text == gap.Text))
            {
                levelsAsGaps.Add($"{Wording.Quote(gap.Text)} in {Wording.Quote(node.Name)}");
            }
        }
    }

    private bool IsStated(string name) =>
        source.Options.Categorical.Any(pattern => pattern == name || source.Options.Matches(pattern, name));

    private void NoteLookAlikes(JudgedColumn column)
    {
        Dictionary<string, string> labels = new(source.Options.CaseSensitive ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase);
        foreach (Categories.Level level in column.Categories?.Levels ?? [])
        {
            string bare = level
                .Label.TrimEnd('.')
                .Replace(" ", "", StringComparison.Ordinal)
                .Replace("\u00A0", "", StringComparison.Ordinal);
            if (level.Value is null && !labels.TryAdd(bare, level.Label))
            {
                lookAlikes.Add($"{Wording.Quote(labels[bare])} and {Wording.Quote(level.Label)} in {Wording.Quote(column.Name)}");
            }
        }
    }

    private void Warn(List<string> items, string lead, string advice)
    {
        if (items.Count > 0)
        {
            source.Warn($"{lead} {Wording.List(items, 30)}. {advice}".TrimEnd());
        }
    }
}
