using System.Globalization;
using System.Numerics;

namespace Rtls.Reports.Drawings;

/// <summary>Reflections in the complex plane, over circles of constant resistance and reactance.</summary>
/// <param name="Series">Real and imaginary parts.</param>
internal sealed record SmithChart(IReadOnlyList<Series> Series, double ReferenceOhms)
{
    private const int Corners = 120;

    private static readonly double[] Gridlines = [0.2, 0.5, 1, 2, 5];

    /// <summary>Circles about the centre, with Y as their radius.</summary>
    public IReadOnlyList<Limit> Limits { get; init; } = [];

    public Markup Draw()
    {
        var scale = new Scale(-1.05, 1.05, []);
        var plot = new Plot(scale, scale);
        plot.Line("frame", Curve(share => Complex.FromPolarCoordinates(1, 2 * Math.PI * share)));
        plot.Line("grid", [(-1, 0), (1, 0)]);
        foreach (double level in Gridlines)
        {
            // A tangent runs to infinity, which lies at the chart's right end.
            plot.Line("grid", Curve(share => Reflection(level, (1 + level) * double.TanPi(0.9999 * (share - 0.5)))));
            plot.Line("grid", Curve(share => Reflection(level * double.TanPi(0.4999 * share), level)));
            plot.Line("grid", Curve(share => Reflection(level * double.TanPi(0.4999 * share), -level)));
            string ohms = (level * ReferenceOhms).ToString(CultureInfo.InvariantCulture);
            plot.Mark((Reflection(level, 0).Real, 0), Markup.Of($"<text x='2' y='-3'>{ohms}</text>"));
        }

        foreach (var limit in Limits)
        {
            plot.Line("limit", Curve(share => Complex.FromPolarCoordinates(limit.Y, 2 * Math.PI * share)));
            plot.Legend.Add(limit.Name, Legend.Stroke("limit"));
        }

        foreach (var (i, series) in Series.Index())
        {
            Chart.Add(plot, series, i);
        }

        var drawing = plot.Render("Resistance (Ω); inductive above", "S11", Markup.Of($"aspect-ratio: 1"));
        return Markup.Of($"<div style='max-width: 24rem'>{drawing}</div>");
    }

    private static Complex Reflection(double resistance, double reactance) =>
        new Complex(resistance - 1, reactance) / new Complex(resistance + 1, reactance);

    private static (double X, double Y)[] Curve(Func<double, Complex> point) =>
        [.. Enumerable.Range(0, Corners + 1).Select(n => point((double)n / Corners)).Select(z => (z.Real, z.Imaginary))];
}
