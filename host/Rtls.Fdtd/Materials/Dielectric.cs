using Rtls.Fdtd.Meshing;
using Rtls.Rf.Boards;

namespace Rtls.Fdtd.Materials;

/// <summary>
/// The relative permittivity that an edge sees: <c>Instant + Relaxing / (1 + j f / f0)</c>. One relaxation at the band's
/// centre f0 holds the loss tangent far flatter than a conductivity would.
/// </summary>
internal readonly record struct Permittivity(double Instant, double Relaxing);

/// <summary>The substrate on the grid, with its sides averaged into the cells that they cut.</summary>
internal sealed class Dielectric
{
    private readonly Grid _grid;

    public Dielectric(Structure structure, Grid grid, double[][]? open = null)
    {
        _grid = grid;
        Substrate = structure.Substrate;
        (LowPlane, HighPlane) = (grid.Z.NearestLine(0), grid.Z.NearestLine(Substrate.ThicknessMm));
        double[] xs = grid.X.LinesMm, ys = grid.Y.LinesMm, dualXs = DualLines(grid.X), dualYs = DualLines(grid.Y);
        var loops = structure.Outline.Loops;
        Open = open ??
        [
            Coverage.OpenCells(loops, xs, dualYs),
            Coverage.OpenCells(loops, dualXs, ys),
            Coverage.OpenCells(loops, dualXs, dualYs),
        ];
    }

    public Substrate Substrate { get; }

    public int LowPlane { get; }

    public int HighPlane { get; }

    /// <summary>For edges along x, y and z, the share of air in the area around each, seen from the top.</summary>
    public double[][] Open { get; }

    public Permittivity At(int axis, int column, int k)
    {
        double fill = 1 - Open[axis][column], depth = DepthShare(axis, k);
        if (fill * depth == 0)
        {
            return new Permittivity(1, 0);
        }

        // Across the board's side the two media act in series, and along it in parallel.
        double instant = Substrate.EpsR * (1 - Substrate.TanDelta), across = fill < 1 ? AcrossShare(axis, column) : 0;
        double parallel = 1 + (fill * (instant - 1));
        double mixed = 1 / ((across * (1 - fill + (fill / instant))) + ((1 - across) / parallel));
        double slope = mixed * mixed * fill * ((across / (instant * instant)) + ((1 - across) / (parallel * parallel)));
        return new Permittivity(1 + (depth * (mixed - 1)), depth * slope * 2 * Substrate.EpsR * Substrate.TanDelta);
    }

    private static double[] DualLines(Axis axis) => [axis.LinesMm[0], .. Enumerable.Range(0, axis.Cells).Select(axis.CentreMm)];

    private double DepthShare(int axis, int k)
    {
        double Layer(int cell) => cell >= LowPlane && cell < HighPlane ? _grid.Z.CellMm[cell] : 0;
        return axis == 2 ? Layer(k) / _grid.Z.CellMm[k] : (Layer(k - 1) + Layer(k)) / (2 * _grid.Z.DualMm[k]);
    }

    // The squared cosine between an edge and the side's normal, which is the direction in which the fill changes.
    private double AcrossShare(int axis, int column)
    {
        double[] open = Open[axis];
        double x = open[column + 1] - open[column - 1], y = open[column + _grid.X.Cells] - open[column - _grid.X.Cells];
        return axis == 2 ? 0 : (axis == 0 ? x * x : y * y) / ((x * x) + (y * y) + 1e-12);
    }
}
