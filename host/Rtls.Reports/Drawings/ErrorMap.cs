using Rtls.Positioning;
using Rtls.Sites.Planning;

namespace Rtls.Reports.Drawings;

/// <summary>A floor from above, coloured by the expected error: blue within the target, orange beyond it.</summary>
internal sealed class ErrorMap(SitePlan plan)
{
    private const double TallestRem = 32;

    /// <summary>The upper ends of the bands, in targets. After them come the worse errors, and then no fix at all.</summary>
    private static readonly double[] Steps = [0.4, 0.6, 0.8, 1, 1.4, 2, 4];

    private static readonly Markup Styles = Markup.Of($$"""
        <style>
        .cells { shape-rendering: crispEdges; } .hatch { fill: none; stroke: #1c2430; stroke-width: .7; opacity: .55; }
        .e0 { fill: #4393c3; } .e1 { fill: #74b2d6; } .e2 { fill: #a6cfe5; } .e3 { fill: #d8e9f3; } .e4 { fill: #fee0b6; }
        .e5 { fill: #fdb863; } .e6 { fill: #e08214; } .e7 { fill: #a84c06; } .e8 { fill: #b9bec5; }
        </style>
        """);

    private readonly Vec3 _roomM = plan.Site.RoomM;
    private readonly Vec3 _halfCellM = plan.Rows[0][0].Position;

    public Markup Draw()
    {
        // A corridor is drawn with floor to spare on both sides, or its axis would have no room for labels.
        double longerM = Math.Max(_roomM.X, _roomM.Y);
        Scale Along(double sideM)
        {
            double marginM = Math.Max(0.05 * longerM, (0.25 * longerM - sideM) / 2);
            return Scale.Fit(new Axis("", "m", -marginM, sideM + marginM), []);
        }

        var (x, y) = (Along(_roomM.X), Along(_roomM.Y));
        var plot = new Plot(x, y);
        AddBands(plot);
        AddHatching(plot);
        plot.Line("room", [(0, 0), (_roomM.X, 0), (_roomM.X, _roomM.Y), (0, _roomM.Y), (0, 0)]);
        PlaceMarks.Add(
            plot, x, plan.Site.Anchors.Select(anchor => new Place(anchor.Name, anchor.Position)),
            plan.Site.Points.Select(point => new Place(point.Name, point.Position)));
        return Markup.Of($"{Styles}{PlaceMarks.ToScale(plot, x, y, TallestRem)}");
    }

    private int BandOf(Prospect cell) =>
        double.IsFinite(cell.ErrorM) ? Steps.Count(step => cell.ErrorM > step * plan.Options.TargetM) : Steps.Length + 1;

    private string NameOf(int band)
    {
        double Cm(int step) => Math.Round(100 * Steps[step] * plan.Options.TargetM, 2);
        return band == 0 ? $"up to {Cm(0)} cm"
            : band < Steps.Length ? $"{Cm(band - 1)} to {Cm(band)} cm"
            : band == Steps.Length ? $"over {Cm(band - 1)} cm" : "no fix";
    }

    private void AddBands(Plot plot)
    {
        foreach (int band in plan.Cells.Select(BandOf).Distinct().Order())
        {
            plot.Line($"cells e{band}", [.. plan.Rows.SelectMany(row => Runs(row, band))]);
            plot.Legend.Add(NameOf(band), Legend.Patch($"e{band}"));
        }
    }

    /// <summary>A rectangle, then a gap, for each run of a row's cells in one band.</summary>
    private List<(double, double)> Runs(Prospect[] row, int band)
    {
        List<(double, double)> corners = [];
        for (int first = 0, end = 1; first < row.Length; end++)
        {
            if (end == row.Length || BandOf(row[end]) != BandOf(row[first]))
            {
                Vec3 low = row[first].Position - _halfCellM, high = row[end - 1].Position + _halfCellM;
                corners.AddRange(BandOf(row[first]) == band
                    ? [(low.X, low.Y), (high.X, low.Y), (high.X, high.Y), (low.X, high.Y), (double.NaN, 0)]
                    : []);
                first = end;
            }
        }

        return corners;
    }

    private void AddHatching(Plot plot)
    {
        (double, double)[] strokes =
        [
            .. from cell in plan.Cells
               where cell.Ambiguous
               from side in (double[])[-1, 1, double.NaN]
               select (cell.Position.X + side * _halfCellM.X, cell.Position.Y + side * _halfCellM.Y),
        ];
        if (strokes.Length > 0)
        {
            plot.Line("hatch", strokes);
            plot.Legend.Add("Ambiguous", Markup.Of($"<path class='hatch' d='M-9 6l12-12M-3 6l12-12'/>"));
        }
    }
}
