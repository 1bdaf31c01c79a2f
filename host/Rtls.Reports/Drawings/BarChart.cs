namespace Rtls.Reports.Drawings;

/// <param name="Values">One for each group; NaN where there is none.</param>
internal sealed record Bars(string Name, IReadOnlyList<double> Values);

/// <summary>Values side by side for each named group. The bars lie flat, so that any number of names stays readable.</summary>
internal sealed record BarChart(string GroupTitle, IReadOnlyList<string> Groups, Axis Value, IReadOnlyList<Bars> Series)
{
    private const int LongestName = 18;

    /// <summary>The share of a group's row that its bars fill.</summary>
    private const double Fill = 0.7;

    public Markup Draw()
    {
        int rows = Math.Max(Groups.Count, 1);
        var plot = new Plot(
            Scale.Fit(Value, Series.SelectMany(bars => bars.Values).Append(0)),
            new Scale(rows - 0.5, -0.5, [.. Groups.Select((name, row) => new Tick(row, Shorten(name)))]));
        double thickness = Fill / Series.Count;
        foreach (var (i, bars) in Series.Index())
        {
            foreach (var (row, value) in bars.Values.Index())
            {
                double edge = row - (Fill / 2) + (i * thickness);
                plot.Box(Legend.Style("bar", i), (0, edge), (value, edge + thickness));
            }

            plot.Legend.Add(bars.Name, Legend.Patch(Legend.Style("bar", i)));
        }

        return plot.Render(Value.Title, GroupTitle, Markup.Of($"height: {rows * (0.6 + (0.5 * Series.Count))}rem"));
    }

    /// <summary>Keeps both ends, since names often differ only in a final number.</summary>
    private static string Shorten(string name) =>
        name.Length <= LongestName ? name : $"{name[..(LongestName / 2)]}…{name[^((LongestName / 2) - 1)..]}";
}
