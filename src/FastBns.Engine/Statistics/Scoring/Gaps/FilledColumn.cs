using FastBns.Data;

namespace FastBns.Scoring.Gaps;

/// <summary>A column whose gaps hold guesses that can be changed.</summary>
internal sealed class FilledColumn
{
    private readonly BnVariable variable;

    /// <summary>Each gap starts as a copy of some observed row.</summary>
    public FilledColumn(BnVariable variable, SeededRandom random)
    {
        this.variable = variable;
        int[] rows = [.. Enumerable.Range(0, variable.Length)],
            observed = Array.FindAll(rows, row => !variable.IsMissing(row));
        Gaps = Array.FindAll(rows, variable.IsMissing);
        if (observed.Length > 0)
        {
            foreach (int gap in Gaps)
            {
                rows[gap] = observed[random.Next(observed.Length)];
            }
        }

        if (variable.Measurements is not { } values)
        {
            LevelCount = variable.Codes!.LevelCount;
            Codes = Array.ConvertAll(rows, row => (ushort)(observed.Length > 0 ? variable.Codes[row] : 0));
            CountedCodes = Gaps.Length > 0 ? [.. Codes] : Codes;
        }
        else if (observed.Length == 0)
        {
            Values = new double[rows.Length];
        }
        else
        {
            Values = Gaps.Length > 0 ? DiscreteColumn.Gather(values, rows) : values;
            Mean = observed.Average(row => values[row]);
            Variance = observed.Average(row => (values[row] - Mean) * (values[row] - Mean));
        }
    }

    /// <summary>The rows without a value, ascending.</summary>
    public int[] Gaps { get; }

    /// <summary>Null for a category.</summary>
    public double[]? Values { get; }

    /// <summary>Of the observed measurements, like <see cref="Variance"/>.</summary>
    public double Mean { get; }

    public double Variance { get; }

    public int LevelCount { get; }

    public ushort[] Codes { get; } = [];

    /// <summary>The codes as they were when the tables were last counted.</summary>
    public ushort[] CountedCodes { get; } = [];

    /// <summary>A constant says nothing of other columns, and its gaps can hold only one value.</summary>
    public bool IsConstant => Values is null ? LevelCount < 2 : Variance is not (> 1e-200 and < 1e200);

    public BnVariable ToVariable() =>
        Gaps.Length == 0 ? variable
        : Values is not null ? new BnVariable(variable.Name, [.. Values])
        : new BnVariable(variable.Name, variable.Levels, DiscreteColumn.Create(Codes.Length, LevelCount, row => Codes[row]));
}
