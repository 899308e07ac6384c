using System.Runtime.CompilerServices;
using FastBns.Data;
using FastBns.Mixed;

namespace FastBns.Regression;

/// <summary>A category in a <see cref="Design"/>: each row's level, and the place of the first level's coefficient.</summary>
internal sealed record Indicators(int[] Codes, int LevelCount, int Offset);

/// <summary>
/// The design matrix of some terms: a column of ones, the columns of numbers, and then an indicator for every level of each category,
/// kept as codes. Sums go by fixed stripes of rows, so the threads do not change their bits.
/// </summary>
internal sealed class Design
{
    public const int MostCoefficients = 2500;

    private const int RowsPerStripe = 4096,
        MostStripes = 16,
        MostStripedCells = 1 << 23,
        RowsPerChunk = 1024;

    private readonly Dictionary<DesignTerm, Range> places = [];
    private readonly int stripeCount;

    // The columns, with the first again to fill the last four. Memory gives four columns at once far faster than one after another.
    private readonly double[][] inFours;

    public Design(ModelInput[] inputs, IEnumerable<DesignTerm> terms, int rows, Workforce workforce)
    {
        Inputs = inputs;
        Terms = [.. terms];
        RowCount = rows;
        Workforce = workforce;
        List<double[]> columns = [ColumnOf(1, rows)];
        foreach (DesignTerm term in Terms.Where(term => term.Measurements.Length > 0))
        {
            int first = columns.Count;
            double[] column = term.ColumnIn(inputs, rows)!;
            columns.AddRange(term.CodesIn(inputs) is { } codes ? SplitByLevel(column, codes, (int)term.WidthIn(inputs)) : [column]);
            places[term] = first..columns.Count;
        }

        Columns = [.. columns];
        inFours = [.. columns, .. Enumerable.Repeat(columns[0], Lanes.Padded(columns.Count) - columns.Count)];
        Width = Columns.Length;
        List<Indicators> categories = [];
        foreach (DesignTerm term in Terms.Where(term => term.Measurements.Length == 0))
        {
            categories.Add(new Indicators(term.CodesIn(inputs)!, (int)term.WidthIn(inputs), Width));
            places[term] = Width..(Width + categories[^1].LevelCount);
            Width += categories[^1].LevelCount;
        }

        Categories = [.. categories];
        stripeCount = (int)Math.Clamp(Math.Min(rows / RowsPerStripe, MostStripedCells / ((long)Width * Width)), 1, MostStripes);
    }

    public ModelInput[] Inputs { get; }

    public DesignTerm[] Terms { get; }

    public int RowCount { get; }

    /// <summary>The number of coefficients.</summary>
    public int Width { get; }

    /// <summary>Those that are not fixed by the others.</summary>
    public int Freedom => 1 + Terms.Sum(term => term.FreedomIn(Inputs));

    public Workforce Workforce { get; }

    public double[][] Columns { get; }

    public Indicators[] Categories { get; }

    /// <summary>A padded column with one value in every row.</summary>
    public static double[] ColumnOf(double value, int rows)
    {
        double[] column = new double[Lanes.Padded(rows)];
        column.AsSpan(0, rows).Fill(value);
        return column;
    }

    /// <summary>Refuses variables whose levels would need a matrix that takes too long to solve.</summary>
    public static void CheckLevels(IEnumerable<BnVariable> variables, string purpose)
    {
        BnVariable[] categories = [.. variables.Where(variable => variable.Measurements is null)];
        if (categories.Sum(variable => (long)variable.Levels.Count) > MostCoefficients)
        {
            BnVariable largest = categories.MaxBy(variable => variable.Levels.Count)!;
            throw new BnException(
                "TooManyLevels",
                $"{purpose} have over {Wording.Count(MostCoefficients, "level")} in all, and {Wording.Quote(largest.Name)} has "
                    + $"{Wording.Number(largest.Levels.Count)}. Merge its levels, or leave it out."
            );
        }
    }

    public Range PlaceOf(DesignTerm term) => places[term];

    public bool Has(DesignTerm term) => places.ContainsKey(term);

    public Design With(IEnumerable<DesignTerm> more) => new(Inputs, [.. Terms, .. more], RowCount, Workforce);

    /// <summary>The same terms, with one input at one value in every row.</summary>
    public Design SetTo(int input, double value)
    {
        ModelInput[] changed = [.. Inputs];
        changed[input] = Inputs[input].SetTo(value, RowCount);
        for (int other = 0; other < changed.Length; other++)
        {
            if (Inputs[other].Step is (int source, double cut) && source == input)
            {
                changed[other] = ModelInput.OfStep(input, cut, changed[input].Columns[0].AsSpan(0, RowCount));
            }
        }

        return new Design(changed, Terms, RowCount, Workforce);
    }

    /// <summary>A ridge penalty for each coefficient, given those of the terms for columns of variance one.</summary>
    public double[] Penalties(double ofIntercept, Func<DesignTerm, double> ofTerm)
    {
        double[] penalties = new double[Width];
        penalties[0] = ofIntercept;
        foreach (DesignTerm term in Terms)
        {
            penalties.AsSpan(places[term]).Fill(ofTerm(term) * SquaredUnitOf(term));
        }

        return penalties;
    }

