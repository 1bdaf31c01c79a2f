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

    // How far to each side of an edge, in cells, the metal counts. Wider is smoother at corners but blurs slanted sides.
    private const double BandCells = 0.3;

    public static double[] OpenCells(PointMm[][] loops, double[] xs, double[] ys) => OpenInBands(loops, xs, ys[..^1], ys[1..]);

    /// <summary>
    /// A corner that slides across a line would cover part of an edge all at once. So an edge takes the harmonic mean of
    /// two narrow bands beside it. That is continuous in the geometry, close to the line's own share where a straight
    /// boundary crosses it, and zero as soon as either band is covered, so that a thin trace conducts.
    /// </summary>
    public static double[] OpenEdgesAlongX(PointMm[][] loops, double[] xs, double[] ys)
    {
        double[] lines = ys[..^1];
        double[] lows = [.. lines.Select((y, j) => double.Lerp(y, ys[Math.Max(j - 1, 0)], BandCells))];
        double[] below = OpenInBands(loops, xs, lows, lines);
        double[] open = OpenInBands(loops, xs, lines, [.. lines.Select((y, j) => double.Lerp(y, ys[j + 1], BandCells))]);
        for (int n = 0; n < open.Length; n++)
        {
            open[n] = open[n] == below[n] ? open[n] : 2 * open[n] * below[n] / (open[n] + below[n]);
        }

        return open;
    }

    public static double[] OpenEdgesAlongY(PointMm[][] loops, double[] xs, double[] ys)
    {
        // Swapping x and y mirrors the loops, so they are reversed to keep their winding.
        var swapped = Array.ConvertAll(loops, loop => loop.Select(p => new PointMm(p.Y, p.X)).Reverse().ToArray());
        double[] turned = OpenEdgesAlongX(swapped, ys, xs), open = new double[turned.Length];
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

    public static double[] OpenNodes(PointMm[][] loops, double[] xs, double[] ys)
    {
        int columns = xs.Length - 1;
        var changes = new double[columns * (ys.Length - 1)];
        foreach (var (low, high, sign) in Rises(loops))
        {
            for (int j = Axis.CellAt(ys, low.Y) + 1; ys[j] <= high.Y; j++)
            {
                changes[(j * columns) + Axis.CellAt(xs, XAt(low, high, ys[j])) + 1] += sign;
            }
        }

        return SumRows(changes, columns);
    }

    private static double[] OpenInBands(PointMm[][] loops, double[] xs, double[] lows, double[] highs)
    {
        int columns = xs.Length - 1;
        var changes = new double[columns * lows.Length];
        foreach (var (low, high, sign) in Rises(loops))
        {
            for (int j = Axis.CellAt(highs, low.Y) + 1; lows[j] < high.Y; j++)
            {
                double y0 = Math.Max(low.Y, lows[j]), y1 = Math.Min(high.Y, highs[j]);
                double x0 = XAt(low, high, y0), x1 = XAt(low, high, y1);
                double amount = sign * (y1 - y0) / (highs[j] - lows[j]);
                Spread(changes.AsSpan(j * columns, columns), xs, Math.Min(x0, x1), Math.Max(x0, x1), amount);
            }
        }

        return SumRows(changes, columns);
    }

    // The sides that a row can cross, from their lower end. Crossing one towards +x enters the region if the sign is +1.
    private static IEnumerable<(PointMm Low, PointMm High, int Sign)> Rises(PointMm[][] loops)
    {
        foreach (var loop in loops)
        {
            for (int n = 0; n < loop.Length; n++)
            {
                var (from, to) = (loop[n], loop[(n + 1) % loop.Length]);
                if (from.Y != to.Y)
                {
                    yield return from.Y < to.Y ? (from, to, -1) : (to, from, 1);
                }
            }
        }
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
