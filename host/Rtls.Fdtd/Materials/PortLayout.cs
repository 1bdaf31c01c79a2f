using Rtls.Fdtd.Meshing;
using Rtls.Rf.Boards;

namespace Rtls.Fdtd.Materials;

/// <summary>A straight path of edges between the line and its ground, which carries a share of the port's current.</summary>
/// <param name="Sign">+1 if the edges point from the line to the ground.</param>
internal sealed record PortPath(FieldPoint[] Edges, int Sign, double Share);

/// <summary>Where a port lies on the grid.</summary>
/// <param name="Pads">Edges and faces made metal, so that the paths touch copper although its edges are inset.</param>
internal sealed record PortLayout(PortPath[] Paths, FieldPoint[] Pads)
{
    public static PortLayout Of(Structure structure, Mesh mesh, int port)
    {
        var feed = structure.Feeds[port];
        var row = new Row(mesh.Grid, feed, mesh.Grid.Z.NearestLine(structure.Substrate.ThicknessMm));
        double reachMm = mesh.PortReachMm(feed, port);
        int first = row.Across.NearestLine(feed.AcrossMm - reachMm), last = row.Across.NearestLine(feed.AcrossMm + reachMm);
        var gaps = FeedReturn.Gaps(feed, structure.Top, structure.Bottom, structure.PortName(port));
        return gaps.Length == 0
            ? Microstrip(row, first, last)
            : Coplanar(row, first, last, [.. gaps.Select(gap => (gap.Way, GroundLine(row, gap)))]);
    }

    private static PortLayout Microstrip(Row top, int first, int last)
    {
        var bottom = top with { Plane = top.Grid.Z.NearestLine(0) };
        double widthMm = top.Across.DualMm[first..(last + 1)].Sum();
        var paths = Enumerable.Range(first, last - first + 1)
            .Select(line => new PortPath(
                Run(bottom.At(line), 2, top.Plane - bottom.Plane), -1, top.Across.DualMm[line] / widthMm));
        return new PortLayout([.. paths], [.. top.Pad(first, last), .. bottom.Pad(first, last)]);
    }

    private static PortLayout Coplanar(Row row, int first, int last, (int Way, int Line)[] grounds)
    {
        var paths = grounds.Select(ground => new PortPath(
            ground.Way > 0
                ? Run(row.At(last), row.AcrossAxis, ground.Line - last)
                : Run(row.At(ground.Line), row.AcrossAxis, first - ground.Line),
            ground.Way,
            1.0 / grounds.Length));
        return new PortLayout(
            [.. paths], [.. row.Pad(first, last), .. grounds.SelectMany(ground => row.Pad(ground.Line, ground.Line))]);
    }

    // The first line that is surely within the ground once that is inset.
    private static int GroundLine(Row row, CoplanarGap gap)
    {
        double edgeMm = row.Feed.AcrossMm + (gap.Way * gap.GroundMm);
        return row.Across.NearestLine(edgeMm + (gap.Way * 0.92 * row.Across.CellMm[row.Across.CellAt(edgeMm)]));
    }

    private static FieldPoint[] Run(Node start, int axis, int edges) =>
        [.. Enumerable.Range(0, edges).Select(n => new FieldPoint(start.Step(axis, n), axis, IsMagnetic: false))];

    /// <summary>The row of nodes that crosses the line at its port, on one copper plane.</summary>
    private sealed record Row(Grid Grid, Feed Feed, int Plane)
    {
        public int AcrossAxis => 1 - Feed.Axis;

        public Axis Across => Grid.Axes[AcrossAxis];

        public Node At(int line) =>
            new Node(0, 0, Plane).Step(Feed.Axis, Grid.Axes[Feed.Axis].NearestLine(Feed.AlongMm)).Step(AcrossAxis, line);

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
