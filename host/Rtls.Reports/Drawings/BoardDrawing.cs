using Clipper2Lib;
using Rtls.Rf.Boards;

namespace Rtls.Reports.Drawings;

/// <summary>Boards seen from the top, with the bottom copper showing through.</summary>
internal static class BoardDrawing
{
    private const int Decimals = 3;
    private const double TallestRem = 24;

    /// <summary>Draws the boards at one scale, at which any two fit side by side, even on a phone.</summary>
    public static Markup Draw(params IReadOnlyList<(string Name, Board Board)> boards)
    {
        double[] widthsMm = [.. boards.Select(b => Size(b.Board).X).OrderDescending()];
        double barMm = Scale.RoundStep(widthsMm[0] / 5), tallestMm = boards.Max(b => Size(b.Board).Y);
        var millimetre = Markup.Of($"min((100cqw - 5rem) / {widthsMm.Take(2).Sum()}, {TallestRem}rem / {tallestMm})");
        var legend = new Legend();
        legend.Add("Top copper", Legend.Patch("top"));
        legend.Add("Bottom copper", Legend.Patch("bottom"));
        legend.Add("Port", Markup.Of($"<path class='port' d='M0-5l5 10h-10z'/>"));
        if (boards.Any(b => b.Board.Vias.Count > 0))
        {
            legend.Add("Via", Markup.Of($"<circle class='via' r='3'/>"));
        }

        return Markup.Of($"""
            <div class="to-scale"><div class="boards" style="--mm: {millimetre}">
            {boards.Select(b => Panel(b.Name, b.Board))}
            <div>{barMm} mm<div class="scale" style="width: calc({barMm} * var(--mm))"></div></div>
            </div></div>
            {legend.Render()}
            """);
    }

    private static PointMm Size(Board board)
    {
        var (low, high) = Polygon.Bounds(board.Outline);
        return new PointMm(high.X - low.X, high.Y - low.Y);
    }

    private static Markup Panel(string name, Board board)
    {
        var (low, high) = Polygon.Bounds(board.Outline);
        var (size, outline) = (Size(board), ToPaths([board.Outline]));
        return Markup.Of($"""
            <div><svg role="img" aria-label="{name}" viewBox="{low.X} {-high.Y} {size.X} {size.Y}"
            style="width: calc({size.X} * var(--mm)); height: calc({size.Y} * var(--mm))"><g transform="scale(1 -1)">
            {Region("substrate", outline)}
            {Region("bottom", Copper(board.Bottom, outline))}
            {Region("top", Copper(board.Top, outline))}
            {board.Vias.Select(via => Markup.Of($"<circle class='via' cx='{via.At.X}' cy='{via.At.Y}' r='{via.RadiusMm}'/>"))}
            {board.Ports.Select(port => Arrow(board, port))}
            </g></svg><b>{name}</b>{size.X:0.##} × {size.Y:0.##} mm</div>
            """);
    }

    /// <summary>Stands on the port, as wide as it is, and points away from the nearest side.</summary>
    private static Markup Arrow(Board board, Port port)
    {
        var (from, to) = Polygon.Sides(board.Outline).MinBy(side => Polygon.DistanceToEdgeMm([side.From, side.To], port.At));
        double turnDeg = double.RadiansToDegrees(Math.Atan2(to.Y - from.Y, to.X - from.X))
            + (Polygon.SignedAreaMm2(board.Outline) < 0 ? 180 : 0);
        return Markup.Of($"""
            <path class="port" d="M-.5 0h1L0 .9z"
            transform="translate({port.At.X} {port.At.Y}) rotate({turnDeg}) scale({port.WidthMm})"/>
            """);
    }

    private static PathsD Copper(CopperLayer layer, PathsD outline) => Clipper.Difference(
        Clipper.Intersect(ToPaths(layer.Polygons), outline, FillRule.NonZero, Decimals),
        ToPaths(layer.Holes),
        FillRule.NonZero,
        Decimals);

    /// <summary>All anticlockwise, or else two that overlap would cancel.</summary>
    private static PathsD ToPaths(IEnumerable<PointMm[]> polygons) =>
    [
        .. polygons.Select(corners => Polygon.SignedAreaMm2(corners) < 0 ? Enumerable.Reverse(corners) : corners)
            .Select(corners => new PathD(corners.Select(p => new PointD(p.X, p.Y)))),
    ];

    private static Markup Region(string style, PathsD paths) => Markup.Of($"<path class='{style}' d='{paths.Select(Ring)}'/>");

    private static Markup Ring(PathD path) => Markup.Of($"M{path.Select(p => Markup.Of($"{p.x} {p.y} "))}z");
}
