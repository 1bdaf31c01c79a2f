using Rtls.Files;

namespace Rtls.Rf.Boards;

/// <summary>A port together with the direction in which its line enters the board.</summary>
/// <param name="Axis">0 if the line runs along x, 1 if along y.</param>
/// <param name="Inward">+1 or -1: the way into the board along that axis.</param>
internal sealed record Feed(Port Port, int Axis, int Inward)
{
    public const double Ohms = 50;
    private const double MostTiltDeg = 20;

    /// <summary>How far the port lies inside the board's edge.</summary>
    public double InsetMm { get; private init; }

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

        var feed = Math.Abs(x) > Math.Abs(y) ? new Feed(port, 0, Math.Sign(x)) : new Feed(port, 1, Math.Sign(y));
        return feed with { InsetMm = -feed.DepthMm(Segment.PointAt(from, to, Segment.NearestShare(from, to, port.At))) };
    }

    /// <summary>The point that lies so far into the board from the port, and so far beside its axis.</summary>
    public PointMm Offset(double inwardMm, double sidewaysMm)
    {
        var step = Direction(inwardMm, sidewaysMm);
        return new PointMm(Port.At.X + step.X, Port.At.Y + step.Y);
    }

    /// <summary>The vector with these parts into the board and across the line.</summary>
    public PointMm Direction(double inward, double sideways) =>
        Axis == 0 ? new PointMm(Inward * inward, sideways) : new PointMm(sideways, Inward * inward);

    /// <summary>How far into the board from the port a point lies.</summary>
    public double DepthMm(PointMm point) => Inward * ((Axis == 0 ? point.X : point.Y) - AlongMm);

    public Feed MovedInward(double byMm) => this with { Port = Port with { At = Offset(byMm, 0) }, InsetMm = InsetMm + byMm };
}
