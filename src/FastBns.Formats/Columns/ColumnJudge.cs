using System.Text.RegularExpressions;
using FastBns.Data;

namespace FastBns.Formats.Columns;

/// <summary>Guesses what a column holds, from its set of values and never from their order. docs/data.md lists the rules.</summary>
internal sealed partial class ColumnJudge(string name, Role role, TableSource source)
{
    /// <summary>A column of numbers with more kinds of word than this is a column of codes.</summary>
    public const int MaxStrayWords = 5;

    /// <summary>Fewer values than this are a category even if they all differ.</summary>
    public const int FewestUnique = 8;

    public const string Empty = "no values",
        Identifier = "an ID or a name",
        Timestamp = "dates or times";

    private const string NumbersAsText = "numbers stored as text";

    /// <summary>Whether the file says that the column is numeric, however few values it has.</summary>
    public bool IsDeclaredNumeric { get; init; }

    /// <summary>The network's node for the column, which leaves nothing to guess.</summary>
    public BnNetworkNode? Node { get; init; }

    public JudgedColumn Judge(ColumnReader reader, Spelling thousands)
    {
        reader.SettleLabels();
        if (reader.Kind == ColumnReader.Storage.Numbers)
        {
            Cell[] words = [.. reader.Cells.Where(cell => cell is { IsMissing: false, Number: null })];
            if (words.DistinctBy(cell => cell.Text, StringComparer.OrdinalIgnoreCase).Count() <= MaxStrayWords || role == Role.Continuous)
            {
                return JudgeNumbers(reader.TakeNumbers(thousands), words);
            }

            reader = reader.AsCategories(thousands);
        }

        if (Node is not null && reader.Kind != ColumnReader.Storage.Overflowed)
        {
            return JudgeByNode(reader, thousands, Node);
        }

        Categories? categories =
            reader.Kind == ColumnReader.Storage.Overflowed
                ? null
                : new Categories(reader, thousands, source.Options.CaseSensitive, role == Role.BlankAsLevel);
        if (categories is null || categories.Levels.Length > DiscreteColumn.MaxLevels)
        {
            return role == Role.Unstated
                ? new JudgedColumn(name, LeftOutAs: Identifier)
                : throw TooManyLevels();
        }

        Cell[] labels = [.. categories.Levels.Where(level => level.Value is null).Select(level => level.First)];
        int numbers = categories.Levels.Length - labels.Length;
        bool hasFractions = Array.Exists(categories.Levels, level => level.Value % 1 is not (null or 0));
        bool looksMeasured =
            labels.Length <= MaxStrayWords && (IsDeclaredNumeric || AreMany(numbers, categories.PresentRows, hasFractions));
        if (role == Role.Continuous || (role is Role.Unstated or Role.Kept && looksMeasured))
        {
            return JudgeNumbers(categories.ToNumbers(), labels);
        }

        string? leftOutAs =
            categories.PresentRows == 0 ? Empty
            : role == Role.Unstated ? WhyNotCategories(categories, labels)
            : null;
        return new JudgedColumn(name, leftOutAs is null ? categories : null, LeftOutAs: leftOutAs);
    }

    private static bool AreMany(int distinct, int rows, bool hasFractions) =>
        distinct > (hasFractions ? 12 : 25) || (distinct >= (hasFractions ? 4 : 10) && 2 * distinct > rows);

    [GeneratedRegex(@"(^|[\W_])(?i:id|uuid|guid|key|index|rowid)$|^(?i:id)[\W_]|\p{Ll}I[dD]$", RegexOptions.CultureInvariant)]
    private static partial Regex IdentifierName();

    [GeneratedRegex("time|date|epoch|_at$|^ts$", RegexOptions.CultureInvariant | RegexOptions.IgnoreCase)]
    public static partial Regex TimeName();

    [GeneratedRegex(
        @"^\d{1,4}[-/. ] ?(\d{1,2}|\p{L}{3,9})[-/. ] ?\d{1,4}([ T,].*)?$|^\p{L}{3,9}\.? \d{1,2},? \d{4}|^\d{1,2}:\d{2}",
        RegexOptions.CultureInvariant
    )]
    private static partial Regex DateOrTime();

