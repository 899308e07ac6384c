using FastBns.Graphs;

namespace FastBns.Skeleton;

/// <summary>
/// In a lagged table, what every test of a variable is given. The search therefore draws its sets from the present alone.
/// </summary>
internal sealed class PastCauses
{
    private readonly PriorKnowledge knowledge;

    public PastCauses(PriorKnowledge knowledge)
    {
        this.knowledge = knowledge;
        int[] all = [.. Enumerable.Range(0, knowledge.VariableCount)],
            past = Array.FindAll(all, knowledge.IsPast);
        Of = Array.ConvertAll(all, node => Array.FindAll(past, cause => knowledge.AllowsArrow(cause, node)));
    }

    /// <summary>For each variable, those of the past that may point into it.</summary>
    public int[][] Of { get; }

    /// <summary>The edges that join the present to itself.</summary>
    public int[][] InRow(int[][] neighbours) =>
        [.. neighbours.Select((own, node) => Array.FindAll(own, other => !knowledge.IsPast(node) && !knowledge.IsPast(other)))];
}
