namespace Rtls.Rf.Boards;

/// <summary>A point on a board, seen from the top.</summary>
internal readonly record struct PointMm(double X, double Y);

internal sealed record Substrate(double EpsR, double TanDelta, double ThicknessMm);

/// <summary>A 50-ohm feed, where a line of this width on the top layer meets the board's edge.</summary>
internal sealed record Port(PointMm At, double WidthMm);

internal sealed record Via(PointMm At, double RadiusMm);

internal enum Connector
{
    None,

    /// <summary>The metal body of an edge-mounted SMA jack at every port.</summary>
    Sma,
}

/// <summary>One layer's copper: the union of its polygons, less its holes. Polygons may wind either way.</summary>
internal sealed record CopperLayer(IReadOnlyList<PointMm[]> Polygons, IReadOnlyList<PointMm[]> Holes)
{
    /// <summary>The copper that is really there. Holes grow by twice the weld, so that a flush cut leaves no sliver.</summary>
    /// <param name="weldMm">Polygons grow by this, so that those meant to touch do.</param>
    public Region Within(Region outline, double weldMm) =>
        Region.Union(Polygons, weldMm).Except(Region.Union(Holes, 2 * weldMm)).Intersect(outline);
}

/// <summary>A two-layer board. The bottom copper lies at z = 0 and the top copper at the substrate's thickness.</summary>
internal sealed record Board(
    Substrate Substrate,
    PointMm[] Outline,
    IReadOnlyList<Port> Ports,
    CopperLayer Top,
    CopperLayer Bottom,
    IReadOnlyList<Via> Vias,
    Connector Connector)
{
    /// <summary>The outline, and both layers' copper as drawn. The weld only closes gaps that are rounding.</summary>
    public (Region Outline, Region Top, Region Bottom) Merged()
    {
        const double WeldMm = 1e-6;
        var outline = Region.Union([Outline], 0);
        return (outline, Top.Within(outline, WeldMm), Bottom.Within(outline, WeldMm));
    }

    /// <summary>How far etching takes each copper edge back from where it was drawn. Negative if it stops short.</summary>
    public double EtchMm { get; init; }

    /// <summary>The area inside the outline.</summary>
    public double AreaMm2 => Math.Abs(Polygon.SignedAreaMm2(Outline));
}
