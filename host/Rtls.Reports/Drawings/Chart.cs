namespace Rtls.Reports.Drawings;

[Flags]
internal enum Trace
{
    Line = 1,
    Dots = 2,
}

/// <summary>Points in the units of the axes.</summary>
internal sealed record Series(string Name, IReadOnlyList<(double X, double Y)> Points, Trace Trace = Trace.Line);

/// <summary>A shaded range of x, such as the frequencies of a goal.</summary>
internal sealed record Band(string Name, double From, double To);

/// <summary>A level of y, such as -10 dB.</summary>
internal sealed record Limit(string Name, double Y);

/// <summary>A line or scatter chart. Data beyond an axis's given end is cut off at the frame.</summary>
internal sealed record Chart(Axis X, Axis Y, IReadOnlyList<Series> Series)
{
    public IReadOnlyList<Band> Bands { get; init; } = [];

    public IReadOnlyList<Limit> Limits { get; init; } = [];

    public Markup Draw()
    {
        var points = Series.SelectMany(series => series.Points).ToArray();
        var x = Scale.Fit(X, [.. points.Select(p => p.X), .. Bands.Select(band => band.From), .. Bands.Select(band => band.To)]);
        var y = Scale.Fit(Y, [.. points.Select(p => p.Y), .. Limits.Select(limit => limit.Y)]);
        var plot = new Plot(x, y);
        foreach (var band in Bands)
        {
            plot.Box("band", (band.From, y.Min), (band.To, y.Max));
            plot.Legend.Add(band.Name, Legend.Patch("band"));
        }

        foreach (var limit in Limits)
        {
            plot.Line("limit", [(x.Min, limit.Y), (x.Max, limit.Y)]);
            plot.Legend.Add(limit.Name, Legend.Stroke("limit"));
        }

        foreach (var (i, series) in Series.Index())
        {
            Add(plot, series, i);
        }

        return plot.Render(X.Title, Y.Title, Markup.Of($"height: 16rem"));
    }

    public static void Add(Plot plot, Series series, int index)
    {
        List<Markup> sample = [];
        if (series.Trace.HasFlag(Trace.Line))
        {
            plot.Line(Legend.Style("line", index), series.Points);
            sample.Add(Legend.Stroke(Legend.Style("line", index)));
        }

        if (series.Trace.HasFlag(Trace.Dots) || series.Points.Count == 1)
        {
            plot.Dots(Legend.Style("dots", index), series.Points);
            sample.Add(Legend.Dot(Legend.Style("dots", index)));
        }

        plot.Legend.Add(series.Name, Markup.Of($"{sample}"));
    }
}
