using Rtls.Files;

namespace Rtls.Rf.Boards;

/// <summary>A port together with the direction in which its line enters the board.</summary>
/// <param name="Axis">0 if the line runs along x, 1 if along y.</param>
/// <param name="Inward">+1 or -1: the way into the board along that axis.</param>
internal sealed record Feed(Port Port, int Axis, int Inward)
{
    public const double Ohms = 50;
    private const double MostTiltDeg = 20;

    public double AlongMm => Axis == 0 ? Port.At.X : Port.At.Y;

    public double AcrossMm => Axis == 0 ? Port.At.Y : Port.At.X;

    /// <summary>The direction is that of the outline's nearest side.</summary>
    public static Feed Of(Board board, int portIndex)
    {
        var port = board.Ports[portIndex];
        var (from, to) = Polygon.Sides(board.Outline)
            .Where(side => side.From != side.To)
            .MinBy(side => Segment.DistanceMm(side.From, side.To, port.At));
        int winding = Math.Sign(Polygon.SignedAreaMm2(board.Outline));
        double x = (from.Y - to.Y) * winding, y = (to.X - from.X) * winding;
        if (Math.Min(Math.Abs(x), Math.Abs(y)) > double.Hypot(x, y) * Math.Sin(double.DegreesToRadians(MostTiltDeg)))
        {
            throw new InputException(
                $"Port {portIndex + 1} lies on a slanted edge of the board.",
                "Turn the board, or move the port, so that its edge runs along x or y.");
        }

        return Math.Abs(x) > Math.Abs(y) ? new Feed(port, 0, Math.Sign(x)) : new Feed(port, 1, Math.Sign(y));
    }

    /// <summary>The point that lies so far into the board from the port, and so far beside its axis.</summary>
    public PointMm Offset(double inwardMm, double sidewaysMm) => Axis == 0
        ? new PointMm(Port.At.X + (Inward * inwardMm), Port.At.Y + sidewaysMm)
        : new PointMm(Port.At.X + sidewaysMm, Port.At.Y + (Inward * inwardMm));
}
