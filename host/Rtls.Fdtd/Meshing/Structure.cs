using Rtls.Rf.Boards;

namespace Rtls.Fdtd.Meshing;

/// <summary>Metal with thickness: a footprint between two heights.</summary>
internal sealed record Solid(Region Footprint, double LowMm, double HighMm);

/// <summary>
/// A board as the solver sees it: merged sheets and solids, moved so that the first port is the origin. The grid hangs
/// from that port, so it stays where it is when a design's parameters move the feed.
/// </summary>
internal sealed class Structure
{
    /// <summary>Copper grows by this. Polygons meant to touch often miss by a rounding error, which must not be a gap.</summary>
    public const double WeldMm = 5e-4;

    // A grid line on a solid's surface counts as inside it.
    private const double SkinMm = 1e-6;

    private const int ViaCorners = 24;

    private readonly Board _board;

    /// <param name="similar">A structure whose unchanged parts can be taken over.</param>
    public Structure(Board board, Structure? similar = null)
    {
        Origin = board.Ports[0].At;
        _board = board = Moved(board, Origin);
        Feeds = [.. Enumerable.Range(0, board.Ports.Count).Select(port => Feed.Of(board, port))];
        if (similar is not null && HasFrameOf(similar))
        {
            (Outline, Solids) = (similar.Outline, similar.Solids);
        }
        else
        {
            (Outline, Solids, similar) = (Region.Union([board.Outline], SkinMm), BuildSolids(), null);
        }

        Bottom = similar is not null && Same(board.Bottom, similar._board.Bottom) ? similar.Bottom : Sheet(board.Bottom, 0);
        Top = similar is not null && Same(board.Top, similar._board.Top) ? similar.Top : Sheet(board.Top, Substrate.ThicknessMm);
    }

    /// <summary>Where this structure's origin lies on the user's board.</summary>
    public PointMm Origin { get; }

    public Substrate Substrate => _board.Substrate;

    public IReadOnlyList<Via> Vias => _board.Vias;

    public bool HasConnector => _board.Connector == Connector.Sma;

    public Feed[] Feeds { get; }

    public Region Outline { get; }

    /// <summary>The metal in the plane of the top copper, the solids that pass through it included.</summary>
    public Region Top { get; }

    public Region Bottom { get; }

    public Solid[] Solids { get; }

    /// <summary>The substrate's extent along x, y or z.</summary>
    public (double LowMm, double HighMm) BoardSpan(int axis) =>
        axis == 2 ? (0, Substrate.ThicknessMm) : Span(_board.Outline, axis);

    /// <summary>The extent of everything along x, y or z.</summary>
    public (double LowMm, double HighMm) FullSpan(int axis)
    {
        var spans = Solids
            .Select(solid => axis == 2 ? (solid.LowMm, solid.HighMm) : Span(solid.Footprint.Loops.SelectMany(loop => loop), axis))
            .Append(BoardSpan(axis)).ToArray();
        return (spans.Min(span => span.LowMm), spans.Max(span => span.HighMm));
    }

    /// <summary>Names a point as the user knows it. Adding zero turns a negative zero into a plain one.</summary>
    public string Place(PointMm point) =>
        FormattableString.Invariant($"({Math.Round(point.X + Origin.X, 2) + 0.0}, {Math.Round(point.Y + Origin.Y, 2) + 0.0})");

    private static (double LowMm, double HighMm) Span(IEnumerable<PointMm> points, int axis)
    {
        var (low, high) = Polygon.Bounds([.. points]);
        return axis == 0 ? (low.X, high.X) : (low.Y, high.Y);
    }

    private static Board Moved(Board board, PointMm origin)
    {
        PointMm Point(PointMm p) => new(p.X - origin.X, p.Y - origin.Y);
        PointMm[] Loop(PointMm[] loop) => Array.ConvertAll(loop, Point);
        CopperLayer Layer(CopperLayer layer) => new([.. layer.Polygons.Select(Loop)], [.. layer.Holes.Select(Loop)]);
        return board with
        {
            Outline = Loop(board.Outline),
            Ports = [.. board.Ports.Select(port => port with { At = Point(port.At) })],
            Top = Layer(board.Top),
            Bottom = Layer(board.Bottom),
            Vias = [.. board.Vias.Select(via => via with { At = Point(via.At) })],
        };
    }

    private static bool Same(CopperLayer a, CopperLayer b) => Same(a.Polygons, b.Polygons) && Same(a.Holes, b.Holes);

    private static bool Same(IReadOnlyList<PointMm[]> a, IReadOnlyList<PointMm[]> b) =>
        a.Count == b.Count && a.Zip(b).All(pair => pair.First.SequenceEqual(pair.Second));

    private static PointMm[] Circle(Via via) =>
    [
        .. Enumerable.Range(0, ViaCorners)
            .Select(n => double.SinCosPi(2.0 * n / ViaCorners))
            .Select(a => new PointMm(via.At.X + (via.RadiusMm * a.CosPi), via.At.Y + (via.RadiusMm * a.SinPi))),
    ];

    private bool HasFrameOf(Structure other) =>
        _board.Outline.SequenceEqual(other._board.Outline) && Feeds.SequenceEqual(other.Feeds) && Vias.SequenceEqual(other.Vias)
        && Substrate.ThicknessMm == other.Substrate.ThicknessMm && HasConnector == other.HasConnector
        && _board.EtchMm == other._board.EtchMm;

    private Solid[] BuildSolids()
    {
        List<Solid> solids = [];
        if (Vias.Count > 0)
        {
            solids.Add(new Solid(Region.Union(Vias.Select(Circle), SkinMm), 0, Substrate.ThicknessMm));
        }

        if (HasConnector)
        {
            solids.Add(new Solid(Region.Union(Feeds.Select(SmaBody.Lower), SkinMm), SmaBody.LowMm(Substrate), 0));
            solids.Add(new Solid(Region.Union(Feeds.Select(SmaBody.Upper), SkinMm), 0, SmaBody.HighMm(Substrate)));
        }

        return [.. solids];
    }

    private Region Sheet(CopperLayer layer, double heightMm) => Solids
        .Where(solid => solid.LowMm <= heightMm && heightMm <= solid.HighMm)
        .Aggregate(layer.Within(Outline, WeldMm).Etched(_board.EtchMm, Outline), (metal, solid) => metal.Union(solid.Footprint));
}
