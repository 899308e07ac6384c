using System.Runtime.CompilerServices;
using FastBns.Data;
using FastBns.Mixed;

namespace FastBns.Regression;

/// <summary>A category's columns: an indicator for each level but the commonest. They are kept as codes, not as numbers.</summary>
internal sealed class Category : Regressor
{
    /// <summary>Levels past this many, rarest first, share one indicator.</summary>
    public const int MostLevels = MixedColumn.MaxIndicators;

    // Column i is (1 if the code is i, else 0) less the level's share, times this.
    private readonly double[] factors;

    /// <param name="levels">Each row's level. They are numbered again in place.</param>
    /// <param name="levelCount">More than any level. Some may have no rows.</param>
    /// <param name="key">See <see cref="Regressor.Key"/>.</param>
    public Category(int[] levels, int levelCount, int key)
        : base(key)
    {
        int[] rowsOf = new int[levelCount];
        Count(levels, rowsOf);
        IEnumerable<int> used = Enumerable.Range(0, levelCount).Where(level => rowsOf[level] > 0);
        int[] commonestFirst = [.. used.OrderByDescending(level => rowsOf[level])];
        Counts = new int[Math.Min(MostLevels, commonestFirst.Length)];
        Width = Counts.Length - 1;
        int[] codeOfLevel = new int[levelCount];
        Array.Fill(codeOfLevel, Width);
        for (int rank = 1; rank < commonestFirst.Length; rank++)
        {
            codeOfLevel[commonestFirst[rank]] = Math.Min(rank, Width) - 1;
        }

        Codes = levels;
        Recode(Codes, codeOfLevel);
        Count(Codes, Counts);
        double rows = levels.Length;
        factors = Array.ConvertAll(Counts[..Width], count => 1 / Math.Sqrt(count * (1 - (count / rows))));
    }

    /// <summary>Each row's column. The commonest level, which has none, has the code <see cref="Regressor.Width"/>.</summary>
    public int[] Codes { get; }

    /// <summary>The rows that have each code.</summary>
    public int[] Counts { get; }

    public Term AsTerm => new(null, Codes, Counts.Length);

    public static Category Of(DiscreteColumn column, int key)
    {
        int[] levels = new int[column.Length];
        for (int row = 0; row < levels.Length; row++)
        {
            levels[row] = column[row];
        }

        return new Category(levels, column.LevelCount + 1, key);
    }

    /// <summary>The joint levels of several categories, or null if the rows have too many of them.</summary>
    public static Category? Join(Category[] categories)
    {
        int rows = categories[0].Codes.Length;
        Term joint = new Stratifier().Join(Array.ConvertAll(categories, category => category.AsTerm), rows);
        int[] levels = joint.Codes![..rows],
            counts = new int[joint.Width];
        Count(levels, counts);
        return counts.Length - counts.AsSpan().Count(0) > MostLevels ? null : new Category(levels, joint.Width, -1);
    }

    /// <summary>What a column holds in a row that has a code.</summary>
    public double ValueOf(int column, int code) => ((code == column ? 1 : 0) - ((double)Counts[column] / Codes.Length)) * factors[column];

    /// <summary>For each code, a sum of multiples of the columns.</summary>
    public void EffectsOf(ReadOnlySpan<double> multiples, Span<double> effects)
    {
        double commonest = 0;
        for (int i = 0; i < Width; i++)
        {
            commonest += multiples[i] * ValueOf(i, Width);
        }

        for (int code = 0; code <= Width; code++)
        {
            effects[code] = commonest + (code < Width ? multiples[code] * factors[code] : 0);
        }
    }

    /// <summary>Writes the products of its columns with another category's, a row of <paramref name="stride"/> for each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Cross(Category other, Span<double> block, int stride)
    {
        int width = other.Counts.Length;
        Span<double> together = stackalloc double[Counts.Length * width];
        AsTerm.Cross(other.AsTerm, Codes.Length, together);
        for (int i = 0; i < Width; i++)
        {
            for (int j = 0; j < other.Width; j++)
            {
                double expected = (double)Counts[i] * other.Counts[j] / Codes.Length;
                block[(i * stride) + j] = (together[(i * width) + j] - expected) * (factors[i] * other.factors[j]);
            }
        }
    }

    public override void Cross(ReadOnlySpan<double> column, int first, Span<double> products)
    {
        Span<double> sums = stackalloc double[Counts.Length];
        Term.SumByLevel(Codes, column[..Codes.Length], sums);
        for (int i = 0; i < products.Length; i++)
        {
            products[i] = sums[first + i] * factors[first + i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AddTo(Span<double> column, int first, ReadOnlySpan<double> multiples)
    {
        Span<double> all = stackalloc double[Width],
            effects = stackalloc double[Counts.Length];
        multiples.CopyTo(all[first..]);
        EffectsOf(all, effects);
        int[] codes = Codes;
        for (int row = 0; row < codes.Length; row++)
        {
            column[row] += effects[codes[row]];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Count(int[] codes, int[] counts)
    {
        foreach (int code in codes)
        {
            counts[code]++;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Recode(Span<int> codes, int[] codeOf)
    {
        foreach (ref int code in codes)
        {
            code = codeOf[code];
        }
    }
}
