using System.Numerics;
using Rtls.Rf;
using Rtls.Rf.Boards;

namespace Rtls.Fdtd.Meshing;

/// <summary>
/// The grid for a structure. Lines are tied only to the ports and to the heights of copper and connector. Copper edges
/// fall where they may, and the conformal correction accounts for them.
/// </summary>
internal sealed class Mesh
{
    /// <summary>Rows hold whole vectors. This is no less than 8, so that narrower vectors give the same grid.</summary>
    public static readonly int RowMultiple = Math.Max(8, Vector<float>.Count);

    // Room for the far field's box between the structure and the absorber.
    private const int LeastAirCells = 3;

    // Enough beside a board that is not small for its wavelength.
    private const int MostAirCells = 4;

    // The stored energy beyond a distance falls with its cube, so past this many board sizes little is left at any frequency.
    private const double NearFieldSizes = 3;

    // The connector's notch and cheeks are about this wide.
    private const double ConnectorCellMm = 0.9;

    private readonly Structure _structure;
    private readonly MeshRules _rules;
    private readonly double _radianMm;
    private readonly double _airCellMm;
    private readonly double _boardCellMm;
    private readonly int[] _portCells;
    private readonly bool[][] _keptAnchors = new bool[3][];

    public Mesh(Structure structure, MeshRules rules, double highestHz)
    {
        (_structure, _rules) = (structure, rules);
        var portWarnings = PortCheck.Inspect(structure);
        double wavelengthMm = Physics.WavelengthMm(highestHz);
        _radianMm = wavelengthMm / (2 * Math.PI);
        double shortSideMm = Enumerable.Range(0, 2).Select(structure.BoardSpan).Min(span => span.HighMm - span.LowMm);
        _boardCellMm = Math.Min(
            wavelengthMm / Math.Sqrt(structure.Substrate.EpsR) / rules.BoardCellsPerWavelength,
            shortSideMm / rules.CellsAcrossBoard);
        _airCellMm = Math.Min(wavelengthMm / rules.AirCellsPerWavelength, 8 * _boardCellMm);
        _portCells = [.. structure.Feeds.Select(feed =>
            (int)Math.Ceiling(Math.Max(rules.CellsAcrossTrace, feed.Port.WidthMm / _boardCellMm)))];

        var refinement = new Refinement(structure, rules, _boardCellMm);
        var x = Build(0, [.. PlaneZones(0), .. refinement.Zones[0]]);
        var y = Build(1, [.. PlaneZones(1), .. refinement.Zones[1]]);
        Grid = Grid.Of(x, y, Build(2, HeightZones(Math.Min(x.CellMm.Min(), y.CellMm.Min()))));
        Warnings = [.. portWarnings, .. refinement.Warnings];
    }

    public Grid Grid { get; }

    public IReadOnlyList<string> Warnings { get; }

    /// <summary>How far from a port's axis its outermost lines lie: half a cell inside the copper.</summary>
    public double PortReachMm(Feed feed, int port) => feed.Port.WidthMm / 2 * (1 - (1.0 / _portCells[port]));

    /// <summary>This grid for a slightly different structure: tied lines follow it, and all else stays.</summary>
    public Grid Following(Structure nudged) => Grid with { Axes = [.. Grid.Axes.Select((axis, a) => Follow(axis, a, nudged))] };

    private Axis Follow(Axis axis, int a, Structure nudged)
    {
        double[] before = Anchors(_structure, a), after = Anchors(nudged, a);
        if (before.SequenceEqual(after))
        {
            return axis;
        }

        double[] linesMm = [.. axis.LinesMm];
        foreach (int n in Enumerable.Range(0, before.Length).Where(n => _keptAnchors[a][n]))
        {
            linesMm[axis.NearestLine(before[n])] = after[n];
        }

        return new Axis(linesMm, axis.AbsorberCells);
    }

