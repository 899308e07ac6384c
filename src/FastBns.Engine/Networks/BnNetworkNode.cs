using FastBns.Data;
using FastBns.Networks;

namespace FastBns;

/// <summary>A variable of a <see cref="BnNetwork"/>, with its table or its regression.</summary>
public sealed class BnNetworkNode
{
    internal BnNetworkNode(string name, IEnumerable<string> levels, IEnumerable<string> parents, double[] table)
    {
        Name = name;
        Levels = ReadableList.Of([.. levels]);
        Parents = ReadableList.Of([.. parents]);
        LevelCount = Levels.Count;
        Table = table;
    }

    /// <summary>The variable's name.</summary>
    public string Name { get; }

    /// <summary>Zero, or for a node that stands for a column's past, as cpu[t-2] does, how many rows earlier that is.</summary>
    public int Lag { get; private set; }

    /// <summary>The labels of its values. Those of a regression on a measurement are only the ranges that get a probability.</summary>
    public IReadOnlyList<string> Levels { get; }

    /// <summary>The names of its parents.</summary>
    public IReadOnlyList<string> Parents { get; }

    /// <summary>
    /// A distribution over the levels for each combination of the parents' levels, the last parent varying fastest.
    /// Empty for a regression that no table holds.
    /// </summary>
    public IReadOnlyList<double> Probabilities => ReadableList.Of(Table);

    /// <summary>Whether it is a measurement that is taken as it is, and not in bins.</summary>
    public bool IsContinuous => Measurement is not null;

    /// <summary>The form of its regression, for a person to read; null for a table.</summary>
    public string? Formula => Regression?.Describe(Parents);

    /// <summary>The column that it is, or whose past it is.</summary>
    internal string Column => Lag == 0 ? Name : LaggedName.Parse(Name)!.Value.Column;

    internal double[] Table { get; }

    internal bool HasTable => Table.Length > 0;

    internal int LevelCount { get; }

    /// <summary>Null for a table. A logistic regression on categories alone may have its table too.</summary>
    internal NodeRegression? Regression { get; init; }

    internal MeasurementRegression? Measurement => Regression as MeasurementRegression;

    internal long ParameterCount => Regression?.ParameterCount ?? ((long)Table.Length / LevelCount * (LevelCount - 1));

    /// <summary>
    /// For each combination of the parents' levels, whether fitting had no row for it, so that its distribution is a guess.
    /// Null if there is no such combination, or none is known.
    /// </summary>
    internal bool[]? IsEmptyCombination
    {
        get;
        init => field = value?.Contains(true) == true ? value : null;
    }

    /// <summary>How the cells of its training data were read.</summary>
    internal CellStyle Style { get; init; } = CellStyle.Unknown;

    /// <summary>From the least to the greatest measurement that it was fitted to, where its bins do not show them.</summary>
    internal Interval? TrainingRange { get; init; }

    /// <summary>Numbers that a file gives beside the labels: one for each level, or the limits between and around the levels.</summary>
    internal double[]? StateValues { get; init; }

    internal LevelIndex LevelIndex => field ??= new LevelIndex(Levels, Style.DecimalMark, StateValues);

    /// <inheritdoc/>
    public override string ToString() => Name;

    /// <summary>A copy that stands for the past that its name says.</summary>
    internal BnNetworkNode AsPast()
    {
        BnNetworkNode copy = (BnNetworkNode)MemberwiseClone();
        copy.Lag = LaggedName.Parse(Name)!.Value.Lag;
        return copy;
    }

    internal BnNetworkNode With(double[] table, bool[]? isEmptyCombination, double[]? stateValues = null) =>
        new(Name, Levels, Parents, table)
        {
            Lag = Lag,
            IsEmptyCombination = isEmptyCombination,
            Style = Style,
            TrainingRange = TrainingRange,
            StateValues = stateValues ?? StateValues,
        };
}
