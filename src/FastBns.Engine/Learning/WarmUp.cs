using FastBns.Data;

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

    // This must run precompiled, or it delays the rest. So it uses neither the sampler of networks nor SeededRandom.Next.
    private static void LearnTinyTable()
    {
        const int Rows = 1500;
        string[] labels = ["a", "b", "c", "d"];
        BnVariable[] variables = new BnVariable[16];
        byte[][] codes = new byte[variables.Length][];
        SeededRandom random = new(1);
        for (int variable = 0; variable < variables.Length; variable++)
        {
            int levels = 2 + (variable % 3);
            codes[variable] = new byte[Rows];
            for (int row = 0; row < Rows; row++)
            {
                // Most rows follow two earlier variables, so the search goes a few depths down.
                bool isNoise = variable < 2 || random.NextDouble() < 0.25;
                int code = isNoise ? (int)(random.NextDouble() * levels) : (codes[variable - 1][row] + codes[(variable - 1) / 2][row]) / 2;
                codes[variable][row] = (byte)Math.Min(code, levels - 1);
            }

            variables[variable] = new BnVariable($"V{variable}", labels[..levels], new DiscreteColumn(codes[variable], levels));
        }

        PcStable.Learn(new BnDataset("warm-up", variables), new PcSettings { Threads = 1 });
    }
}
