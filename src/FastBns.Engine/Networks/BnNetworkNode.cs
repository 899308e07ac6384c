using FastBns.Networks;

namespace FastBns;

/// <summary>A variable of a <see cref="BnNetwork"/>, with its table.</summary>
public sealed class BnNetworkNode
{
    internal BnNetworkNode(string name, IEnumerable<string> levels, IEnumerable<string> parents, double[] table) =>
        (Name, Levels, Parents, Table) = (name, Array.AsReadOnly([.. levels]), Array.AsReadOnly([.. parents]), table);

    /// <summary>The variable's name.</summary>
    public string Name { get; }

    /// <summary>The labels of its values.</summary>
    public IReadOnlyList<string> Levels { get; }

    /// <summary>The names of its parents.</summary>
    public IReadOnlyList<string> Parents { get; }

    /// <summary>A distribution over the levels for each combination of the parents' levels, the last parent varying fastest.</summary>
    public IReadOnlyList<double> Probabilities => Array.AsReadOnly(Table);

    internal double[] Table { get; }

    /// <summary>
    /// For each combination of the parents' levels, whether fitting had no row for it, so that its distribution is a guess.
    /// Null if there is no such combination, or none is known.
    /// </summary>
    internal bool[]? IsEmptyCombination
    {
        get;
        init => field = value?.Contains(true) == true ? value : null;
    }

    internal LevelIndex LevelIndex => field ??= new LevelIndex(Levels);

    /// <inheritdoc/>
    public override string ToString() => Name;
}
