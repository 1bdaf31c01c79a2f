using Rtls.Fdtd.Meshing;
using Rtls.Rf.Boards;

namespace Rtls.Fdtd.Materials;

/// <summary>A footprint of metal on the grid, between two planes: a sheet if they are the same one.</summary>
/// <param name="Edges">The open share of each edge along x, y and z. A sheet has none along z.</param>
/// <param name="Faces">The open share of each face in the plane.</param>
internal sealed record Metal(Region Footprint, int LowPlane, int HighPlane, double[][] Edges, double[] Faces)
{
    public static Metal Of(Solid solid, Grid grid)
    {
        var (loops, xs, ys) = (solid.Footprint.Loops, grid.X.LinesMm, grid.Y.LinesMm);
        return new Metal(
            solid.Footprint,
            grid.Z.NearestLine(solid.LowMm),
            grid.Z.NearestLine(solid.HighMm),
            [Coverage.OpenEdgesAlongX(loops, xs, ys), Coverage.OpenEdgesAlongY(loops, xs, ys), Coverage.OpenNodes(loops, xs, ys)],
            Coverage.OpenCells(loops, xs, ys));
    }

    public double OpenEdge(int axis, int column, int k) =>
        k >= LowPlane && k <= (axis == 2 ? HighPlane - 1 : HighPlane) ? Edges[axis][column] : 1;

    // An upright face is as open as the edge on which it stands.
    public double OpenFace(int axis, int column, int k) =>
        k < LowPlane || k > (axis == 2 ? HighPlane : HighPlane - 1) ? 1 : axis == 2 ? Faces[column] : Edges[1 - axis][column];
}
