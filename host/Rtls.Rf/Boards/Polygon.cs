namespace Rtls.Rf.Boards;

/// <summary>Measures of one closed polygon, given by its corners.</summary>
internal static class Polygon
{
    /// <summary>Positive when the corners run anticlockwise.</summary>
    public static double SignedAreaMm2(IReadOnlyList<PointMm> corners) =>
        Sides(corners).Sum(side => (side.From.X * side.To.Y) - (side.To.X * side.From.Y)) / 2;

    public static IEnumerable<(PointMm From, PointMm To)> Sides(IReadOnlyList<PointMm> corners) =>
        corners.Select((corner, i) => (corner, corners[(i + 1) % corners.Count]));

    public static (PointMm Low, PointMm High) Bounds(IReadOnlyList<PointMm> corners) =>
        (new PointMm(corners.Min(p => p.X), corners.Min(p => p.Y)), new PointMm(corners.Max(p => p.X), corners.Max(p => p.Y)));
}
