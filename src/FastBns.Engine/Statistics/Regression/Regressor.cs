namespace FastBns.Regression;

/// <summary>A variable without gaps, as the columns that it can bring to a regression. Each has mean zero and length one.</summary>
internal abstract class Regressor(int key)
{
    /// <summary>Its number in a <see cref="ProductTable"/>, or -1 for the joint levels of several categories.</summary>
    public int Key => key;

    /// <summary>The number of columns, which is zero for a constant.</summary>
    public int Width { get; protected init; }

    public Form Whole => new(this, 0, Width);

    /// <summary>The products of its columns from <paramref name="first"/> on with a column of mean zero.</summary>
    public abstract void Cross(ReadOnlySpan<double> column, int first, Span<double> products);

    /// <summary>Adds a multiple of each of its columns from <paramref name="first"/> on to a column.</summary>
    public abstract void AddTo(Span<double> column, int first, ReadOnlySpan<double> multiples);
}

/// <summary>The way in which a variable enters a regression: some of its columns, side by side.</summary>
internal readonly record struct Form(Regressor Of, int First, int Width);
