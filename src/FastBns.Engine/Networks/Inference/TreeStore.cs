using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using FastBns.Data;

namespace FastBns.Inference;

/// <summary>A network's compiled trees, kept for as long as it lives.</summary>
internal sealed class TreeStore(BnNetwork network)
{
    public const long UsualMemoryLimit = 256 << 20;

    public const string TooLargeId = "QueryTooLarge";

    private const int MostCliques = 100_000;

    private static readonly ConditionalWeakTable<BnNetwork, TreeStore> Stores = [];

    private readonly ConcurrentDictionary<HiddenComponent, JunctionTree> trees = [];
    private int cliques;

    public static TreeStore Of(BnNetwork network) => Stores.GetValue(network, static own => new TreeStore(own));

    public static BnException TooLarge(long memoryLimit, string cure) =>
        new(
            TooLargeId,
            $"An exact answer needs tables of over {Wording.Number(memoryLimit / 1048576.0)} MB. {cure}, or raise -MemoryLimit."
        );

    /// <summary>Null if one row would need more than <paramref name="mostBytes"/>.</summary>
    public JunctionTree? TryGet(HiddenComponent part, long mostBytes)
    {
        if (trees.TryGetValue(part, out JunctionTree? tree))
        {
            return (long)tree.Cells * sizeof(double) <= mostBytes ? tree : null;
        }

        tree = JunctionTree.TryCompile(network, part, Math.Min(mostBytes, MemoryLimit.Bytes));
        if (tree is not null)
        {
            if (Interlocked.Add(ref cliques, tree.Cliques.Length) > MostCliques)
            {
                trees.Clear();
                cliques = 0;
            }

            trees[part] = tree;
        }

        return tree;
    }
}
