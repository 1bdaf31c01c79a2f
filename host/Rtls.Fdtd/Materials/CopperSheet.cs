using Rtls.Fdtd.Meshing;
using Rtls.Rf.Boards;

namespace Rtls.Fdtd.Materials;

/// <summary>
/// Puts a copper layer on the grid so that its edges act where they were drawn. A grid cannot follow the singular field
/// at a sheet's edge, and without this correction every edge acts a third of a cell too far out, by an amount that
/// ripples as the edge moves through the cell. docs/solver.md describes both parts.
/// </summary>
internal static class CopperSheet
{
    // A long straight edge on an even grid overshoots by a quarter of the cell's diagonal; corners, slants and graded
    // air by less. This share converges fastest under refinement.
    private const double InsetShare = 0.9;

    public static Metal Of(Region copper, Grid grid, int plane)
    {
        double heightMm = grid.Z.DualMm[plane];
        Ruler x = new(grid.X, heightMm), y = new(grid.Y, heightMm);
        var loops = Region.Inset(copper.Loops.Select(loop => Measure(loop, x, y)), 1).Loops;
        double[] alongX = Coverage.OpenEdgesAlongX(loops, x.Lines, y.Lines);
        double[] alongY = Coverage.OpenEdgesAlongY(loops, x.Lines, y.Lines);
        double[] faces = Coverage.OpenCells(loops, x.Lines, y.Lines);

        int columns = grid.X.Cells;
        for (int n = 0; n < faces.Length; n++)
        {
            if (faces[n] is > 0 and < 1)
            {
                // A face takes after the edges that the boundary cuts, so that L and C see the same edge.
                double cutX = Cut(alongX[n]) + Cut(alongX[n + columns]), cutY = Cut(alongY[n]) + Cut(alongY[n + 1]);
                double share = (cutY + 1e-12) / (cutX + cutY + 2e-12);
                faces[n] = Straighten(faces[n], double.Lerp(x.Leverage[n % columns], y.Leverage[n / columns], share));
            }

            alongX[n] = alongX[n] is > 0 and < 1 ? Straighten(alongX[n], x.Leverage[n % columns]) : alongX[n];
            alongY[n] = alongY[n] is > 0 and < 1 ? Straighten(alongY[n], y.Leverage[n / columns]) : alongY[n];
        }

        return new Metal(copper, plane, plane, [alongX, alongY], faces);
    }

    private static double Cut(double open) => open * (1 - open);

    // The open share that makes the acting edge move in proportion to the drawn one.
    private static double Straighten(double open, double leverage) => leverage * open / (1 - open + (leverage * open));

    // The rulers bend a slanted side wherever the cell size changes, so it gets a corner there.
    private static PointMm[] Measure(PointMm[] loop, Ruler x, Ruler y)
    {
        List<PointMm> corners = new(loop.Length);
        List<double> shares = [];
        foreach (var (from, to) in Polygon.Sides(loop))
        {
            shares.Clear();
            shares.Add(0);
            if (from.X != to.X && from.Y != to.Y)
            {
                x.AddBends(from.X, to.X, shares);
                y.AddBends(from.Y, to.Y, shares);
                shares.Sort();
            }

            foreach (double share in shares)
            {
                var point = Segment.PointAt(from, to, share);
                corners.Add(new PointMm(x.Measure(point.X), y.Measure(point.Y)));
            }
        }

        return [.. corners];
    }

    /// <summary>Measures an axis in units of the local overshoot, so that one even inset suits a graded grid.</summary>
    private sealed class Ruler
    {
        private readonly Axis _axis;

        public Ruler(Axis axis, double heightMm)
        {
            _axis = axis;
            Lines = new double[axis.Cells + 1];
            Leverage = new double[axis.Cells];
            for (int i = 0; i < axis.Cells; i++)
            {
                double cellMm = axis.CellMm[i], diagonalMm = Math.Sqrt((cellMm * cellMm) + (heightMm * heightMm));
                Lines[i + 1] = Lines[i] + (cellMm / (InsetShare * diagonalMm / 4));
                Leverage[i] = heightMm / (cellMm + diagonalMm);
            }
        }

        public double[] Lines { get; }

        /// <summary>For each cell, the share of the first free node's capacitance that the cut edge supplies.</summary>
        public double[] Leverage { get; }

        public double Measure(double positionMm)
        {
            int i = _axis.CellAt(positionMm);
            return Lines[i] + ((Lines[i + 1] - Lines[i]) * (positionMm - _axis.LinesMm[i]) / _axis.CellMm[i]);
        }

        public void AddBends(double fromMm, double toMm, List<double> shares)
        {
            for (int i = _axis.CellAt(Math.Min(fromMm, toMm)) + 1; _axis.LinesMm[i] < Math.Max(fromMm, toMm); i++)
            {
                if (Math.Abs(_axis.CellMm[i] - _axis.CellMm[i - 1]) > 1e-9)
                {
                    shares.Add((_axis.LinesMm[i] - fromMm) / (toMm - fromMm));
                }
            }
        }
    }
}
