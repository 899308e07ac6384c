using FastBns.Data;
using FastBns.Scheduling;

namespace FastBns.Scoring.Gaps;

/// <summary>
/// Draws a value for every gap from a DAG, given the rest of its row, by Gibbs sampling with the tables counted anew before each sweep.
/// All families can then be scored on the same rows.
/// </summary>
internal sealed class GapFiller
{
    private const int RowsPerChunk = 256,
        MostSweeps = 30;

    // The weight that the first, blind guesses may still have when the sweeps end.
    private const double Leftover = 0.005;

    private readonly Draft[] drafts;
    private readonly int rowCount;

    // A node's density is that of its family over that of its parents.
    private readonly (Draft[] Members, int Sign)[] sets;
    private readonly SetDensity[] densities;
    private readonly int[][] setsOf;

    private GapFiller(BnVariable[] variables, int[][] parents, long seed)
    {
        rowCount = variables[0].Length;
        drafts = [.. variables.Select((variable, number) => new Draft(variable, new SeededRandom(seed, -1 - number)))];
        (int[] Members, int Sign)[] numbered =
        [
            .. parents
                .SelectMany((own, node) => ((int[] Members, int Sign)[])[([.. own.Order(), node], 1), ([.. own.Order()], -1)])
                .Where(set => set.Members.Any(member => drafts[member].Gaps.Length > 0)),
        ];
        ILookup<int, int> byMember = numbered
            .SelectMany((set, number) => set.Members.Select(member => (member, number)))
            .ToLookup(each => each.member, each => each.number);
        sets = Array.ConvertAll(numbered, set => (Array.ConvertAll(set.Members, member => drafts[member]), set.Sign));
        setsOf = [.. Enumerable.Range(0, drafts.Length).Select(variable => byMember[variable].ToArray())];
        densities = new SetDensity[sets.Length];
    }

    /// <summary>The same variables in the same order of rows give the same values, on any number of workers.</summary>
    public static BnVariable[] Fill(BnVariable[] variables, int[][] parents, long seed, WorkerCrew crew)
    {
        GapFiller filler = new(variables, parents, seed);

        // Each sweep keeps about as much of the last as a family of three has rows with a gap.
        double present = 1 - ((double)variables.Max(variable => variable.MissingCount) / filler.rowCount),
            kept = 1 - (present * present * present),
            blind = parents.Any(own => own.Length > 0) ? 1 : 0;
        int chunks = ((filler.rowCount - 1) / RowsPerChunk) + 1;
        for (int sweep = 0; sweep < MostSweeps && blind > Leftover; sweep++, blind *= kept)
        {
            crew.For(filler.sets.Length, (_, set) => filler.densities[set] = new SetDensity(filler.sets[set].Members, filler.rowCount));
            crew.For(chunks, (_, chunk) => filler.Redraw(chunk * RowsPerChunk, new SeededRandom(seed, ((long)sweep * chunks) + chunk)));
            Array.ForEach(filler.drafts, draft => draft.Codes.CopyTo(draft.CountedCodes, 0));
        }

        return Array.ConvertAll(filler.drafts, draft => draft.ToVariable());
    }

    /// <summary>By Marsaglia's polar method.</summary>
    private static double NextNormal(SeededRandom random)
    {
        while (true)
        {
            double x = (2 * random.NextDouble()) - 1,
                y = (2 * random.NextDouble()) - 1,
                square = (x * x) + (y * y);
            if (square is > 0 and < 1)
            {
                return x * Math.Sqrt(-2 * PortableMath.Log(square) / square);
            }
        }
    }

    private void Redraw(int firstRow, SeededRandom random)
    {
        foreach ((int variable, Draft draft) in drafts.Index())
        {
            double[] weights = new double[draft.LevelCount],
                exponents = new double[draft.LevelCount];
            int found = Array.BinarySearch(draft.Gaps, firstRow);
            for (int i = found < 0 ? ~found : found; i < draft.Gaps.Length && draft.Gaps[i] < firstRow + RowsPerChunk; i++)
            {
                if (draft.Values is null)
                {
                    DrawLevel(variable, draft.Gaps[i], weights, exponents, random);
                }
                else
                {
                    DrawValue(variable, draft.Gaps[i], random);
                }
            }
        }
    }

    private void DrawLevel(int variable, int row, double[] weights, double[] exponents, SeededRandom random)
    {
        Array.Fill(weights, 1);
        Array.Clear(exponents);
        foreach (int set in setsOf[variable])
        {
            densities[set].Weigh(drafts[variable], row, sets[set].Sign, weights, exponents);
            double largest = weights.Max();
            for (int level = 0; largest is < 1e-50 or > 1e50 && level < weights.Length; level++)
            {
                weights[level] /= largest;
            }
        }

        double highest = exponents.Max();
        for (int level = 0; level < weights.Length; level++)
        {
            weights[level] *= exponents[level] == highest ? 1 : PortableMath.Exp(Math.Max(-700, exponents[level] - highest));
        }

        drafts[variable].Codes[row] = (ushort)random.Pick(weights);
    }

    private void DrawValue(int variable, int row, SeededRandom random)
    {
        double curvature = 0,
            slope = 0;
        foreach (int set in setsOf[variable])
        {
            (double itsCurvature, double itsSlope) = densities[set].Along(drafts[variable], row);
            curvature += sets[set].Sign * itsCurvature;
            slope += sets[set].Sign * itsSlope;
        }

        double step = (NextNormal(random) / Math.Sqrt(curvature)) - (slope / curvature);
        drafts[variable].Values![row] += double.IsFinite(step) ? step : 0;
    }
}
