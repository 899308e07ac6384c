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
/// Scores one node with spouses, by any score of DAGs. The node scores given its parents, plus what the spouses add given the parents of
/// both: the term of a head and its tail in the score of an ancestral graph (Hu and Evans, 2020).
/// </summary>
internal sealed class SpouseScorer(int node, int[] dagParents, Objective objective, Predicate<int> isRequired)
{
    // In nats: before the data, an edge is taken to be a cause about seven times as often as a hidden one.
    private const double SpouseCost = 2;

    // A spouse's parent that would cost the node more than this, with the spouse or without, only thins a table.
    private const double MostLoss = 10;

    private readonly Dictionary<string, double> scores = [];

    public MixedFamily With(int[] spouses, int[] ofSpouses)
    {
        int[] others = [.. dagParents.Except(spouses)];
        bool Bears(int[] parents, int other) => ScoreOf([.. parents, other]) > ScoreOf(parents) - MostLoss;
        int[] tail = [.. others, .. ofSpouses.Except(others).Where(other => Bears(others, other) || Bears(dagParents, other))];
        int[] parents = Pruned(others, parent => ofSpouses.Contains(parent) && !isRequired(parent));
        double gain = ScoreOf(parents) + ScoreOf([.. tail, .. spouses]) - ScoreOf(tail) - ScoreOf(dagParents);
        return new MixedFamily(parents, spouses, [.. others.Except(parents)], gain - (SpouseCost * spouses.Length));
    }

    private int[] Pruned(int[] parents, Func<int, bool> mayGo)
    {
        int[]? fewer = parents.Where(mayGo).Select(gone => Array.FindAll(parents, parent => parent != gone)).MaxBy(ScoreOf);
        return fewer is not null && ScoreOf(fewer) > ScoreOf(parents) ? Pruned(fewer, mayGo) : parents;
    }

    private double ScoreOf(int[] parents)
    {
        int[] sorted = [.. parents.Order()];
        string key = string.Join(',', sorted);
        if (!scores.TryGetValue(key, out double score))
        {
            long points = objective.IsTooThin(node, sorted) ? Points.Impossible : objective.Score(node, sorted);
            scores[key] = score = points <= Points.Impossible ? double.NaN : Points.ToNats(points);
        }

        return score;
    }
}
