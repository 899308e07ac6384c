using System.Collections;
using System.Management.Automation;
using FastBns.Formats.Columns;
using FastBns.PowerShell.Parameters;

namespace FastBns.PowerShell;

/// <summary>A cmdlet that makes datasets from tables, with the options for their columns.</summary>
public abstract class TableCmdlet : BnCmdlet
{
    private protected TableCmdlet() { }

    [Parameter]
    [SupportsWildcards]
    [ValidateNotNullOrEmpty]
    public string[] Column { get; set; } = [];

    [Parameter]
    [SupportsWildcards]
    [ValidateNotNull]
    public string[] ExcludeColumn { get; set; } = [];

    [Parameter]
    [SupportsWildcards]
    [ValidateNotNull]
    public string[] Categorical { get; set; } = [];

    [Parameter]
    [SupportsWildcards]
    [ValidateNotNull]
    public string[] Continuous { get; set; } = [];

    [Parameter]
    [SupportsWildcards]
    [ValidateNotNull]
    public string[] BlankAsLevel { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? CountColumn { get; set; }

    [Parameter]
    [ValidateNotNull]
    public string[]? MissingValue { get; set; }

    [Parameter]
    [CountOrCutPoints]
    public object? Bins { get; set; }

    [Parameter]
    public SwitchParameter CaseSensitive { get; set; }

    [Parameter]
    [ValidateSet(".", ",")]
    public string? DecimalSeparator { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ValidateCount(1, 2)]
    public string[] TimeColumn { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? SeriesColumn { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? TimeFormat { get; set; }

    [Parameter]
    [Period]
    public string? TimeStep { get; set; }

    [Parameter]
    [SupportsWildcards]
    [ValidateNotNullOrEmpty]
    public string[] Difference { get; set; } = [];

    [Parameter]
    public SwitchParameter RemoveTrend { get; set; }

    [Parameter]
    [Period]
    public string[] RemoveCycle { get; set; } = [];

    private protected ColumnOptions ColumnOptions =>
        new()
        {
            Column = Column,
            ExcludeColumn = ExcludeColumn,
            Categorical = Categorical,
            Continuous = Continuous,
            BlankAsLevel = BlankAsLevel,
            CountColumn = CountColumn,
            Time = new TimeOptions
            {
                Columns = TimeColumn,
                SeriesColumn = SeriesColumn,
                Format = TimeFormat,
                Step = TimeStep is null ? null : Period.Parse(TimeStep),
                Differences = Difference,
                RemovesTrend = RemoveTrend,
                Cycles = [.. RemoveCycle.Select(Period.Parse).OfType<Period>()],
            },
            MissingValue = MissingValue,
            Bins = Bins as int?,
            CutPoints = Bins is IDictionary cuts ? CountOrCutPointsAttribute.CutPointsIn(cuts) : [],
            CaseSensitive = CaseSensitive,
            DecimalSeparator = DecimalSeparator?[0],
            Matches = Wildcards.Matches,
            Warn = PostWarning,
            Cancellation = Cancellation,
        };
}
