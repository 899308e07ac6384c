using FastBns.Graphs;
using FastBns.Scoring;

namespace FastBns.Fci;

/// <summary>An account of a node in which some of its parents in a DAG only share a hidden cause with it.</summary>
/// <param name="Parents">The parents that remain causes.</param>
/// <param name="Spouses">Those that share a hidden cause with it.</param>
/// <param name="Spared">Those that it is no longer joined to.</param>
/// <param name="Gain">
/// How much better it scores than the DAG, in nats, after the cost of its hidden causes. NaN if there are too few rows to tell.
/// </param>
internal sealed record MixedFamily(int[] Parents, int[] Spouses, int[] Spared, double Gain);

/// <summary>
/// Scores a node with spouses, by any score of DAGs. The node scores given its parents, plus what the spouses add given the parents of
/// both: the term of a head and its tail in the score of an ancestral graph.
/// </summary>
internal sealed class SpouseScorer(Objective objective, PriorKnowledge knowledge)
{
    // In nats: before the data, an edge is taken to be a cause about seven times as often as a hidden one.
    private const double SpouseCost = 2;

    // A spouse's parent that would cost the node more than this, with the spouse or without, only thins a table.
    private const double MostLoss = 10;

    private readonly Dictionary<(int Node, string Parents), double> scores = [];

    /// <param name="node">The node.</param>
    /// <param name="dagParents">Its parents in the DAG.</param>
    /// <param name="spouses">Those of them that are to be spouses.</param>
    /// <param name="ofSpouses">The parents of those.</param>
    public MixedFamily Score(int node, int[] dagParents, int[] spouses, int[] ofSpouses)
    {
        double Of(int[] parents) => ScoreOf(node, parents);
        bool Bears(int[] parents, int other) => Of([.. parents, other]) > Of(parents) - MostLoss;
        int[] others = [.. dagParents.Except(spouses)],
            tail = [.. others, .. ofSpouses.Except(others).Where(other => Bears(others, other) || Bears(dagParents, other))],
            kept = Pruned(node, others, Array.FindAll(ofSpouses, parent => !knowledge.RequiredEdges.Contains(Pair.Of(parent, node))));
        double gain = Of(kept) + Of([.. tail, .. spouses]) - Of(tail) - Of(dagParents);
        return new MixedFamily(kept, spouses, [.. others.Except(kept)], gain - (SpouseCost * spouses.Length));
    }

    private int[] Pruned(int node, int[] parents, int[] mayGo)
    {
        int[]? fewer = parents
            .Intersect(mayGo)
            .Select(gone => Array.FindAll(parents, parent => parent != gone))
            .MaxBy(rest => ScoreOf(node, rest));
        return fewer is not null && ScoreOf(node, fewer) > ScoreOf(node, parents) ? Pruned(node, fewer, mayGo) : parents;
    }

    private double ScoreOf(int node, int[] parents)
    {
        int[] sorted = [.. parents.Order()];
        (int, string) key = (node, string.Join(',', sorted));
        if (!scores.TryGetValue(key, out double score))
        {
            long points = objective.IsTooThin(node, sorted) ? Points.Impossible : objective.Score(node, sorted);
            scores[key] = score = points <= Points.Impossible ? double.NaN : Points.ToNats(points);
        }

        return score;
    }
}
