using FastBns.Data;

namespace FastBns.Scoring.Gaps;

/// <summary>A column whose gaps hold guesses that can be changed.</summary>
internal sealed class Draft
{
    private readonly BnVariable variable;

    /// <summary>Each gap starts as a copy of some observed row.</summary>
    public Draft(BnVariable variable, SeededRandom random)
    {
        this.variable = variable;
        int[] rows = [.. Enumerable.Range(0, variable.Length)],
            observed = Array.FindAll(rows, row => !variable.IsMissing(row));
        Gaps = Array.FindAll(rows, variable.IsMissing);
        foreach (int gap in observed.Length > 0 ? Gaps : [])
        {
            rows[gap] = observed[random.Next(observed.Length)];
        }

        if (variable.Measurements is { } values)
        {
            Values = observed.Length > 0 ? DiscreteColumn.Gather(values, rows) : new double[rows.Length];
        }
        else
        {
            LevelCount = variable.Codes!.LevelCount;
            Codes = Array.ConvertAll(rows, row => (ushort)(observed.Length > 0 ? variable.Codes[row] : 0));
            CountedCodes = Gaps.Length > 0 ? [.. Codes] : Codes;
        }
    }

    /// <summary>The rows without a value, ascending.</summary>
    public int[] Gaps { get; }

    /// <summary>Null for a category.</summary>
    public double[]? Values { get; }

    public int LevelCount { get; }

    public ushort[] Codes { get; } = [];

    /// <summary>The codes as they were when the tables were last counted.</summary>
    public ushort[] CountedCodes { get; } = [];

    public BnVariable ToVariable() =>
        Gaps.Length == 0 ? variable
        : Values is not null ? new BnVariable(variable.Name, Values)
        : new BnVariable(variable.Name, variable.Levels, DiscreteColumn.Create(Codes.Length, LevelCount, row => Codes[row]));
}
