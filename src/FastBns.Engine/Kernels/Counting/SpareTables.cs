using System.Collections.Concurrent;
using System.Numerics;

namespace FastBns.Counting;

/// <summary>
/// Passes large arrays on from run to run, since making them anew in each short run would set off full collections. They are held
/// weakly. The runtime's own pool would keep them with the run's thread, which ends.
/// </summary>
internal static class SpareTables
{
    private static readonly ConcurrentStack<WeakReference<int[]>> Spares = new();

    /// <summary>At least so long, with any contents.</summary>
    public static int[] Take(int length) =>
        Spares.TryPop(out WeakReference<int[]>? spare) && spare.TryGetTarget(out int[]? table) && table.Length >= length
            ? table
            : GC.AllocateUninitializedArray<int>((int)BitOperations.RoundUpToPowerOf2((uint)length));

    public static void Return(ref int[] table)
    {
        if (table.Length > 0)
        {
            Spares.Push(new WeakReference<int[]>(table));
            table = [];
        }
    }
}
