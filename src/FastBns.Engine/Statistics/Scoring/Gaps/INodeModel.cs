namespace FastBns.Scoring.Gaps;

/// <summary>
/// The distribution of a node given its parents. It must sum to one for any parents: a factor that does not drives the guesses
/// apart from sweep to sweep, and the search takes that for dependence.
/// </summary>
internal interface INodeModel
{
    /// <summary>
    /// Multiplies the weight of each level of one of the family's categories by the node's density in a row. A factor that
    /// could underflow is added to the level's exponent instead.
    /// </summary>
    void Weigh(FilledColumn category, int row, Span<double> weights, Span<double> exponents);
}
