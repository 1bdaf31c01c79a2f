using Rtls.Fdtd.Geometry;
using Rtls.Fdtd.Meshing;
using Rtls.Files;
using Rtls.Rf.Boards;

namespace Rtls.Fdtd.Materials;

/// <summary>A straight path of edges between the line and its ground, which carries a share of the port's current.</summary>
/// <param name="Sign">+1 if the edges point from the line to the ground.</param>
internal sealed record PortPath(FieldPoint[] Edges, int Sign, double Share);

/// <summary>Where a port lies on the grid.</summary>
/// <param name="Pads">Edges and faces made metal, so that the paths touch copper although its edges are inset.</param>
internal sealed record PortLayout(PortPath[] Paths, FieldPoint[] Pads)
{
    // Copper is looked for just inside the port, where a line that ends at the port surely is.
    private const double InsideMm = 0.02;

    // A ground further from the line than this many widths is not its return.
    private const double WidestCoplanarGap = 3;

    public static PortLayout Of(Structure structure, Mesh mesh, int port)
    {
        var feed = structure.Feeds[port];
        var row = new Row(mesh.Grid, feed, mesh.Grid.Z.NearestLine(structure.Substrate.ThicknessMm));
        double reachMm = mesh.PortReachMm(feed, port);
        int first = row.Across.NearestLine(feed.AcrossMm - reachMm), last = row.Across.NearestLine(feed.AcrossMm + reachMm);
        if (structure.Bottom.Contains(feed.Offset(InsideMm, 0)))
        {
            return Microstrip(row, first, last);
        }

        (int Way, int Line)[] grounds = [.. CoplanarGrounds(structure, feed, row.Across)];
        return grounds.Length > 0 ? Coplanar(row, first, last, grounds) : throw new InputException(
            $"Port {port + 1} at {structure.Place(feed.Port.At)} has no ground: no bottom copper under it, and no top copper beside it.",
            "Extend a ground plane to the port.");
    }

    private static PortLayout Microstrip(Row top, int first, int last)
    {
        var bottom = top with { Plane = top.Grid.Z.NearestLine(0) };
        double widthMm = top.Across.DualMm[first..(last + 1)].Sum();
        var paths = Enumerable.Range(first, last - first + 1)
            .Select(line => new PortPath(Run(bottom.At(line), 2, top.Plane - bottom.Plane), -1, top.Across.DualMm[line] / widthMm));
        return new PortLayout([.. paths], [.. top.Pad(first, last), .. bottom.Pad(first, last)]);
    }

    private static PortLayout Coplanar(Row row, int first, int last, (int Way, int Line)[] grounds)
    {
        var paths = grounds.Select(ground => new PortPath(
            ground.Way > 0 ? Run(row.At(last), row.AcrossAxis, ground.Line - last) : Run(row.At(ground.Line), row.AcrossAxis, first - ground.Line),
            ground.Way,
            1.0 / grounds.Length));
        return new PortLayout([.. paths], [.. row.Pad(first, last), .. grounds.SelectMany(ground => row.Pad(ground.Line, ground.Line))]);
    }

    private static IEnumerable<(int Way, int Line)> CoplanarGrounds(Structure structure, Feed feed, Axis across)
    {
        foreach (int way in new[] { -1, 1 })
        {
            double[] crossingsMm = structure.Top.Crossings(feed.Offset(InsideMm, 0), feed.Axis == 0 ? new PointMm(0, way) : new PointMm(way, 0));
            if (crossingsMm.Length > 1 && crossingsMm[1] - crossingsMm[0] <= WidestCoplanarGap * feed.Port.WidthMm)
            {
                // The first line that is surely within the ground once that is inset.
                double edgeMm = feed.AcrossMm + (way * crossingsMm[1]);
                yield return (way, across.NearestLine(edgeMm + (way * 0.92 * across.CellMm[across.CellAt(edgeMm)])));
            }
        }
    }

    private static FieldPoint[] Run(Node start, int axis, int edges) =>
        [.. Enumerable.Range(0, edges).Select(n => new FieldPoint(start.Step(axis, n), axis, IsMagnetic: false))];

    /// <summary>The row of nodes that crosses the line at its port, on one copper plane.</summary>
    private sealed record Row(Grid Grid, Feed Feed, int Plane)
    {
        public int AcrossAxis => 1 - Feed.Axis;

        public Axis Across => Grid.Axes[AcrossAxis];

        public Node At(int line) => new Node(0, 0, Plane).Step(Feed.Axis, Grid.Axes[Feed.Axis].NearestLine(Feed.AlongMm)).Step(AcrossAxis, line);

        /// <summary>Metal from one node of the row to another, and one cell into the board.</summary>
        public IEnumerable<FieldPoint> Pad(int first, int last)
        {
            for (int line = first; line <= last; line++)
            {
                var corner = At(line).Step(Feed.Axis, Math.Min(Feed.Inward, 0));
                yield return new FieldPoint(corner, Feed.Axis, IsMagnetic: false);
                if (line < last)
                {
                    yield return new FieldPoint(corner, 2, IsMagnetic: true);
                }
            }
        }
    }
}
