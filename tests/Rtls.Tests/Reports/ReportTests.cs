using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Rtls.Reports;
using Rtls.Reports.Drawings;
using Rtls.Rf.Boards;

namespace Rtls.Tests.Reports;

public sealed partial class ReportTests
{
    private static readonly Axis Metres = new("x", "m");
    private static readonly Board Sample = BoardJson.Read(Paths.InRepository("tests/Rtls.Tests/Samples/board-format-1.json"));

    [Fact]
    public void Users_text_stays_text_wherever_it_appears()
    {
        const string Awkward = "<i>R&D \"5\" 'µ'";
        var (plain, awkward) = (Page("plain"), Page(Awkward));

        Assert.Equal(plain.Descendants().Select(e => e.Name), awkward.Descendants().Select(e => e.Name));
        Assert.Equal(plain.Value.Replace("plain", Awkward), awkward.Value);
        Assert.DoesNotContain(plain.Descendants().Attributes(), a => a.Name == "src" || a.Name == "href");
    }

    [Fact]
    public void A_line_lands_where_its_axes_say_and_breaks_at_a_missing_value()
    {
        Series series = new("S11", [(2, 0), (4.5, -10), (6, double.NegativeInfinity), (7, -20), (12, -40)]);
        var chart = Parse(new Chart(new("f", "GHz"), new("S11", "dB"), [series]) { Limits = [new("goal", -10)] }.Draw());

        Assert.Equal("M0 0L250 250M500 500L1000 1000", PathOf(chart, "line s0"));
        Assert.Equal("M0 250L1000 250", PathOf(chart, "limit"));
        Assert.Equal("2 4 6 8 10 12 −40 −30 −20 −10 0", string.Join(' ', chart.Descendants("text").Select(t => t.Value)));
    }

    [Theory]
    [InlineData]
    [InlineData(0.0)]
    [InlineData(-5.0, -5.0)]
    [InlineData(double.NaN, 3.0)]
    [InlineData(-0.3, 0.1)]
    [InlineData(1e-12, 3e-12)]
    [InlineData(169.9, 170.0000001)]
    public void A_scale_holds_any_data_with_a_few_distinct_labels(params double[] values)
    {
        var scale = Scale.Fit(Metres, values);

        Assert.All(values.Where(double.IsFinite), value => Assert.InRange(scale.Share(value), -1e-9, 1 + 1e-9));
        Assert.InRange(scale.Ticks.DistinctBy(tick => tick.Label).Count(), Math.Max(3, scale.Ticks.Count), 9);
        Assert.DoesNotContain(scale.Ticks, tick => tick.Label == "−0");
    }

    [Fact]
    public void Bars_start_at_zero_and_the_first_group_is_on_top()
    {
        var chart = Parse(new BarChart("Point", ["P1", "P2"], Metres, [new("a", [double.NaN, 5]), new("b", [10, 8])]).Draw());

        Assert.Equal("M0 575L500 575L500 750L0 750", PathOf(chart, "bar s0"));
    }

    [Fact]
    public void Copper_is_drawn_as_the_union_less_the_holes_within_the_outline()
    {
        PointMm[] overhangingClockwise = [new(4, 4), new(4, 8), new(15, 8), new(15, 4)];
        var bottom = Sample.Bottom with { Polygons = [.. Sample.Bottom.Polygons, overhangingClockwise] };
        string path = PathOf(Parse(BoardDrawing.Draw(("b", Sample with { Bottom = bottom }))), "bottom");

        Assert.Equal(60 + (6 * 2) - 0.5, path.Split('z').Sum(ring => Polygon.SignedAreaMm2(Points(ring))), 1e-6);
    }

    [Fact]
    public void A_floor_plan_keeps_a_square_square_and_owns_up_to_fixes_that_it_leaves_out()
    {
        Cloud cloud = new("Stock", [.. Enumerable.Repeat((1.0, 1.0), 5000), (900, 1)]);
        var plan = Parse(new FloorPlan([(0, 0), (3, 0), (3, 3), (0, 3)], [new("far", 12, 1)], [], [cloud]).Draw());
        var (low, high) = Polygon.Bounds(Points(PathOf(plan, "room")));
        string size = plan.Descendants("svg").First().Attribute("style").Value;

        Assert.Equal(1, Numbers(size)[0] * (high.X - low.X) / (high.Y - low.Y), 0.002);
        Assert.Equal(3000, PathOf(plan, "cloud s0").Count('M'));
        Assert.Contains("3000 of 5001 fixes drawn; 1 off the plan", plan.Value);
    }

    private static XElement Page(string text)
    {
        Axis axis = new(text, text);
        var chart = new Chart(axis, axis, [new(text, [(1, 2)])]) { Bands = [new(text, 0, 1)], Limits = [new(text, 1)] };
        var plan = new FloorPlan([], [new(text, 0, 0)], [new(text, 1, 1)], [new(text, [])]);
        Section section = new(
            text,
            Block.Paragraph(text),
            Block.SideBySide(Block.Figure(chart.Draw(), text), Block.Figure(plan.Draw(), text)),
            Block.Figure(new BarChart(text, [text], axis, [new(text, [1])]).Draw(), text),
            Block.Figure(BoardDrawing.Draw((text, Sample)), text),
            Block.Table(text, [text, text], [[text, text]]));
        return XElement.Parse(new Report(text, text, text, [new(text, text, text)], [section]).ToHtml());
    }

    private static XElement Parse(Markup drawing) => XElement.Parse($"<div>{drawing}</div>");

    private static string PathOf(XElement drawing, string style) =>
        drawing.Descendants("path").First(path => path.Attribute("class").Value == style).Attribute("d").Value;

    private static PointMm[] Points(string path) => [.. Numbers(path).Chunk(2).Select(xy => new PointMm(xy[0], xy[1]))];

    private static double[] Numbers(string text) =>
        [.. Number().Matches(text).Select(match => double.Parse(match.Value, CultureInfo.InvariantCulture))];

    [GeneratedRegex(@"-?[0-9.]+")]
    private static partial Regex Number();
}
