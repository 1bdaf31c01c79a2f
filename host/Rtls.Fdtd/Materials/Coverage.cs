using Rtls.Fdtd.Meshing;
using Rtls.Rf.Boards;

namespace Rtls.Fdtd.Materials;

/// <summary>
/// The exact share of each cell, edge or node of a plane grid that a region leaves open, at [j x columns + i].
/// Each crossing of the boundary is noted where it happens, and a running sum carries it along the row.
/// </summary>
internal static class Coverage
{
    // Below this a share is rounding, or too small to matter, and would only make a coefficient huge.
    private const double Negligible = 1e-8;

    public static double[] OpenCells(PointMm[][] loops, double[] xs, double[] ys)
    {
        int columns = xs.Length - 1;
        var changes = new double[columns * (ys.Length - 1)];
        foreach (var (from, to) in loops.SelectMany(Polygon.Sides))
        {
            var (low, high, sign) = from.Y < to.Y ? (from, to, -1) : (to, from, 1);
            for (int j = Axis.CellAt(ys, low.Y); ys[j] < high.Y && low.Y < high.Y; j++)
            {
                double y0 = Math.Max(low.Y, ys[j]), y1 = Math.Min(high.Y, ys[j + 1]);
                double x0 = XAt(low, high, y0), x1 = XAt(low, high, y1);
                Spread(changes.AsSpan(j * columns, columns), xs, Math.Min(x0, x1), Math.Max(x0, x1), sign * (y1 - y0) / (ys[j + 1] - ys[j]));
            }
        }

        return SumRows(changes, columns);
    }

    public static double[] OpenEdgesAlongX(PointMm[][] loops, double[] xs, double[] ys) => OpenOnLines(loops, xs, ys, nodes: false);

    public static double[] OpenEdgesAlongY(PointMm[][] loops, double[] xs, double[] ys)
    {
        // Swapping x and y mirrors the loops, so they are reversed to keep their winding.
        var swapped = Array.ConvertAll(loops, loop => loop.Select(p => new PointMm(p.Y, p.X)).Reverse().ToArray());
        double[] turned = OpenOnLines(swapped, ys, xs, nodes: false), open = new double[turned.Length];
        int columns = xs.Length - 1, rows = ys.Length - 1;
        for (int j = 0; j < rows; j++)
        {
            for (int i = 0; i < columns; i++)
            {
                open[(j * columns) + i] = turned[(i * rows) + j];
            }
        }

        return open;
    }

    public static double[] OpenNodes(PointMm[][] loops, double[] xs, double[] ys) => OpenOnLines(loops, xs, ys, nodes: true);

    private static double[] OpenOnLines(PointMm[][] loops, double[] xs, double[] ys, bool nodes)
    {
        int columns = xs.Length - 1;
        var changes = new double[columns * (ys.Length - 1)];
        foreach (var (from, to) in loops.SelectMany(Polygon.Sides))
        {
            var (low, high, sign) = from.Y < to.Y ? (from, to, -1) : (to, from, 1);
            for (int j = Axis.CellAt(ys, low.Y) + 1; ys[j] <= high.Y; j++)
            {
                double x = XAt(low, high, ys[j]);
                x = nodes ? xs[Axis.CellAt(xs, x) + 1] : x;
                Spread(changes.AsSpan(j * columns, columns), xs, x, x, sign);
            }
        }

        return SumRows(changes, columns);
    }

    private static double XAt(PointMm low, PointMm high, double y) => low.X + ((high.X - low.X) * (y - low.Y) / (high.Y - low.Y));

    // Notes that the cover rises by an amount, evenly between two positions of a row.
    private static void Spread(Span<double> row, double[] xs, double left, double right, double amount)
    {
        for (int i = Axis.CellAt(xs, left), last = Axis.CellAt(xs, right); i <= last; i++)
        {
            double from = Math.Max(left, xs[i]), to = Math.Min(right, xs[i + 1]);
            double part = right > left ? amount * (to - from) / (right - left) : amount;
            double before = (((from + to) / 2) - xs[i]) / (xs[i + 1] - xs[i]);
            row[i] += part * (1 - before);
            row[i + 1] += part * before;
        }
    }

    private static double[] SumRows(double[] changes, int columns)
    {
        for (int start = 0; start < changes.Length; start += columns)
        {
            double open = 1;
            foreach (ref double value in changes.AsSpan(start, columns))
            {
                open -= value;
                value = open < Negligible ? 0 : open > 1 - Negligible ? 1 : open;
            }
        }

        return changes;
    }
}
