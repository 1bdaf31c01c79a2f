using Clipper2Lib;
using Rtls.Rf.Boards;

namespace Rtls.Antennas.Exports;

/// <summary>Turns regions into the simple loops that fabrication formats demand.</summary>
internal static class Contours
{
    private const double UnitsPerMm = 1000;

    /// <summary>
    /// Loops on a grid of micrometres, none of which passes a corner twice. Holes run clockwise. The largest comes first,
    /// so that a hole follows its copper and an island its hole.
    /// </summary>
    public static PointMm[][] Of(Region region) => [.. Simple(Clipper.Union(ToPaths(region.Loops), FillRule.Positive))];

    public static bool IsHole(PointMm[] loop) => Polygon.SignedAreaMm2(loop) < 0;

    /// <summary>The separate pieces of copper, each as its rim and then its holes.</summary>
    /// <param name="loops">From <see cref="Of"/>.</param>
    public static List<List<PointMm[]>> Islands(PointMm[][] loops)
    {
        List<List<PointMm[]>> islands = [.. loops.Where(loop => !IsHole(loop)).Select(rim => new List<PointMm[]> { rim })];
        foreach (var hole in loops.Where(IsHole))
        {
            // A corner may touch the rim, but the middle of a side does not.
            var point = Segment.PointAt(hole[0], hole[1], 0.5);
            islands.Last(island => Polygon.Contains(island[0], point)).Add(hole);
        }

        return islands;
    }

    /// <summary>The same area as polygons without holes, which meet along upright cuts through the holes.</summary>
    public static IEnumerable<PointMm[]> WithoutHoles(IReadOnlyList<PointMm[]> loops)
    {
        var paths = ToPaths(loops);
        var box = Clipper.GetBounds(paths);
        long[] cuts = [.. paths.Where(path => !Clipper.IsPositive(path)).Select(hole => Clipper.GetBounds(hole).MidPoint().X)
            .Append(box.left).Append(box.right).Distinct().Order()];
        return cuts.Zip(cuts.Skip(1), (left, right) => new Rect64(left, box.top, right, box.bottom).AsPath())
            .SelectMany(strip => Simple(Clipper.Intersect(paths, [strip], FillRule.NonZero)))
            .Where(loop => !IsHole(loop));
    }

    private static Paths64 ToPaths(IEnumerable<PointMm[]> loops) =>
        new(loops.Select(loop => new Path64(loop.Select(p => new Point64(p.X * UnitsPerMm, p.Y * UnitsPerMm)))));

    private static IEnumerable<PointMm[]> Simple(Paths64 paths) => paths.SelectMany(Untangled)
        .Select(path => Clipper.TrimCollinear(path))
        .Where(path => Clipper.Area(path) != 0)
        .OrderByDescending(path => Math.Abs(Clipper.Area(path)))
        .Select(path => path.Select(p => new PointMm(p.X / UnitsPerMm, p.Y / UnitsPerMm)).ToArray());

    // Clipper lets a loop touch itself at a corner, which Gerber does not.
    private static IEnumerable<Path64> Untangled(Path64 path)
    {
        Path64 open = [];
        HashSet<Point64> passed = [];
        foreach (var corner in path)
        {
            if (!passed.Add(corner))
            {
                int start = open.IndexOf(corner);
                yield return new Path64(open.Skip(start));
                passed.ExceptWith(open.Skip(start + 1));
                open.RemoveRange(start, open.Count - start);
            }

            open.Add(corner);
        }

        yield return open;
    }
}