    // Where lines must lie, the most important first.
    private double[] Anchors(Structure structure, int axis)
    {
        if (axis == 2)
        {
            var solidsMm = structure.Solids.SelectMany(solid => new[] { solid.LowMm, solid.HighMm });
            return [0, structure.Substrate.ThicknessMm, .. solidsMm];
        }

        var feeds = structure.Feeds.Select((feed, port) => (Feed: feed, ReachMm: PortReachMm(feed, port))).ToArray();
        return
        [
            .. feeds.Where(f => f.Feed.Axis == axis).Select(f => f.Feed.AlongMm),
            .. feeds.Where(f => f.Feed.Axis != axis)
                .SelectMany(f => new[] { f.Feed.AcrossMm - f.ReachMm, f.Feed.AcrossMm + f.ReachMm }),
        ];
    }

    private IEnumerable<Zone> PlaneZones(int axis)
    {
        var (lowMm, highMm) = _structure.BoardSpan(axis);
        yield return new Zone(lowMm, highMm, _boardCellMm);
        foreach (var (feed, cells) in _structure.Feeds.Zip(_portCells))
        {
            double halfMm = feed.Port.WidthMm / 2, cellMm = feed.Port.WidthMm / cells;
            yield return feed.Axis == axis
                ? new Zone(feed.AlongMm, feed.AlongMm, 2 * cellMm)
                : new Zone(feed.AcrossMm - halfMm, feed.AcrossMm + halfMm, cellMm);
            if (_structure.HasConnector)
            {
                var (low, high) = Polygon.Bounds(SmaBody.Lower(feed)[..2]);
                yield return axis == 0 ? new Zone(low.X, high.X, ConnectorCellMm) : new Zone(low.Y, high.Y, ConnectorCellMm);
            }
        }
    }

    private Zone[] HeightZones(double finestCellMm)
    {
        double thicknessMm = _structure.Substrate.ThicknessMm;
        double layerMm = thicknessMm / Math.Max(_rules.SubstrateLayers, Math.Ceiling(thicknessMm / _boardCellMm));

        // Beside the copper, a cell much taller than it is wide would make an edge reach further than half a cell.
        double besideCopperMm = Math.Min(layerMm, 1.1 * finestCellMm);
        return [new(0, thicknessMm, layerMm), new(0, 0, besideCopperMm), new(thicknessMm, thicknessMm, besideCopperMm)];
    }

    private Axis Build(int axis, IEnumerable<Zone> zones)
    {
        var placer = new LinePlacer(zones, _airCellMm, _rules.Growth);
        double[] anchors = Anchors(_structure, axis);
        bool[] kept = _keptAnchors[axis] = placer.Keep(anchors);
        var lines = placer.Place(anchors.Where((_, n) => kept[n]), _structure.FullSpan(axis), LeastAirCells, AirMm());

        int absorberCells = _rules.AbsorberCells;
        for (int side = 0; axis == 0 && (lines.Count - 1 + (2 * absorberCells)) % RowMultiple != 0; side++)
        {
            Extend(lines, side % 2 == 0 ? placer.CellFrom(lines[^1], 1) : -placer.CellFrom(lines[0], -1), 1);
        }

        Extend(lines, lines[^1] - lines[^2], absorberCells);
        Extend(lines, lines[0] - lines[1], absorberCells);
        return new Axis([.. lines], absorberCells);
    }

    // Within a radian of wavelength from a small board's centre, its stored field dwarfs the radiated one. An absorber that
    // stood there would give or take more power than the board radiates.
    private double AirMm()
    {
        double sizeMm = Enumerable.Range(0, 3).Select(_structure.FullSpan).Max(span => span.HighMm - span.LowMm);
        double clearOfNearFieldMm = Math.Min(_radianMm, NearFieldSizes * sizeMm) - (sizeMm / 2);
        return Math.Max(Math.Min(_rules.AirMargin * sizeMm, MostAirCells * _airCellMm), clearOfNearFieldMm);
    }

    private static void Extend(List<double> lines, double stepMm, int cells)
    {
        for (int n = 0; n < cells; n++)
        {
            lines.Insert(stepMm > 0 ? lines.Count : 0, (stepMm > 0 ? lines[^1] : lines[0]) + stepMm);
        }
    }
}
