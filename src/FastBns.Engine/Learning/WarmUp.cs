using FastBns.Networks;

namespace FastBns.Learning;

/// <summary>
/// The kernels are compiled on first use. Learning a tiny table on a spare core does that while the user's file is still being read.
/// </summary>
internal static class WarmUp
{
    private static int started;

    public static void Begin()
    {
        if (Environment.ProcessorCount > 1 && Interlocked.Exchange(ref started, 1) == 0)
        {
            new Thread(Learn) { IsBackground = true, Name = "FastBns warm-up" }.Start();
        }
    }

    private static void Learn()
    {
        try
        {
            LearnTinyTable();
        }
        catch (Exception exception)
            when (exception
                    is IOException
                        or BadImageFormatException
                        or TypeLoadException
                        or TypeInitializationException
                        or OutOfMemoryException
            )
        {
            // On this thread it would end the shell. A real run meets the same failure, and reports it.
        }
    }

    private static void LearnTinyTable() =>
        PcStable.Learn(
            Sampler.Draw(RandomNetwork.Create(nodeCount: 16, edgeCount: 26, maxLevels: 4, seed: 1), 1500, seed: 1),
            new PcSettings { Threads = 1 }
        );
}