    /// <summary>What the square of a term's coefficient is multiplied by to be that of a column of variance one.</summary>
    public double SquaredUnitOf(DesignTerm term) => term.Measurements.Length > 0 ? 1.0 / RowCount : 1;

    /// <summary>X b, for each of some vectors of coefficients.</summary>
    public double[][] Times(double[][] coefficients)
    {
        double[][] sums = Array.ConvertAll(coefficients, _ => new double[Lanes.Padded(RowCount)]);
        Workforce.ForEach(stripeCount, stripe => AddTimes(StripeOf(stripe), coefficients, sums));
        return sums;
    }

    /// <summary>X' c, for each of some padded columns.</summary>
    public double[][] Cross(double[][] columns)
    {
        double[] all = SumOverStripes(rows => CrossOver(rows, columns));
        return [.. Enumerable.Range(0, columns.Length).Select(i => all[(i * Width)..((i + 1) * Width)])];
    }

    /// <summary>The factor of X' W X with penalties added to its diagonal.</summary>
    public Cholesky Factorize(double[] weights, double[] penalties)
    {
        double[] gram = SumOverStripes(rows => WeightedGram.Of(this, weights, rows));
        for (int i = 0; i < Width; i++)
        {
            gram[(i * Width) + i] += penalties[i];
        }

        return new Cholesky(gram, Width, Workforce.Cancellation);
    }

    public void CopyRow(int row, Span<double> cells)
    {
        cells.Clear();
        for (int i = 0; i < Columns.Length; i++)
        {
            cells[i] = Columns[i][row];
        }

        foreach (Indicators category in Categories)
        {
            cells[category.Offset + category.Codes[row]] = 1;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[][] SplitByLevel(double[] column, int[] codes, int levelCount)
    {
        double[][] parts = [.. Enumerable.Range(0, levelCount).Select(_ => new double[column.Length])];
        for (int row = 0; row < codes.Length; row++)
        {
            parts[codes[row]][row] = column[row];
        }

        return parts;
    }

    /// <summary>In whole vectors, so the last stripe takes in the padding.</summary>
    private Range StripeOf(int stripe)
    {
        long vectors = Lanes.Padded(RowCount) / Lanes.Count;
        return (Lanes.Count * (int)(vectors * stripe / stripeCount))..(Lanes.Count * (int)(vectors * (stripe + 1) / stripeCount));
    }

    private double[] SumOverStripes(Func<Range, double[]> sumOf)
    {
        double[][] parts = new double[stripeCount][];
        Workforce.ForEach(stripeCount, stripe => parts[stripe] = sumOf(StripeOf(stripe)));
        foreach (double[] part in parts.AsSpan(1))
        {
            for (int i = 0; i < part.Length; i++)
            {
                parts[0][i] += part[i];
            }
        }

        return parts[0];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddTimes(Range rows, double[][] coefficients, double[][] sums)
    {
        Span<double> factors = stackalloc double[Lanes.Count];
        for (int start = rows.Start.Value; start < rows.End.Value; start += RowsPerChunk)
        {
            int end = Math.Min(start + RowsPerChunk, rows.End.Value);
            for (int i = 0; i < Columns.Length; i += Lanes.Count)
            {
                for (int vector = 0; vector < sums.Length; vector++)
                {
                    factors.Clear();
                    coefficients[vector].AsSpan(i, Math.Min(Lanes.Count, Columns.Length - i)).CopyTo(factors);
                    Lanes.AddFour(sums[vector], factors, inFours.AsSpan(i), start..end);
                }
            }

            foreach (Indicators category in Categories)
            {
                ReadOnlySpan<int> codes = category.Codes.AsSpan(start..Math.Min(end, RowCount));
                for (int vector = 0; vector < sums.Length; vector++)
                {
                    Span<double> sum = sums[vector].AsSpan(start),
                        effects = coefficients[vector].AsSpan(category.Offset);
                    for (int row = 0; row < codes.Length; row++)
                    {
                        sum[row] += effects[codes[row]];
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] CrossOver(Range rows, double[][] others)
    {
        double[] products = new double[others.Length * Width];
        double[][] inTwos = [.. others, others[^1]];
        double[] ofColumns = new double[inTwos.Length * inFours.Length];
        for (int start = rows.Start.Value; start < rows.End.Value; start += RowsPerChunk)
        {
            Range chunk = start..Math.Min(start + RowsPerChunk, rows.End.Value);
            for (int i = 0; i < inFours.Length; i += Lanes.Count)
            {
                for (int other = 0; other < others.Length; other += 2)
                {
                    Span<double> top = ofColumns.AsSpan((other * inFours.Length) + i);
                    Lanes.AddProducts(inTwos.AsSpan(other), inFours.AsSpan(i), chunk, top, top[inFours.Length..]);
                }
            }
        }

        for (int other = 0; other < others.Length; other++)
        {
            ofColumns.AsSpan(other * inFours.Length, Columns.Length).CopyTo(products.AsSpan(other * Width));
        }

        Range unpadded = rows.Start..Math.Min(rows.End.Value, RowCount);
        foreach (Indicators category in Categories)
        {
            for (int other = 0; other < others.Length; other++)
            {
                Span<double> sums = products.AsSpan((other * Width) + category.Offset, category.LevelCount);
                Term.SumByLevel(category.Codes.AsSpan(unpadded), others[other].AsSpan(unpadded), sums);
            }
        }

        return products;
    }
}
