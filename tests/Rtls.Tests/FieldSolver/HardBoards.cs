using Rtls.Rf.Boards;
using static Rtls.Tests.FieldSolver.TestBoards;

namespace Rtls.Tests.FieldSolver;

/// <summary>Boards on which a time-domain solver is easily wrong.</summary>
internal static class HardBoards
{
    public const double ViaRadiusMm = 0.4;

    /// <summary>A box of vias between two planes, fed through a gap in its front wall. The gap sets the coupling.</summary>
    /// <param name="widthMm">From wall to wall, like <paramref name="lengthMm"/>.</param>
    public static Board Cavity(double widthMm, double lengthMm, double gapMm, Substrate substrate)
    {
        const double FrontMm = 4, RimMm = 1, LineMm = 1.1;
        double half = widthMm / 2, back = FrontMm + lengthMm;
        static IEnumerable<Via> Wall(double x0, double y0, double x1, double y1)
        {
            int spaces = (int)Math.Ceiling(double.Hypot(x1 - x0, y1 - y0) / 1.3);
            return Enumerable.Range(0, spaces + 1)
                .Select(n => new Via(Segment.PointAt(new(x0, y0), new(x1, y1), (double)n / spaces), ViaRadiusMm));
        }

        var outline = Box(-half - RimMm, 0, half + RimMm, back + RimMm);
        Via[] vias =
        [
            .. Wall(-half, FrontMm, -half, back), .. Wall(half, FrontMm, half, back), .. Wall(-half, back, half, back),
            .. Wall(-half, FrontMm, -gapMm / 2, FrontMm), .. Wall(half, FrontMm, gapMm / 2, FrontMm),
        ];
        var top =
            Copper(Box(-LineMm / 2, 0, LineMm / 2, FrontMm), Box(-half - RimMm, FrontMm - RimMm, half + RimMm, back + RimMm));
        return new Board(
            substrate, outline, [new(new(0, 0), LineMm)], top, Copper(outline), [.. vias.Distinct()], Connector.None);
    }

    /// <summary>A square loop, half on each layer. Its halves overlap opposite the port, which makes a capacitor.</summary>
    public static Board Loop(double sideMm, double overlapMm, Substrate substrate)
    {
        const double TraceMm = 2;
        double outer = (sideMm / 2) - 1, inner = outer - TraceMm, high = sideMm - 1;
        CopperLayer Half(int way) => Copper(
            Box(-1, 0, 1, 3), Box(0, 1, way * outer, 3), Box(way * inner, 1, way * outer, high),
            Box(-way * overlapMm / 2, high - TraceMm, way * outer, high));
        var outline = Box(-sideMm / 2, 0, sideMm / 2, sideMm);
        return new Board(substrate, outline, [new(new(0, 0), TraceMm)], Half(1), Half(-1), [], Connector.None);
    }
}
