namespace Rtls.Reports.Drawings;

/// <summary>
/// A framed area with two scales. Shapes stretch with the page, but text and marks are placed by percentages and keep their size,
/// so one drawing reads on a phone and on paper. The reader's browser sets the text: no fonts are needed here.
/// </summary>
internal sealed class Plot(Scale x, Scale y)
{
    /// <summary>The side of the square that shapes are drawn in, before it is stretched.</summary>
    private const double Side = 1000;

    private readonly List<Markup> _shapes = [];
    private readonly List<Markup> _marks = [];

    public Legend Legend { get; } = new();

    /// <summary>A point that is not finite leaves a gap.</summary>
    public void Line(string style, IReadOnlyList<(double X, double Y)> points) => Shape(style, points.Select((point, i) =>
        IsFinite(point) ? Markup.Of($"{(i > 0 && IsFinite(points[i - 1]) ? "L" : "M")}{Place(point)}") : Markup.Of($"")));

    /// <summary>Each dot is the cap of a stroke with next to no length, which does not stretch.</summary>
    public void Dots(string style, IEnumerable<(double X, double Y)> points) =>
        Shape(style, points.Where(IsFinite).Select(point => Markup.Of($"M{Place(point)}h.01")));

    public void Box(string style, (double X, double Y) corner, (double X, double Y) opposite)
    {
        if (IsFinite(corner) && IsFinite(opposite))
        {
            Line(style, [corner, (opposite.X, corner.Y), opposite, (corner.X, opposite.Y)]);
        }
    }

    /// <summary>Draws over the shapes, in pixels from this point.</summary>
    public void Mark((double X, double Y) at, Markup mark) => _marks.Add(
        Markup.Of($"<svg x='{100 * x.Share(at.X)}%' y='{100 * (1 - y.Share(at.Y))}%' overflow='visible'>{mark}</svg>"));

    public bool Shows((double X, double Y) point) => x.Share(point.X) is >= 0 and <= 1 && y.Share(point.Y) is >= 0 and <= 1;

    /// <param name="size">CSS that gives the area its height.</param>
    public Markup Render(string xTitle, string yTitle, Markup size)
    {
        double marginPx = 10 + (7.5 * y.Ticks.Select(tick => tick.Label.Length).DefaultIfEmpty().Max());
        var across = x.Ticks.Select(tick => (At: 100 * x.Share(tick.Value), tick.Label)).Select(tick => Markup.Of($"""
            <line class="grid" x1="{tick.At}%" x2="{tick.At}%" y2="100%"/>
            <text x="{tick.At}%" y="100%" dy="17" text-anchor="middle">{tick.Label}</text>
            """));
        var up = y.Ticks.Select(tick => (At: 100 * (1 - y.Share(tick.Value)), tick.Label)).Select(tick => Markup.Of($"""
            <line class="grid" y1="{tick.At}%" y2="{tick.At}%" x2="100%"/>
            <text x="-6" y="{tick.At}%" dy="4" text-anchor="end">{tick.Label}</text>
            """));
        return Markup.Of($"""
            <div class="axis">{yTitle}</div>
            <div class="plot" style="margin-left: {marginPx}px"><svg role="img" aria-label="{yTitle} and {xTitle}" style="{size}">
            {across}{up}
            <svg viewBox="0 0 {Side} {Side}" preserveAspectRatio="none">{_shapes}</svg>
            <rect class="frame" width="100%" height="100%"/>{_marks}
            </svg></div>
            <div class="axis x" style="margin-left: {marginPx}px">{xTitle}</div>
            {Legend.Render()}
            """);
    }

    private static bool IsFinite((double X, double Y) point) => double.IsFinite(point.X) && double.IsFinite(point.Y);

    private Markup Place((double X, double Y) point) =>
        Markup.Of($"{Side * x.Share(point.X):0.#} {Side * (1 - y.Share(point.Y)):0.#}");

    private void Shape(string style, IEnumerable<Markup> steps) =>
        _shapes.Add(Markup.Of($"<path class='{style}' d='{steps}'/>\n"));
}
