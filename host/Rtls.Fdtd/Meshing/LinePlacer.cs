using Rtls.Files;

namespace Rtls.Fdtd.Meshing;

/// <summary>A stretch of an axis in which cells may not exceed a size.</summary>
internal readonly record struct Zone(double FromMm, double ToMm, double CellMm);

/// <summary>Places the lines of one axis: through its anchors, within its zones' sizes, and graded in between.</summary>
internal sealed class LinePlacer(IEnumerable<Zone> zones, double largestCellMm, double growth)
{
    private const int MostLines = 20_000;

    private readonly Zone[] _zones = [.. zones.Distinct()];

    /// <summary>Drops each anchor that crowds an earlier one, since a sliver of a cell would collapse the time step.</summary>
    public bool[] Keep(IReadOnlyList<double> anchorsMm)
    {
        var kept = new bool[anchorsMm.Count];
        for (int n = 0; n < kept.Length; n++)
        {
            double roomMm = 0.6 * Math.Min(CellFrom(anchorsMm[n], 1), CellFrom(anchorsMm[n], -1));
            kept[n] = !Enumerable.Range(0, n).Any(m => kept[m] && Math.Abs(anchorsMm[m] - anchorsMm[n]) < roomMm);
        }

        return kept;
    }

    /// <summary>Lines through the anchors and on outward, until they pass both ends by some cells and some distance.</summary>
    public List<double> Place(IEnumerable<double> anchorsMm, (double LowMm, double HighMm) span, int extraCells, double extraMm)
    {
        double[] anchors = [.. anchorsMm.Order()];
        List<double> Outward(double fromMm, int way, double endMm)
        {
            var lines = March(fromMm, way, endMm + (way * extraMm));
            while (lines.Count(line => way * (line - endMm) > 1e-4) < extraCells)
            {
                lines.Add(lines[^1] + (way * CellFrom(lines[^1], way)));
            }

            return lines;
        }

        var all = Outward(anchors[0], -1, span.LowMm);
        all.Reverse();
        all.AddRange(anchors.Zip(anchors.Skip(1)).SelectMany(pair => Between(pair.First, pair.Second)));
        all.AddRange(Outward(anchors[^1], 1, span.HighMm).Skip(1));
        return all;
    }

    /// <summary>The size of the cell that starts at a position and runs one way.</summary>
    public double CellFrom(double positionMm, int way)
    {
        double cellMm = largestCellMm;
        foreach (var zone in _zones)
        {
            double aheadMm = way > 0 ? zone.FromMm - positionMm : positionMm - zone.ToMm;
            double behindMm = way > 0 ? positionMm - zone.ToMm : zone.FromMm - positionMm;
            double allowedMm = aheadMm > 0
                ? (zone.CellMm + ((growth - 1) * aheadMm)) / growth
                : zone.CellMm + ((growth - 1) * behindMm);
            cellMm = Math.Min(cellMm, Math.Max(zone.CellMm, allowedMm));
        }

        return cellMm;
    }

    // Marches past the far anchor, then shrinks every cell by the same share to land on it.
    private IEnumerable<double> Between(double fromMm, double toMm)
    {
        var marched = March(fromMm, 1, toMm - 1e-9);
        int cells = marched.Count - 1;
        double reach = cells - ((marched[^1] - toMm) / (marched[^1] - marched[^2]));
        return Enumerable.Range(1, cells - 1)
            .Select(n => reach * n / cells)
            .Select(index => double.Lerp(marched[(int)index], marched[(int)index + 1], index % 1))
            .Append(toMm);
    }

    private List<double> March(double fromMm, int way, double pastMm)
    {
        List<double> lines = [fromMm];
        while (way * (pastMm - lines[^1]) > 0)
        {
            lines.Add(lines[^1] + (way * CellFrom(lines[^1], way)));
            if (lines.Count > MostLines)
            {
                throw new InputException(
                    $"The board would need over {MostLines} cells along one side, far more than any memory holds.",
                    "Check that its lengths are in millimetres, or lower the highest frequency.");
            }
        }

        return lines;
    }
}
