using FastBns.Counting;
using FastBns.Data;
using FastBns.Scoring;

namespace FastBns.Fitting;

/// <summary>
/// A learner that takes measurements as they are pays one slope for a parent, but in a table each parent multiplies the cells.
/// Where that leaves most of a table without rows, its node keeps only the parents that raise its BDeu on the bins.
/// </summary>
internal static class BinnedParents
{
    private const int RowsPerCombination = 10;

    /// <summary>The parents are numbered by name. Those joined by a required edge stay.</summary>
    public static int[][] Trim(BnGraph graph, BnDataset dataset, int[][] parents)
    {
        NameIndex names = graph.Names;
        dataset = new BnDataset(dataset.Name, dataset.Variables.Where(variable => names.Names.Contains(variable.Name)));
        BnVariable[] variables = dataset.VariablesByName();
        bool IsThin(int[] own) =>
            own.Aggregate(1.0, (cells, parent) => cells * variables[parent].Levels.Count) * RowsPerCombination > dataset.RowCount;
        if (!parents.Any(own => own.Length > 1 && IsThin(own)))
        {
            return parents;
        }

        Objective objective = new ScoreModel(dataset, new ScoreOptions(ScoreKind.BDeu, 1, 0, 1), new CountingOptions())
            .Score()
            .CreateObjective(default);
        HashSet<(int, int)> required =
        [
            .. graph.Learner!.Knowledge.Required.Select(edge =>
                (names.Resolve($"{new LaggedName(edge.From, edge.Lag ?? 0)}"), names.Resolve(edge.To))
            ),
        ];
        int[] Choose(int[] own, int node)
        {
            int[] kept = Array.FindAll(own, parent => required.Contains((parent, node)) || required.Contains((node, parent)));
            while (kept.Length < own.Length)
            {
                int[] more = own.Except(kept).Select(parent => (int[])[.. kept, parent]).MaxBy(set => objective.Score(node, set))!;
                if (
                    objective.Score(node, more) <= objective.Score(node, kept)
                    || objective.IsTooThin(node, more)
                    || (kept.Length > 0 && IsThin(more))
                )
                {
                    break;
                }

                kept = more;
            }

            return [.. kept.Order()];
        }

        return [.. parents.Select((own, node) => own.Length > 1 && IsThin(own) ? Choose(own, node) : own)];
    }
}
