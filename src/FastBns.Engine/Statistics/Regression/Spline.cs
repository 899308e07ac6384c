using System.Runtime.CompilerServices;

namespace FastBns.Regression;

/// <summary>A cubic spline with evenly spaced knots, which is straight beyond the outer ones.</summary>
internal sealed class Spline(int knotCount, double firstKnot, double lastKnot)
{
    public const int Terms = 4;

    private readonly double perStep = (knotCount - 1) / (lastKnot - firstKnot);

    // Before the first knot and after each one, a cubic in the steps from that knot.
    private readonly double[] pieces = new double[Terms * (knotCount + 1)];

    public double FirstKnot => firstKnot;

    public double LastKnot => lastKnot;

    /// <summary>Four coefficients for each piece, the constant first.</summary>
    public Span<double> Pieces => pieces;

    /// <summary>Adds the spline that has a height and a slope at the first knot, and a second derivative at each inner one.</summary>
    public void Add(double height, double slope, ReadOnlySpan<double> bends)
    {
        pieces[0] += height;
        pieces[1] += slope;
        for (int knot = 0; knot < knotCount; knot++)
        {
            double here = knot > 0 && knot <= bends.Length ? bends[knot - 1] : 0,
                next = knot < bends.Length ? bends[knot] : 0;
            Span<double> piece = pieces.AsSpan(Terms * (knot + 1), Terms);
            piece[0] += height;
            piece[1] += slope;
            piece[2] += here / 2;
            piece[3] += (next - here) / 6;
            height += slope + (here / 2) + ((next - here) / 6);
            slope += (here + next) / 2;
        }
    }

    /// <summary>Adds a multiple of a spline with the same knots.</summary>
    public void Add(double factor, Spline other) => Lanes.Add(pieces, factor, other.pieces);

    public void Scale(double factor) => Lanes.Scale(pieces, factor);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double At(double position)
    {
        double steps = (position - firstKnot) * perStep;
        int piece = (int)Math.Clamp(steps + 1, 0, knotCount);
        double t = steps - Math.Max(0, piece - 1);
        ReadOnlySpan<double> cubic = pieces.AsSpan(Terms * piece, Terms);
        return cubic[0] + (t * (cubic[1] + (t * (cubic[2] + (t * cubic[3])))));
    }
}
