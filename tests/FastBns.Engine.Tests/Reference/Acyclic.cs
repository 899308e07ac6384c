namespace FastBns.Tests.Reference;

internal static class Acyclic
{
    /// <summary>Peels off arrows into sinks; a cycle is whatever cannot be peeled.</summary>
    public static void Check(BnGraph graph)
    {
        var arrows = graph.Edges.Where(edge => edge.Kind == EdgeKind.Directed).ToList();
        for (var before = int.MaxValue; arrows.Count < before;)
        {
            var tails = arrows.Select(arrow => arrow.From).ToHashSet();
            before = arrows.Count;
            arrows.RemoveAll(arrow => !tails.Contains(arrow.To));
        }

        Assert.Empty(arrows);
    }
}
