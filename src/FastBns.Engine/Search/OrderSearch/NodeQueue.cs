namespace FastBns.OrderSearch;

/// <summary>Nodes that wait their turn, each at most once.</summary>
internal sealed class NodeQueue(int nodeCount)
{
    private readonly Queue<int> waiting = [];
    private readonly bool[] isWaiting = new bool[nodeCount];

    public void Enqueue(int node)
    {
        if (!isWaiting[node])
        {
            isWaiting[node] = true;
            waiting.Enqueue(node);
        }
    }

    public bool TryDequeue(out int node)
    {
        if (!waiting.TryDequeue(out node))
        {
            return false;
        }

        isWaiting[node] = false;
        return true;
    }

    public void Clear()
    {
        while (TryDequeue(out _)) { }
    }
}
