using Rtls.Fdtd.Meshing;
using Rtls.Rf.Boards;

namespace Rtls.Fdtd.Materials;

/// <summary>What fills the grid: each edge's permittivity and each face's open share, continuous in the geometry.</summary>
internal sealed class Medium
{
    private readonly Region _outline;

    /// <param name="similar">A medium whose unchanged parts can be taken over.</param>
    public Medium(Structure structure, Grid grid, IReadOnlyList<PortLayout> ports, Medium? similar = null)
    {
        Grid = grid;
        _outline = structure.Outline;
        similar = similar is not null && grid.Axes.SequenceEqual(similar.Grid.Axes) ? similar : null;
        Dielectric = new Dielectric(structure, grid, similar?._outline.SameAs(_outline) == true ? similar.Dielectric.Open : null);

        Metal? Unchanged(int index, Region footprint) =>
            similar?.Metals[index] is { } old && old.Footprint.SameAs(footprint) ? old : null;
        Metals =
        [
            Unchanged(0, structure.Bottom) ?? Sheet(structure.Bottom, Dielectric.LowPlane, ports),
            Unchanged(1, structure.Top) ?? Sheet(structure.Top, Dielectric.HighPlane, ports),
            .. structure.Solids.Select((solid, n) => Unchanged(n + 2, solid.Footprint) ?? Metal.Of(solid, grid)),
        ];

        var spans = Enumerable.Range(0, 3).Select(structure.FullSpan).ToArray();
        int[] low = [.. grid.Axes.Select((axis, a) => axis.CellAt(spans[a].LowMm + 1e-4))];
        int[] high = [.. grid.Axes.Select((axis, a) => axis.CellAt(spans[a].HighMm - 1e-4) + 1)];
        (Low, High) = (new Node(low[0], low[1], low[2]), new Node(high[0], high[1], high[2]));
    }

    public Grid Grid { get; }

    public Dielectric Dielectric { get; }

    public Metal[] Metals { get; }

    /// <summary>With <see cref="High"/>, the corners of the box outside which there is only air.</summary>
    public Node Low { get; }

    public Node High { get; }

    /// <summary>The share of a face through which flux can pass.</summary>
    public double OpenFace(int axis, Node node)
    {
        double open = 1;
        foreach (var metal in Metals)
        {
            open = Math.Min(open, metal.OpenFace(axis, Column(node), node.K));
        }

        return open;
    }

    /// <summary>The permittivity of an edge, raised where metal shortens it. It is infinite in metal.</summary>
    public Permittivity Edge(int axis, Node node)
    {
        double open = 1;
        foreach (var metal in Metals)
        {
            open = Math.Min(open, metal.OpenEdge(axis, Column(node), node.K));
        }

        double least = open == 0 ? double.PositiveInfinity : LeastStablePermittivity(axis, node);
        if (double.IsInfinity(least))
        {
            return new Permittivity(least, 0);
        }

        var (instant, relaxing) = Dielectric.At(axis, Column(node), node.K);
        return new Permittivity(Math.Max(instant / open, least), relaxing / open);
    }

    private int Column(Node node) => (node.J * Grid.X.Cells) + node.I;

    // A partly covered face is stiffer than the time step allows. By Cauchy-Schwarz, this much permittivity on each of
    // its edges makes up for that, whatever the shape.
    private double LeastStablePermittivity(int axis, Node node)
    {
        double stiffness = 0;
        for (int turn = 1; turn <= 2; turn++)
        {
            int normal = (axis + turn) % 3, beside = (axis + (2 * turn)) % 3;
            for (int back = 0; back <= 1; back++)
            {
                var face = node.Step(beside, -back);
                stiffness += ((1 / OpenFace(normal, face)) - 1)
                    * (Grid.Axes[axis].StiffnessPerMm2[face[axis]] + Grid.Axes[beside].StiffnessPerMm2[face[beside]]);
            }
        }

        return (Grid.Courant * Grid.Courant) + (stiffness * Grid.StepLightMm * Grid.StepLightMm / 4);
    }

    private Metal Sheet(Region copper, int plane, IReadOnlyList<PortLayout> ports)
    {
        var sheet = CopperSheet.Of(copper, Grid, plane);
        foreach (var pad in ports.SelectMany(port => port.Pads).Where(pad => pad.Node.K == plane))
        {
            (pad.IsMagnetic ? sheet.Faces : sheet.Edges[pad.Axis])[Column(pad.Node)] = 0;
        }

        return sheet;
    }
}
