using Clipper2Lib;

namespace Rtls.Rf.Boards;

/// <summary>An area of the plane, as loops that do not overlap: outer ones anticlockwise, holes clockwise.</summary>
internal sealed class Region
{
    // Fine enough that rounding stays far below the nudges from which derivatives are taken.
    private const double UnitsPerMm = 1e9;

    private readonly Paths64 _paths;

    private Region(Paths64 paths)
    {
        _paths = paths;
        Loops = [.. paths.Select(path => path.Select(p => new PointMm(p.X / UnitsPerMm, p.Y / UnitsPerMm)).ToArray())];
    }

    public PointMm[][] Loops { get; }

    public bool IsEmpty => Loops.Length == 0;

    /// <summary>The union of polygons of either winding, each first grown by a margin far shorter than its sides.</summary>
    public static Region Union(IEnumerable<PointMm[]> polygons, double marginMm) =>
        new(Clipper.Union(ToPaths(polygons.Select(polygon => Grown(Anticlockwise(polygon), marginMm))), FillRule.Positive));

    /// <summary>Shrinks loops that wind as a region's do. Round corners keep the result continuous in the loops.</summary>
    public static Region Inset(IEnumerable<PointMm[]> loops, double byMm)
    {
        Paths64 inset = [];
        var offset = new ClipperOffset(arcTolerance: 0.02 * byMm * UnitsPerMm);
        offset.AddPaths(ToPaths(loops), JoinType.Round, EndType.Polygon);
        offset.Execute(-byMm * UnitsPerMm, inset);
        return new Region(inset);
    }

    /// <summary>This copper with its edges taken back a little, except where it runs up to the board's own edge.</summary>
    public Region Etched(double byMm, Region outline)
    {
        if (byMm == 0 || IsEmpty)
        {
            return this;
        }

        var (low, high) = Polygon.Bounds([.. outline.Loops.SelectMany(loop => loop)]);
        var sheet = Union([[low, new PointMm(high.X, low.Y), high, new PointMm(low.X, high.Y)]], marginMm: 1);
        var metal = byMm > 0 ? sheet.Except(outline.Except(this)) : this;
        var etched = ToPaths(metal.Loops.Select(loop => Grown(loop, -byMm)));
        return new Region(Clipper.Union(etched, FillRule.Positive)).Intersect(outline);
    }

    public Region Union(Region other) => other.IsEmpty ? this : new(Clipper.Union(_paths, other._paths, FillRule.NonZero));

    public Region Except(Region other) => other.IsEmpty ? this : new(Clipper.Difference(_paths, other._paths, FillRule.NonZero));

    public Region Intersect(Region other) => new(Clipper.Intersect(_paths, other._paths, FillRule.NonZero));

    public bool SameAs(Region other) =>
        ReferenceEquals(this, other)
        || (Loops.Length == other.Loops.Length && Loops.Zip(other.Loops).All(pair => pair.First.SequenceEqual(pair.Second)));

    /// <summary>Where the boundary crosses a ray, as distances from its start in units of the direction, nearest first.</summary>
    public double[] Crossings(PointMm start, PointMm direction)
    {
        double Side(PointMm p) => ((p.Y - start.Y) * direction.X) - ((p.X - start.X) * direction.Y);
        return
        [
            .. Loops.SelectMany(Polygon.Sides)
                .Where(side => (Side(side.From) > 0) != (Side(side.To) > 0))
                .Select(side => Segment.PointAt(side.From, side.To, Side(side.From) / (Side(side.From) - Side(side.To))))
                .Select(p => ((p.X - start.X) * direction.X) + ((p.Y - start.Y) * direction.Y))
                .Where(distance => distance > 0)
                .Order(),
        ];
    }

    public bool Contains(PointMm point) => Crossings(point, new PointMm(1, 0)).Length % 2 == 1;

    private static PointMm[] Anticlockwise(PointMm[] polygon) =>
        Polygon.SignedAreaMm2(polygon) < 0 ? [.. polygon.Reverse()] : polygon;

    // Clipper's own offset leaves hairline cracks at nearly straight corners, which an inset would then widen.
    private static PointMm[] Grown(PointMm[] polygon, double marginMm)
    {
        PointMm[] corners =
            [.. Polygon.Sides(polygon).Where(side => Segment.LengthMm(side.From, side.To) > 1e-9).Select(side => side.From)];
        var grown = new PointMm[corners.Length];
        for (int n = 0; n < corners.Length; n++)
        {
            var before = Segment.Direction(corners[(n + corners.Length - 1) % corners.Length], corners[n]);
            var after = Segment.Direction(corners[n], corners[(n + 1) % corners.Length]);
            double reachMm = marginMm / Math.Max(0.25, 1 + (before.X * after.X) + (before.Y * after.Y));
            grown[n] = new PointMm(
                corners[n].X + (reachMm * (before.Y + after.Y)), corners[n].Y - (reachMm * (before.X + after.X)));
        }

        return grown;
    }

    private static Paths64 ToPaths(IEnumerable<PointMm[]> loops) =>
        new(loops.Select(loop => new Path64(loop.Select(p => new Point64(p.X * UnitsPerMm, p.Y * UnitsPerMm)))));
}
