namespace FastBns.Formats.Columns;

/// <summary>How the values of a table become variables, wherever the table comes from.</summary>
internal sealed record ColumnOptions
{
    public const int DefaultBins = 4;

    public IReadOnlyList<string> Column { get; init; } = [];

    public IReadOnlyList<string> ExcludeColumn { get; init; } = [];

    public IReadOnlyList<string> Categorical { get; init; } = [];

    public IReadOnlyList<string> Continuous { get; init; } = [];

    /// <summary>Columns in which an empty cell is an answer.</summary>
    public IReadOnlyList<string> BlankAsLevel { get; init; } = [];

    /// <summary>The column that says how often each row occurred.</summary>
    public string? CountColumn { get; init; }

    public TimeOptions Time { get; init; } = TimeOptions.None;

    /// <summary>Replaces the default markers. An empty cell is missing whatever they are.</summary>
    public IReadOnlyList<string>? MissingValue { get; init; }

    /// <summary>When set, measurements are binned even if there is no categorical column.</summary>
    public int? Bins { get; init; }

    /// <summary>Where to cut the columns that a name or pattern matches, which are then measurements. Each list ascends.</summary>
    public IReadOnlyList<(string Pattern, double[] Points)> CutPoints { get; init; } = [];

    public bool CaseSensitive { get; init; }

    /// <summary>'.' or ','; null to tell from the values.</summary>
    public char? DecimalSeparator { get; init; }

    /// <summary>Takes the place of the lists above when a network says what each column is.</summary>
    public NetworkColumns? Network { get; init; }

    /// <summary>Whether a wildcard pattern matches a name.</summary>
    public Func<string, string, bool> Matches { get; init; } =
        (pattern, name) => System.IO.Enumeration.FileSystemName.MatchesSimpleExpression(pattern, name);

    public Action<string> Warn { get; init; } = _ => { };

    /// <summary>The most memory the table may take while it is read.</summary>
    public long MaxBytes { get; init; } = Data.MemoryLimit.Bytes;

    public CancellationToken Cancellation { get; init; }
}
