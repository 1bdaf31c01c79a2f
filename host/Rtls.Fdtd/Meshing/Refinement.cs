using Rtls.Rf.Boards;
using static System.FormattableString;

namespace Rtls.Fdtd.Meshing;

/// <summary>The zones in x and y that thin traces, gaps, tips and vias need, and warnings for those too thin to afford.</summary>
internal sealed class Refinement
{
    private const int MostWarnings = 5;

    // The height that a tip may lose between two lines, as a share of the board's cell. Chosen on nine spline monopoles.
    private const double TipLossShare = 0.08;

    private readonly Structure _structure;
    private readonly MeshRules _rules;
    private readonly double _boardCellMm;
    private readonly List<(PointMm At, string Text)> _unresolved = [];

    public Refinement(Structure structure, MeshRules rules, double boardCellMm)
    {
        (_structure, _rules, _boardCellMm) = (structure, rules, boardCellMm);
        AddLayer(structure.Top, "top");
        AddLayer(structure.Bottom, "bottom");
        foreach (var via in structure.Vias)
        {
            // A circle this many cells wide always holds a node, and so conducts.
            double cellMm = 2 * via.RadiusMm / Math.Max(1.5, 0.7 * _rules.CellsAcrossGap);
            PointMm[] corners =
                [new(via.At.X - via.RadiusMm, via.At.Y - via.RadiusMm), new(via.At.X + via.RadiusMm, via.At.Y + via.RadiusMm)];
            if (!TryRefine(corners, cellMm, new PointMm(1, 1)))
            {
                Report(via.At, Invariant($"The via of radius {via.RadiusMm:0.####} mm"), "may not conduct");
            }
        }
    }

    public List<Zone>[] Zones { get; } = [[], []];

    public IEnumerable<string> Warnings => _unresolved.Count <= MostWarnings
        ? _unresolved.Select(entry => entry.Text)
        : _unresolved.Take(MostWarnings).Select(entry => entry.Text)
            .Append($"{_unresolved.Count - MostWarnings} more places are too narrow for this mesh.");

    private static (string What, string Effect) Describe(ThinFeature feature)
    {
        double drawnMm = feature.WidthMm + ((feature.IsCopper ? -2 : 2) * Structure.WeldMm);
        return feature.WidthMm < Structure.WeldMm ? (feature.IsCopper ? "slender spike" : "slender notch", "is blunted")
            : feature.IsCopper ? (Invariant($"{drawnMm:0.###} mm trace"), "may be broken")
            : (Invariant($"{drawnMm:0.###} mm gap"), "couples less than it should");
    }

    private void AddLayer(Region layer, string name)
    {
        // A staircase of edges needs more room than a straight run.
        static double Slant(PointMm across) => 1 + (0.7 * (Math.Abs(across.X) + Math.Abs(across.Y) - 1));

        foreach (var feature in ThinFeatures.Find(layer, 1.3 * _rules.CellsAcrossTrace * _boardCellMm))
        {
            double cells = feature.IsCopper ? _rules.CellsAcrossTrace * Slant(feature.Across) : _rules.CellsAcrossGap;
            if (!TryRefine(feature.Corners, feature.WidthMm / cells, feature.Across))
            {
                var (what, effect) = Describe(feature);
                Report(Segment.PointAt(feature.Corners[0], feature.Corners[^1], 0.5), $"The {what} in the {name} copper", effect);
            }
        }

        foreach (var tip in Tips.Find(layer, TipLossShare * _boardCellMm))
        {
            double atMm = tip.AcrossAxis == 0 ? tip.At.X : tip.At.Y;
            AddZone(tip.AcrossAxis, atMm, atMm, Math.Max(tip.WidthMm, _rules.TipCellShare * _boardCellMm), crossing: 1);
        }
    }

    private bool TryRefine(PointMm[] corners, double cellMm, PointMm across)
    {
        if (cellMm < Math.Min(_rules.SmallestCellMm, _boardCellMm / 4))
        {
            return false;
        }

        var (low, high) = Polygon.Bounds(corners);
        AddZone(0, low.X, high.X, cellMm, across.X);
        AddZone(1, low.Y, high.Y, cellMm, across.Y);
        return true;
    }

    private void AddZone(int axis, double fromMm, double toMm, double cellMm, double crossing)
    {
        // Cells may stay long in the direction in which a feature runs.
        if (cellMm < _boardCellMm && Math.Abs(crossing) * _boardCellMm > cellMm / 4)
        {
            // One cell more on each side keeps the grading away from the edges, where the field is strongest.
            Zones[axis].Add(new Zone(fromMm - cellMm, toMm + cellMm, cellMm));
        }
    }

    private void Report(PointMm at, string what, string effect)
    {
        if (_unresolved.All(earlier => Segment.LengthMm(earlier.At, at) > 4 * _boardCellMm))
        {
            string cause = $"{what} at {_structure.Place(at)} is too narrow for this mesh and {effect}.";
            _unresolved.Add((at, $"{cause} Widen it, or use a finer mesh."));
        }
    }
}