    /// <summary>Under bins, numbers are measurements however few they are. All else is left for the network to match.</summary>
    private JudgedColumn JudgeByNode(ColumnReader reader, Spelling thousands, BnNetworkNode node)
    {
        bool IsGap(Cell cell) => cell.IsMissing || source.Markers.IsQuotedMarker(cell.Text);
        bool IsNumber(Cell cell) => cell.Number is not null && node.LevelIndex.FindLabel(cell.Text) < 0;
        if (node.LevelIndex.Bins is not null && reader.Cells.TrueForAll(cell => IsGap(cell) || IsNumber(cell)))
        {
            return new JudgedColumn(name, Measurements: new Categories(reader, thousands, caseSensitive: false).ToNumbers());
        }

        bool caseMatters = node.Levels.Distinct(StringComparer.OrdinalIgnoreCase).Count() < node.Levels.Count;
        Categories categories = new(reader, thousands: null, caseMatters, role == Role.BlankAsLevel);
        return categories.Levels.Length <= DiscreteColumn.MaxLevels ? new JudgedColumn(name, categories) : throw TooManyLevels();
    }

    private BnException TooManyLevels() =>
        source.Error(
            "TooManyLevels",
            $"'{name}' has more than {Wording.Number(DiscreteColumn.MaxLevels)} distinct labels, the most a category can have. "
                + "Leave it out with -ExcludeColumn."
        );

    private string? WhyNotCategories(Categories categories, Cell[] labels)
    {
        int distinct = categories.Levels.Length,
            rows = categories.PresentRows;
        bool nearlyUnique = (distinct >= FewestUnique && distinct >= 0.9 * rows) || (distinct > 30 && 2 * distinct > rows);
        return (nearlyUnique || distinct > 30) && labels.Count(cell => DateOrTime().IsMatch(cell.Text)) >= 0.9 * distinct ? Timestamp
            : nearlyUnique
            || (((distinct >= 3 && distinct == rows) || (distinct > 30 && 10 * distinct > rows)) && IdentifierName().IsMatch(name))
                ? categories.AreNumbersAsText && !IdentifierName().IsMatch(name) ? NumbersAsText : Identifier
            : null;
    }

    private JudgedColumn JudgeNumbers(double[] values, Cell[] words)
    {
        if (role == Role.Unstated && WhyNotMeasurements(values) is { } reason)
        {
            return new JudgedColumn(name, LeftOutAs: reason);
        }

        // Programs that quote every cell quote NA too, and among numbers it cannot be a level.
        if (words.Where(cell => !source.Markers.IsQuotedMarker(cell.Text)).MinBy(cell => cell.Place) is { } stray)
        {
            throw source.Error(
                "NotANumber",
                $"'{name}' holds measurements, but {Wording.Quote(stray.Text)} is not a number. "
                    + (source.ExtraHeaders is (long last, string advice) && stray.Place <= last ? $"{advice} " : "")
                    + "If it marks a gap, list it in -MissingValue. "
                    + $"Otherwise correct it, or pass -Categorical '{name}' or -ExcludeColumn '{name}'.",
                stray.Place
            );
        }

        return Array.TrueForAll(values, double.IsNaN)
            ? new JudgedColumn(name, LeftOutAs: Empty)
            : new JudgedColumn(name, Measurements: values);
    }

    private string? WhyNotMeasurements(double[] values)
    {
        if (Array.Exists(values, value => value % 1 is > 0 or < 0))
        {
            return null;
        }

        double[] present = Array.FindAll(values, value => !double.IsNaN(value));
        Array.Sort(present);
        int distinct = present.Length == 0 ? 0 : 1 + Enumerable.Range(1, present.Length - 1).Count(i => present[i] != present[i - 1]);
        bool countsTheRows = distinct == values.Length && present[^1] - present[0] + 1 == distinct;
        return distinct > 0 && present[0] > 1e7 && TimeName().IsMatch(name) ? Timestamp
            : countsTheRows || (10L * distinct > present.Length && IdentifierName().IsMatch(name)) ? Identifier
            : null;
    }
}
