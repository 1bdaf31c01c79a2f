using Rtls.Rf.Boards;

namespace Rtls.Fdtd.Meshing;

/// <summary>A narrow stretch of copper, or of the gap between copper.</summary>
/// <param name="Corners">Points on its two sides, which span it.</param>
/// <param name="Across">The unit vector from side to side.</param>
internal sealed record ThinFeature(bool IsCopper, double WidthMm, PointMm[] Corners, PointMm Across);

/// <summary>
/// Finds where two sides of a layer face each other closely: parallel runs, and necks. A wedge's tip is neither. It is
/// narrow without limit, but blunting it by part of a cell parts nothing and joins nothing.
/// </summary>
internal static class ThinFeatures
{
    // The sine of the angle within which two sides count as parallel.
    private const double Slack = 0.15;

    // Sides that are nearer than this many widths along the boundary only bound a bump or a dent.
    private const double LeastDetour = 3;

    public static IEnumerable<ThinFeature> Find(Region layer, double narrowerThanMm)
    {
        Side[] sides = [.. layer.Loops.SelectMany(SidesOf).OrderBy(side => side.Low.X)];
        for (int m = 0; m < sides.Length; m++)
        {
            for (int n = m + 1; n < sides.Length && sides[n].Low.X - sides[m].High.X < narrowerThanMm; n++)
            {
                var (a, b) = (sides[m], sides[n]);
                if (a.Low.Y - b.High.Y < narrowerThanMm && b.Low.Y - a.High.Y < narrowerThanMm
                    && (Run(a, b) ?? Neck(a, b) ?? Neck(b, a)) is { } feature && feature.WidthMm < narrowerThanMm)
                {
                    yield return feature;
                }
            }
        }
    }

    private static ThinFeature? Run(Side a, Side b)
    {
        if (Dot(a.Direction, b.Direction) > -Math.Sqrt(1 - (Slack * Slack)))
        {
            return null;
        }

        double first = a.ShareNearest(b.To), last = a.ShareNearest(b.From), middle = (first + last) / 2;
        if (last <= first || !FarAlongBoundary(a, middle, b))
        {
            return null;
        }

        PointMm[] corners = [a.At(first), b.Nearest(a.At(first)), a.At(last), b.Nearest(a.At(last))];
        double widthMm = Math.Min(Segment.LengthMm(corners[0], corners[1]), Segment.LengthMm(corners[2], corners[3]));
        var left = new PointMm(-a.Direction.Y, a.Direction.X);
        return new ThinFeature(Dot(left, Segment.Direction(a.At(middle), b.Nearest(a.At(middle)))) > 0, widthMm, corners, left);
    }

    // A corner of one side, where the distance to the other has a local minimum.
    private static ThinFeature? Neck(Side a, Side b)
    {
        if (!FarAlongBoundary(a, 0, b))
        {
            return null;
        }

        double share = b.ShareNearest(a.From);
        var across = Segment.Direction(a.From, b.At(share));
        bool nearestOnA = Dot(across, a.Direction) < Slack && Dot(across, a.Before) > -Slack;
        bool nearestOnB = share > 0 ? share < 1 || Dot(across, b.After) > -Slack : Dot(across, b.Before) < Slack;
        var left = new PointMm(-a.Direction.Y - a.Before.Y, a.Direction.X + a.Before.X);
        return nearestOnA && nearestOnB
            ? new ThinFeature(Dot(left, across) > 0, Segment.LengthMm(a.From, b.At(share)), [a.From, b.At(share)], across)
            : null;
    }

    private static bool FarAlongBoundary(Side a, double shareOfA, Side b)
    {
        double shareOfB = b.ShareNearest(a.At(shareOfA));
        double widthMm = Segment.LengthMm(a.At(shareOfA), b.At(shareOfB));
        double alongMm = Math.Abs(a.StartMm + (shareOfA * a.LengthMm) - b.StartMm - (shareOfB * b.LengthMm));
        return widthMm > 1e-7 && (a.Loop != b.Loop || Math.Min(alongMm, a.PerimeterMm - alongMm) > LeastDetour * widthMm);
    }

    private static IEnumerable<Side> SidesOf(PointMm[] corners, int loop)
    {
        var ends = Polygon.Sides(corners).ToArray();
        var directions = Array.ConvertAll(ends, side => Segment.Direction(side.From, side.To));
        double perimeterMm = ends.Sum(side => Segment.LengthMm(side.From, side.To)), startMm = 0;
        for (int n = 0; n < ends.Length; n++)
        {
            var (before, after) = (directions[(n + ends.Length - 1) % ends.Length], directions[(n + 1) % ends.Length]);
            var side = new Side(ends[n].From, ends[n].To, directions[n], before, after, loop, startMm, perimeterMm);
            startMm += side.LengthMm;
            yield return side;
        }
    }

    private static double Dot(PointMm a, PointMm b) => (a.X * b.X) + (a.Y * b.Y);

    /// <summary>One side of a loop, with copper on its left, and the directions of its two neighbours.</summary>
    private sealed record Side(
        PointMm From, PointMm To, PointMm Direction, PointMm Before, PointMm After, int Loop, double StartMm, double PerimeterMm)
    {
        public double LengthMm { get; } = Segment.LengthMm(From, To);

        public PointMm Low { get; } = new(Math.Min(From.X, To.X), Math.Min(From.Y, To.Y));

        public PointMm High { get; } = new(Math.Max(From.X, To.X), Math.Max(From.Y, To.Y));

        public PointMm At(double share) => Segment.PointAt(From, To, share);

        public double ShareNearest(PointMm point) => Segment.NearestShare(From, To, point);

        public PointMm Nearest(PointMm point) => At(ShareNearest(point));
    }
}
