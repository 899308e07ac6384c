namespace FastBns.Graphs;

/// <summary>
/// One of the MAGs that a PAG stands for, by Zhang (2008): o-> becomes an arrow, and the o-o edges become arrows that make no new
/// collider. They all agree on what is separated. A PAG from data or from a person may have none, so the result is checked.
/// </summary>
internal sealed class PagMember
{
    private readonly MarkedGraph drawn;
    private readonly Pag pag;
    private readonly HashSet<int> doubtful = [];

    /// <param name="drawn">The PAG. It has no undirected edge, and one edge at most for each pair.</param>
    /// <param name="ambiguous">Triples that may or may not be colliders.</param>
    public PagMember(MarkedGraph drawn, IReadOnlySet<Triple> ambiguous)
    {
        this.drawn = drawn;
        pag = new Pag(drawn.NeighbourLists());
        CopyMarks();

        // After an edit, marks may follow that are not drawn.
        new FciRules(pag, ambiguous, LeaveOpen).Apply();
        ChooseArrowheads();
        Mag = ChooseTails();
        doubtful.UnionWith(ambiguous.Where(MayCollide).Select(triple => triple.Z));
        doubtful.UnionWith(Enumerable.Range(0, drawn.NodeCount).Where(HasNewCollider));
        CheckHiddenCauses();
    }

    /// <summary>It has every mark that was drawn, and no cycle of arrows.</summary>
    public MarkedGraph Mag { get; }

    /// <summary>The nodes whose marks contradict each other, or leave open what is separated.</summary>
    public IReadOnlySet<int> Doubtful => doubtful;

    /// <summary>The arrows go first, since they cannot contradict each other.</summary>
    private void CopyMarks()
    {
        Step[] intoHeads = [.. drawn.Edges.SelectMany(edge => (Step[])[edge, edge.Back]).Where(step => step.ToMark == EdgeMark.Arrow)];
        foreach (Step step in intoHeads.OrderBy(step => !step.IsToChild))
        {
            pag.Orient(step.From, step.IsToChild ? "-->" : "*->", step.To, MarkReason.Required);
        }
    }

    private bool? LeaveOpen(int one, int node, int other)
    {
        doubtful.Add(node);
        return null;
    }

    /// <summary>
    /// Takes off one sink after another and points its circles into it, as Dor and Tarsi (1992) do for a CPDAG. The best sink makes no
    /// new collider, and then no bidirected edge.
    /// </summary>
    private void ChooseArrowheads()
    {
        bool[] isTaken = new bool[pag.NodeCount];
        int[] Left(int node, string pattern) => Array.FindAll(pag.Where(node, pattern), other => !isTaken[other]);
        (int Children, int Colliders, int Bidirected, int Node) CostOf(int node)
        {
            int[] open = Left(node, "o-*"),
                into = [.. open, .. pag.Where(node, "<-*")];
            int colliders = open.Sum(one => into.Count(other => other != one && !pag.AreAdjacent(one, other)));
            return (Left(node, "-->").Length, colliders, Left(node, "o->").Length, node);
        }

        (int, int, int, int Node)[] costs = [.. Enumerable.Range(0, pag.NodeCount).Select(CostOf)];
        SortedSet<(int, int, int, int Node)> queue = [.. costs];
        while (queue.Count > 0)
        {
            int sink = queue.Min.Node;
            queue.Remove(queue.Min);
            isTaken[sink] = true;
            foreach (int other in Left(sink, "*-*"))
            {
                pag.Orient(other, "*->", sink, MarkReason.None);
                queue.Remove(costs[other]);
                queue.Add(costs[other] = CostOf(other));
            }
        }
    }

    /// <summary>An edge that cannot become an arrow is left to a hidden cause.</summary>
    private MarkedGraph ChooseTails()
    {
        // The tails that keep a new collider away come first.
        new FciRules(pag, new HashSet<Triple>(), (_, _, _) => true).Apply();
        foreach (Step step in pag.Steps.Where(step => step.FromMark == EdgeMark.Circle).ToArray())
        {
            _ = pag.Orient(step.From, "-->", step.To, MarkReason.None) || pag.Orient(step.From, "<->", step.To, MarkReason.None);
        }

        EdgeMark MarkAtStart(Step step) =>
            step.FromMark != EdgeMark.Arrow && pag.Is(step.From, "-->", step.To) ? EdgeMark.Tail : EdgeMark.Arrow;
        return new MarkedGraph(
            drawn.NodeCount,
            drawn.Edges.Select(edge => edge with { FromMark = MarkAtStart(edge), ToMark = MarkAtStart(edge.Back) })
        );
    }

    private bool MayCollide(Triple triple)
    {
        EdgeMark[] marks = MarksAt(triple.Z, triple.X, triple.Y);
        return marks.Contains(EdgeMark.Circle) && !marks.Contains(EdgeMark.Tail);
    }

    private bool HasNewCollider(int node) =>
        Mag.UnshieldedCollidersAt(node).Any(ends => MarksAt(node, ends.One, ends.Other).Contains(EdgeMark.Circle));

    private EdgeMark[] MarksAt(int node, int one, int other) =>
        [drawn.StepBetween(node, one).FromMark, drawn.StepBetween(node, other).FromMark];

    /// <summary>In a MAG neither end of a bidirected edge causes the other, and some set separates each pair that has no edge.</summary>
    private void CheckHiddenCauses()
    {
        InducingPaths paths = new(Mag, _ => false);
        for (int node = 0; node < Mag.NodeCount; node++)
        {
            int[] confounded = [.. Mag.StepsFrom(node).Where(step => step.IsBidirected).Select(step => step.To)];
            int[] contradicted =
            [
                .. confounded.Where(other => paths.IsAncestor(node, other)),
                .. confounded.Length == 0 ? [] : paths.LaterPartnersOf(node).Where(other => !Mag.AreAdjacent(node, other)),
            ];
            doubtful.UnionWith(contradicted.Length == 0 ? [] : [node, .. contradicted]);
        }
    }
}
