using FastBns.Graphs;

namespace FastBns.Fci;

/// <summary>Reads off an ancestral graph what all graphs with the same independences share.</summary>
internal static class AncestralGraph
{
    /// <param name="families">Each node's parents, and its spouses among the nodes before it.</param>
    /// <param name="isUntested">Whether the absence of an edge says nothing of the data.</param>
    /// <param name="doubtful">Edges from a parent or spouse, at which the mark is in doubt.</param>
    public static Independences IndependencesOf(
        IReadOnlyList<MixedFamily> families,
        Func<Pair, bool> isUntested,
        IReadOnlySet<(int From, int To)> doubtful
    )
    {
        Pdag skeleton = Pdag.SkeletonOf([.. families.Select(family => (int[])[.. family.Parents, .. family.Spouses])]);
        bool Causes(int node, int other) => families[other].Parents.Contains(node);
        bool? SurelyCauses(int node, int other) => doubtful.Contains((node, other)) ? null : Causes(node, other);
        List<Triple> colliders = [],
            ambiguous = [];
        foreach ((int middle, int[] ends) in skeleton.Neighbours.Index())
        {
            foreach (int x in ends)
            {
                foreach (int y in ends.Where(y => y > x && !skeleton.AreAdjacent(x, y)))
                {
                    bool? causesEither = SurelyCauses(middle, x) | SurelyCauses(middle, y);
                    if (causesEither is null || isUntested(new Pair(x, y)))
                    {
                        ambiguous.Add(new Triple(x, middle, y));
                    }
                    else if (causesEither == false)
                    {
                        colliders.Add(new Triple(x, middle, y));
                    }
                }
            }
        }

        // The last node of a discriminating path is separated from the first by its own causes.
        bool? IsInSeparator(int first, int node, int last) =>
            isUntested(Pair.Of(first, last)) || Causes(last, node) ? null : SurelyCauses(node, last);
        ambiguous.Sort();
        return new Independences(skeleton.Neighbours, colliders, ambiguous, IsInSeparator);
    }
}
