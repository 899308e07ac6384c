using FastBns.Data;

namespace FastBns.Formats.Columns;

/// <summary>A column once its meaning is settled: categories, measurements, or neither and so left out.</summary>
internal sealed record JudgedColumn(string Name, Categories? Categories = null, double[]? Measurements = null, string? LeftOutAs = null)
{
    /// <summary>Whether neither the user, the file nor a network said what kind it is.</summary>
    public bool IsGuessed { get; init; }

    /// <summary>The network's node, if it was read for one.</summary>
    public BnNetworkNode? Node { get; init; }

    public double[]? CutPoints { get; init; }

    public CellStyle Style { get; init; } = CellStyle.Unknown;

    /// <summary>See <see cref="BnVariable.Spellings"/>.</summary>
    public Spelling[]? Spellings { get; init; }

    public BnVariable ToVariable(bool continuous, ColumnOptions options, ImportNotes notes)
    {
        BnVariable variable = continuous ? new BnVariable(Name, Measurements ?? Categories!.ToNumbers()) : ToLevels(options, notes);
        return variable.With(Style, variable.Measurements is null ? null : Spellings);
    }

    private BnVariable ToLevels(ColumnOptions options, ImportNotes notes)
    {
        // An empty column has no levels of its own, yet a network can fill it.
        if (Node?.Levels is { } levels && (Categories is { PresentRows: 0 } || Measurements?.All(double.IsNaN) == true))
        {
            int rows = Measurements?.Length ?? Categories!.RowCount;
            return new BnVariable(Name, levels, DiscreteColumn.Create(rows, levels.Count, _ => levels.Count), Measurements);
        }

        if (Categories is not null)
        {
            return Categories.ToVariable(Name, IsGuessed);
        }

        if (CutPoints is null)
        {
            return QuantileBins.Cut(Name, Measurements!, options.Bins ?? ColumnOptions.DefaultBins);
        }

        BnVariable binned = CutBins.Cut(Name, Measurements!, CutPoints, out string[] empty);
        notes.NoteEmptyBins(Name, empty);
        return binned;
    }
}
