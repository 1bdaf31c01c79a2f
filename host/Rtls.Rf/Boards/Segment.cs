namespace Rtls.Rf.Boards;

/// <summary>Measures of a straight piece between two points.</summary>
internal static class Segment
{
    public static double LengthMm(PointMm from, PointMm to) =>
        Math.Sqrt(((to.X - from.X) * (to.X - from.X)) + ((to.Y - from.Y) * (to.Y - from.Y)));

    /// <summary>The unit vector from one point towards another.</summary>
    public static PointMm Direction(PointMm from, PointMm to)
    {
        double lengthMm = LengthMm(from, to);
        return new PointMm((to.X - from.X) / lengthMm, (to.Y - from.Y) / lengthMm);
    }

    public static PointMm PointAt(PointMm from, PointMm to, double share) =>
        new(from.X + (share * (to.X - from.X)), from.Y + (share * (to.Y - from.Y)));

    /// <summary>How far along, from 0 to 1, the segment comes closest to a point.</summary>
    public static double NearestShare(PointMm from, PointMm to, PointMm point)
    {
        double x = to.X - from.X, y = to.Y - from.Y, square = (x * x) + (y * y);
        return square == 0 ? 0 : Math.Clamp((((point.X - from.X) * x) + ((point.Y - from.Y) * y)) / square, 0, 1);
    }

    public static double DistanceMm(PointMm from, PointMm to, PointMm point) =>
        LengthMm(point, PointAt(from, to, NearestShare(from, to, point)));
}
