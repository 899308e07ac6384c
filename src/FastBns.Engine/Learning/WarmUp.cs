using FastBns.Checks;
using FastBns.Data;
using FastBns.Graphs;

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
            new Thread(() => Try(LearnTinyTable)) { IsBackground = true, Name = "FastBns warm-up" }.Start();
            new Thread(() => Try(CheckTinyTable)) { IsBackground = true, Name = "FastBns warm-up of checks" }.Start();
        }
    }

    private static void Try(Action warmUp)
    {
        try
        {
            warmUp();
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

        new PcRun(new BnDataset("warm-up", variables), new PcSettings { Threads = 1 }, new RunOptions { ChecksData = false }).Learn();
    }

    /// <summary>A first check spends some milliseconds on loading its code, and after the tiny run would be too late.</summary>
    private static void CheckTinyTable()
    {
        SeededRandom random = new(1);
        double[] skewed = new double[100],
            even = new double[skewed.Length];
        byte[] codes = new byte[skewed.Length];
        for (int row = 0; row < skewed.Length; row++)
        {
            skewed[row] = 1 / (0.01 + random.NextDouble());
            even[row] = random.NextDouble();
            codes[row] = (byte)(row % 3);
        }

        DiscreteColumn column = new(codes, 3);
        string[] labels = ["a", "b", "c"];
        BnDataset dataset = new("warm-up", [new("A", labels, column, skewed), new("B", labels, column, even), new("C", labels, column)]);
        DataCheck.WarningFor(dataset, new Pdag([[2], [], [0]]), MeasurementView.AsImported);
    }
}
