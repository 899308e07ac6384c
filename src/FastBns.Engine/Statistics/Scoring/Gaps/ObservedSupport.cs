namespace FastBns.Scoring.Gaps;

/// <summary>Judges a DAG again on the rows that observe each part of it, without the drawn values.</summary>
/// <param name="observed">The variables with their gaps.</param>
/// <param name="filled">The same with values drawn for the gaps.</param>
/// <param name="scoreOf">Makes the score of some columns without gaps.</param>
/// <param name="leastGain">What a parent must add to its child's score, in <see cref="Points"/>.</param>
internal sealed class ObservedSupport(BnVariable[] observed, BnVariable[] filled, Func<BnVariable[], ILocalScore> scoreOf, long leastGain)
{
    // Another parent keeps its drawn values if to do without them would leave under this share of the rows that observe the pair.
    private const double LeastShareOfRows = 0.2;

    private const int FewestRows = 3;

    /// <summary>Drops the weakest parent until all that are left gain enough.</summary>
    public int[] Keep(int node, int[] parents, Func<int, bool> isRequired, CancellationToken cancellation)
    {
        int[] kept = [.. parents.Order()];
        while (true)
        {
            int weakest = -1;
            long least = leastGain;
            foreach (int parent in kept.Where(parent => !isRequired(parent)))
            {
                cancellation.ThrowIfCancellationRequested();
                long gain = GainOf(node, parent, Array.FindAll(kept, other => other != parent));
                if (gain < least)
                {
                    weakest = parent;
                    least = gain;
                }
            }

            if (weakest < 0)
            {
                return kept;
            }

            kept = Array.FindAll(kept, parent => parent != weakest);
        }
    }

    /// <summary>
    /// How far a DAG scores above a rival, in which some nodes have other parents, on the rows that observe those nodes. Drawn values
    /// would vouch for the DAG that they came from. Null if all rows observe those families.
    /// </summary>
    public Lead? LeadOver(int[][] parents, Dictionary<int, int[]> rival)
    {
        int[] nodes = [.. rival.Keys.Order()],
            others = [.. nodes.SelectMany(node => parents[node]).Except(nodes).Order()],
            rows = RowsThatObserve(nodes, others),
            members = [.. nodes, .. others];
        if (rows.Length == observed[0].Length)
        {
            return null;
        }

        if (rows.Length < FewestRows)
        {
            return default(Lead);
        }

        IShapeScorer scorer = (IShapeScorer)ScorerOf(members, rows);
        int[] PlacesOf(int[] given) => Array.ConvertAll(given, parent => Array.IndexOf(members, parent));
        return Lead.Of(scorer, rows.Length, nodes.Select((node, place) => (place, PlacesOf(parents[node]), PlacesOf(rival[node]))));
    }

    private IFamilyScorer ScorerOf(int[] members, int[] rows) =>
        scoreOf(Array.ConvertAll(members, member => filled[member].SelectRows(rows))).CreateScorer();

    private long GainOf(int node, int parent, int[] others)
    {
        int[] rows = RowsThatObserve([node, parent], others);
        if (rows.Length == observed[node].Length)
        {
            return long.MaxValue;
        }

        if (rows.Length < FewestRows)
        {
            return Points.Impossible;
        }

        int[] family = [node, parent, .. others],
            withParent = [.. Enumerable.Range(1, family.Length - 1)];
        IFamilyScorer scorer = ScorerOf(family, rows);
        long with = scorer.Score(0, withParent);
        long gain = with <= Points.Impossible ? Points.Impossible : with - scorer.Score(0, withParent.AsSpan(1));

        // A parent that only sets the spread shows in the full score alone, which is noisier and so must gain the whole penalty.
        return gain < leastGain && gain > Points.Impossible && scorer is IShapeScorer shapes
            ? Math.Max(gain, shapes.ScoreInFull(0, withParent) - shapes.ScoreInFull(0, withParent.AsSpan(1)) - leastGain)
            : gain;
    }

    private int[] RowsThatObserve(int[] needed, int[] others)
    {
        int[] rows = [.. Enumerable.Range(0, observed[0].Length)];
        foreach (int variable in needed)
        {
            rows = WithoutGapsOf(variable, rows);
        }

        double fewest = LeastShareOfRows * rows.Length;
        foreach (int other in others.OrderBy(other => observed[other].MissingCount))
        {
            int[] fewer = WithoutGapsOf(other, rows);
            rows = fewer.Length < fewest ? rows : fewer;
        }

        return rows;
    }

    private int[] WithoutGapsOf(int variable, int[] rows) =>
        observed[variable].MissingCount == 0 ? rows : Array.FindAll(rows, row => !observed[variable].IsMissing(row));
}
