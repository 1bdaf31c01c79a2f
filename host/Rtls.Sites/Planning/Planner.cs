using Rtls.Positioning;
using Rtls.Positioning.Solving;

namespace Rtls.Sites.Planning;

/// <summary>Works out a <see cref="SitePlan"/> from the anchors' positions alone.</summary>
internal sealed class Planner
{
    /// <summary>Enough for a smooth map, whatever the size of the room.</summary>
    private const int AboutCells = 6000, MostAlongSide = 400;

    private readonly Site _site;
    private readonly PlanOptions _options;
    private readonly Space _space;
    private readonly Solver _solver;

    public Planner(Site site, PlanOptions options)
    {
        (_site, _options) = (site, options);
        _space = new Space(site.SurveyedAnchors(), options.Is3D ? null : options.HeightM);
        _solver = new Solver(_space);
    }

    public SitePlan Plan(CancellationToken cancellation)
    {
        List<Prospect[]> rows = [];
        foreach (double y in Centres(_site.RoomM.Y))
        {
            cancellation.ThrowIfCancellationRequested();
            rows.Add([.. Centres(_site.RoomM.X).Select(x => At(x, y))]);
        }

        var cells = rows.SelectMany(row => row).ToList();
        return new SitePlan(
            _site, _options, rows, FloorSummary.Of(cells.Select(cell => cell.ErrorM), _options.TargetM),
            [.. _site.Points.Select(point => (point.Name, At(point.Position.X, point.Position.Y)))], Losses(cells));
    }

    public Prospect At(double x, double y)
    {
        var tag = new Vec3(x, y, _options.HeightM);
        var geometry = GeometryAt(tag);
        double errorM = ErrorM(geometry);

        // The engine's own search, on perfect arrivals, says whether it would find a rival.
        double variance = _options.PathErrorM * _options.PathErrorM;
        Arrival[] arrivals = [.. Hearing(tag).Select(anchor => new Arrival(anchor, _space.Range(anchor, tag, out _), variance))];
        bool ambiguous = double.IsFinite(errorM) && _solver.Solve(arrivals)?.Doubts.HasFlag(Doubts.Ambiguous) is true;
        return new Prospect(tag, errorM, geometry.Anchors, ambiguous);
    }

    private IEnumerable<double> Centres(double sideM)
    {
        double stepM = Math.Sqrt(_site.RoomM.X * _site.RoomM.Y / AboutCells);
        int count = Math.Clamp((int)Math.Round(sideM / stepM), 1, MostAlongSide);
        return Enumerable.Range(0, count).Select(i => (i + 0.5) * sideM / count);
    }

    /// <summary>The unit vector from an anchor to a tag, over the unknown coordinates. Null if it is out of range.</summary>
    private Vec3? Direction(int anchor, Vec3 tag) =>
        _space.Range(anchor, tag, out var direction) > _options.RangeM ? null : direction;

    private IEnumerable<int> Hearing(Vec3 tag) =>
        Enumerable.Range(0, _space.Anchors.Length).Where(anchor => Direction(anchor, tag) is not null);

    private Geometry GeometryAt(Vec3 tag) =>
        Hearing(tag).Aggregate(default(Geometry), (geometry, anchor) => geometry.With(Direction(anchor, tag)!.Value));

    private double ErrorM(in Geometry geometry) => _options.PathErrorM * geometry.Dilution(_space);

    private List<(string, FloorSummary)> Losses(List<Prospect> cells)
    {
        var geometries = cells.ConvertAll(cell => GeometryAt(cell.Position));
        IEnumerable<double> Without(int anchor) => cells.Zip(geometries, (cell, geometry) =>
            Direction(anchor, cell.Position) is { } direction ? ErrorM(geometry.Without(direction)) : cell.ErrorM);

        return
        [
            .. from anchor in _space.Anchors.Index()
               let floor = FloorSummary.Of(Without(anchor.Index), _options.TargetM)
               orderby floor.ShareWithinTarget, Math.Round(floor.MedianM, 6) descending
               select (anchor.Item.Id, floor),
        ];
    }
}
