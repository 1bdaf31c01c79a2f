using Rtls.Rf.Boards;

namespace Rtls.Fdtd.Meshing;

/// <summary>A point of copper that reaches furthest along one axis, and how wide the copper is a little below it.</summary>
/// <param name="AcrossAxis">The axis along which <paramref name="WidthMm"/> is measured.</param>
internal readonly record struct Tip(PointMm At, int AcrossAxis, double WidthMm);

/// <summary>
/// Finds pointed copper. The grid sees copper only along its lines, so a tip that falls between two of them loses its height,
/// and with it the charge that gathers there. A corner whose sides follow the axes loses nothing, and counts as wide.
/// </summary>
internal static class Tips
{
    private static readonly (int AcrossAxis, int Upward)[] Directions = [(0, 1), (0, -1), (1, 1), (1, -1)];

    /// <param name="depthMm">How far below a tip its width is taken.</param>
    public static IEnumerable<Tip> Find(Region layer, double depthMm) =>
        from loop in layer.Loops
        from corner in Enumerable.Range(0, loop.Length)
        where IsConvex(loop, corner)
        from direction in Directions
        let view = new View(loop, corner, direction.AcrossAxis, direction.Upward)
        let widthMm = view.Crossing(1, depthMm) - view.Crossing(-1, depthMm)
        where widthMm is not null
        select new Tip(loop[corner], view.AcrossAxis, Math.Abs(widthMm.Value));

    // Copper lies on a loop's left.
    private static bool IsConvex(PointMm[] loop, int corner)
    {
        var (before, at, after) = (loop[corner == 0 ? ^1 : corner - 1], loop[corner], loop[(corner + 1) % loop.Length]);
        return (at.X - before.X) * (after.Y - at.Y) > (at.Y - before.Y) * (after.X - at.X);
    }

    /// <summary>A loop as seen from one corner, with heights counted along the other axis.</summary>
    private readonly record struct View(PointMm[] Loop, int Corner, int AcrossAxis, int Upward)
    {
        /// <summary>Where the boundary first falls to a depth below the corner. Null if it rises above it before.</summary>
        public double? Crossing(int turn, double depthMm)
        {
            var last = Loop[Corner];
            for (int step = 1; step < Loop.Length; step++)
            {
                var next = Loop[(Corner + (turn * step) + Loop.Length) % Loop.Length];
                if (DepthMm(next) < 0)
                {
                    return null;
                }

                if (DepthMm(next) >= depthMm)
                {
                    var point = Segment.PointAt(last, next, (depthMm - DepthMm(last)) / (DepthMm(next) - DepthMm(last)));
                    return AcrossAxis == 0 ? point.X : point.Y;
                }

                last = next;
            }

            return null;
        }

        private double DepthMm(PointMm point) => Upward * (AcrossAxis == 0 ? Loop[Corner].Y - point.Y : Loop[Corner].X - point.X);
    }
}
