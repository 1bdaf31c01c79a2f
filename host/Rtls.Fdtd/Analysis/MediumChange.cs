using System.Collections;
using Rtls.Fdtd.Materials;
using Rtls.Fdtd.Meshing;

namespace Rtls.Fdtd.Analysis;

/// <summary>
/// How much one field value's square weighs in a change of impedance: <c>Instant + Relaxing / (1 + j f / f0)</c>.
/// For an edge that is the change of its capacitance, and for a face the change of its reluctance.
/// </summary>
internal readonly record struct Term(FieldPoint Point, double Instant, double Relaxing);

/// <summary>Lists what differs between two media that lie a tiny step apart.</summary>
internal static class MediumChange
{
    // Rounding in the polygons shifts an untouched boundary by about this share of a cell.
    private const double Noise = 2e-8;

    public static List<Term> Between(Medium before, Medium after)
    {
        List<Term> terms = [];
        foreach (var node in TouchedNodes(before, after))
        {
            for (int axis = 0; axis < 3; axis++)
            {
                AddEdge(terms, before, after, new FieldPoint(node, axis, IsMagnetic: false));
                AddFace(terms, before, after, new FieldPoint(node, axis, IsMagnetic: true));
            }
        }

        return terms;
    }

    // Differences are taken of 1/C and 1/R, which stay linear in the geometry as metal closes an edge or a face.
    private static void AddEdge(List<Term> terms, Medium before, Medium after, FieldPoint edge)
    {
        var was = before.Edge(edge.Axis, edge.Node);
        if (double.IsFinite(was.Instant))
        {
            var now = after.Edge(edge.Axis, edge.Node);
            double growth = 1 - (was.Instant / now.Instant / Widening(before, after, edge));
            double lossChange = (now.Relaxing / now.Instant) - (was.Relaxing / was.Instant);
            if (Math.Abs(growth) > 1e-12 || Math.Abs(lossChange) > 1e-15)
            {
                double volumeMm3 = before.Grid.AreaMm2(edge) * before.Grid.LengthMm(edge);
                double relaxing = (was.Relaxing * growth) + (was.Instant * lossChange);
                terms.Add(new Term(edge, volumeMm3 * was.Instant * growth, volumeMm3 * relaxing));
            }
        }
    }

    private static void AddFace(List<Term> terms, Medium before, Medium after, FieldPoint face)
    {
        double was = before.OpenFace(face.Axis, face.Node);
        double closing = was - (after.OpenFace(face.Axis, face.Node) * Widening(before, after, face));
        if (was > 0 && Math.Abs(closing) > 1e-12)
        {
            terms.Add(new Term(face, before.Grid.AreaMm2(face) * before.Grid.LengthMm(face) * closing, 0));
        }
    }

    // The ratio by which area over length grows, where grid lines follow a port or the substrate's thickness.
    private static double Widening(Medium before, Medium after, FieldPoint point) =>
        after.Grid.AreaMm2(point) / before.Grid.AreaMm2(point) * (before.Grid.LengthMm(point) / after.Grid.LengthMm(point));

    private static HashSet<Node> TouchedNodes(Medium before, Medium after)
    {
        HashSet<Node> nodes = [];
        var grid = before.Grid;
        foreach (var (was, now) in before.Metals.Zip(after.Metals).Where(pair => !ReferenceEquals(pair.First, pair.Second)))
        {
            AddColumns(nodes, grid, [.. was.Edges, was.Faces], [.. now.Edges, now.Faces], was.LowPlane, was.HighPlane);
        }

        var (old, changed) = (before.Dielectric, after.Dielectric);
        AddColumns(nodes, grid, old.Open, changed.Open, old.LowPlane, old.HighPlane);
        if (old.Substrate != changed.Substrate)
        {
            AddBox(nodes, before.Low with { K = old.LowPlane }, before.High with { K = old.HighPlane });
        }

        // A moved line changes the cells on both its sides. In the absorber the fields are too weak to count.
        var inner = (
            Low: new Node(grid.X.AbsorberCells, grid.Y.AbsorberCells, grid.Z.AbsorberCells),
            High: new Node(
                grid.X.Cells - grid.X.AbsorberCells, grid.Y.Cells - grid.Y.AbsorberCells, grid.Z.Cells - grid.Z.AbsorberCells));
        for (int axis = 0; axis < 3; axis++)
        {
            double[] wasMm = grid.Axes[axis].LinesMm, nowMm = after.Grid.Axes[axis].LinesMm;
            foreach (int line in Enumerable.Range(0, wasMm.Length).Where(line => wasMm[line] != nowMm[line]))
            {
                var low = inner.Low.Step(axis, line - 1 - inner.Low[axis]);
                AddBox(nodes, low, inner.High.Step(axis, line + 1 - inner.High[axis]));
            }
        }

        return nodes;
    }

    // A face's change reaches the edges on its far sides too, which belong to the next nodes.
    private static void AddColumns(
        HashSet<Node> nodes, Grid grid, double[][] before, double[][] after, int lowPlane, int highPlane)
    {
        var seen = new BitArray(before[0].Length);
        foreach (var (was, now) in before.Zip(after).Where(pair => pair.First != pair.Second))
        {
            for (int column = 0; column < was.Length; column++)
            {
                if (Math.Abs(was[column] - now[column]) > Noise && !seen[column])
                {
                    seen[column] = true;
                    var (j, i) = Math.DivRem(column, grid.X.Cells);
                    AddBox(nodes, new Node(i, j, lowPlane), new Node(i + 1, j + 1, highPlane));
                }
            }
        }
    }

    private static void AddBox(HashSet<Node> nodes, Node low, Node high)
    {
        for (int j = low.J; j <= high.J; j++)
        {
            for (int k = low.K; k <= high.K; k++)
            {
                for (int i = low.I; i <= high.I; i++)
                {
                    nodes.Add(new Node(i, j, k));
                }
            }
        }
    }
}
