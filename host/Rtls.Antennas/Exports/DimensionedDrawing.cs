using System.Security;
using Rtls.Rf.Boards;
using static System.FormattableString;
using static Rtls.Antennas.Exports.ExportFile;

namespace Rtls.Antennas.Exports;

/// <summary>An SVG sheet for the designer: both layers and each alone, on a grid in the design's own coordinates.</summary>
internal sealed class DimensionedDrawing
{
    // Lengths on the sheet are in pixels.
    private const double Margin = 60;
    private const double Heading = 70;
    private const double LineHeight = 20;
    private const double LeastGridStep = 32;
    private const double LeastSheetWidth = 720;

    private readonly Artwork _art;
    private readonly double _scale;
    private readonly bool _stacked;

    private DimensionedDrawing(Artwork art)
    {
        (_art, _stacked) = (art, art.WidthMm > 2 * art.HeightMm);
        _scale = _stacked ? Math.Min(900 / art.WidthMm, 220 / art.HeightMm) : Math.Min(300 / art.WidthMm, 480 / art.HeightMm);
    }

    private double Width => _art.WidthMm * _scale;

    private double Height => _art.HeightMm * _scale;

    /// <param name="facts">Lines of text for under the drawing.</param>
    public static string Svg(Artwork art, IReadOnlyList<string> facts) =>
        string.Join('\n', new DimensionedDrawing(art).Sheet(facts));

    private static string Text(double x, double y, string text, string style = "") =>
        $"<text x='{Mm(x)}' y='{Mm(y)}' {style}>{SecurityElement.Escape(text)}</text>";

    private double X(double mm) => (mm - _art.Low.X) * _scale;

    private double Y(double mm) => (_art.High.Y - mm) * _scale;

    private IEnumerable<string> Sheet(IReadOnlyList<string> facts)
    {
        string top = SvgExport.Area("top", _art.Top, SvgExport.TopPaint);
        string bottom = SvgExport.Area("bottom", _art.Bottom, SvgExport.BottomPaint);
        (string Name, string Copper)[] views =
            [("Both layers", bottom + top), ("Top", top), ("Bottom, seen from the top", bottom)];
        double across = Math.Max(Width, 100) + (2 * Margin), down = Height + (2 * Margin);
        double textTop = Heading + (_stacked ? views.Length * down : down);
        string width = Mm(Math.Ceiling(Math.Max(LeastSheetWidth, _stacked ? across : views.Length * across)));
        string height = Mm(Math.Ceiling(textTop + (LineHeight * (facts.Count + 1))));
        return
        [
            $"<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{height}' viewBox='0 0 {width} {height}'",
            " font-family='sans-serif' font-size='13' fill='#222'>",
            $"<title>{SecurityElement.Escape(_art.Title)}</title><rect width='100%' height='100%' fill='#fff'/>",
            Text(Margin, 40, _art.Title, "font-size='22' font-weight='bold'"),
            .. views.SelectMany((view, n) => View(
                view.Name, view.Copper, Margin + (_stacked ? 0 : n * across), Heading + Margin + (_stacked ? n * down : 0))),
            .. facts.Select((fact, n) => Text(Margin, textTop + (n * LineHeight), fact)),
            "</svg>\n",
        ];
    }

    private IEnumerable<string> View(string name, string copper, double left, double top) =>
    [
        $"<g transform='translate({Mm(left)} {Mm(top)})'>",
        Text(0, -44, name, "font-weight='bold'"),
        $"<g transform='translate({Mm(X(0))} {Mm(Y(0))}) scale({Mm(_scale)})'>",
        SvgExport.Area("outline", _art.Outline, $"{SvgExport.SubstratePaint} stroke='#555' stroke-width='{Mm(1.5 / _scale)}'"),
        copper,
        .. SvgExport.Holes(_art),
        "</g>",
        .. Grid(),
        Dimension(Width, _art.WidthMm, "translate(0 -14)"),
        Dimension(Height, _art.HeightMm, $"translate({Mm(Width + 16)} 0) rotate(90)"),
        .. _art.Board.Ports.Select(PortMark),
        "</g>",
    ];

    private IEnumerable<string> Grid()
    {
        double leastMm = LeastGridStep / _scale, decade = Math.Pow(10, Math.Floor(Math.Log10(leastMm)));
        double stepMm = ((int[])[1, 2, 5, 10]).Select(n => n * decade).First(step => step >= leastMm);
        IEnumerable<double> Ticks(double low, double high) => Enumerable.Range(0, int.MaxValue)
            .Select(n => (Math.Ceiling(low / stepMm) + n) * stepMm).TakeWhile(mm => mm <= high + 1e-9);
        const string Line = "stroke='#000' stroke-opacity='.15'", Small = "font-size='11' fill='#555'";
        var upright = Ticks(_art.Low.X, _art.High.X).Select(mm => $"<path {Line} d='M{Mm(X(mm))} 0V{Mm(Height + 5)}'/>"
            + Text(X(mm), Height + 18, Mm(mm), $"{Small} text-anchor='middle'"));
        var level = Ticks(_art.Low.Y, _art.High.Y).Select(mm => $"<path {Line} d='M-5 {Mm(Y(mm))}H{Mm(Width)}'/>"
            + Text(-8, Y(mm) + 4, Mm(mm), $"{Small} text-anchor='end'"));
        return upright.Concat(level);
    }

    private static string Dimension(double length, double mm, string transform) =>
        $"<g transform='{transform}'><path stroke='#222' d='M0 -5V9M0 0H{Mm(length)}m0 -5V9'/>"
        + $"{Text(length / 2, -5, Invariant($"{mm} mm"), "text-anchor='middle'")}</g>";

    private string PortMark(Port port, int index) =>
        $"<circle cx='{Mm(X(port.At.X))}' cy='{Mm(Y(port.At.Y))}' r='7'/>"
        + Text(X(port.At.X), Y(port.At.Y) + 4, $"{index + 1}", "font-size='11' fill='#fff' text-anchor='middle'");
}
