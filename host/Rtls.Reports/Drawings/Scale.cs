using System.Globalization;

namespace Rtls.Reports.Drawings;

/// <summary>What an axis shows. An end that is not given is fitted to the data.</summary>
/// <param name="Unit">Empty for a count or a ratio.</param>
internal sealed record Axis(string Label, string Unit, double? Min = null, double? Max = null)
{
    public string Title => Unit.Length == 0 ? Label : $"{Label} ({Unit})";
}

internal readonly record struct Tick(double Value, string Label);

/// <summary>The range of one axis and its labelled places.</summary>
internal sealed record Scale(double Min, double Max, IReadOnlyList<Tick> Ticks)
{
    /// <summary>So many labels still fit across a phone.</summary>
    private const int MostIntervals = 7;

    public static Scale Fit(Axis axis, IEnumerable<double> values)
    {
        double[] finite = [.. values.Where(double.IsFinite).DefaultIfEmpty(axis.Min ?? axis.Max ?? 0)];
        double low = axis.Min ?? Math.Min(finite.Min(), axis.Max ?? double.MaxValue);
        double high = axis.Max ?? Math.Max(finite.Max(), low);
        if (high - low <= 1e-9 * Math.Abs(high))
        {
            double room = high == 0 ? 1 : Math.Abs(high) / 10;
            (low, high) = (axis.Min ?? low - room, high + room);
        }

        double step = axis.Unit == "°" && high - low >= 180 ? 90 : RoundStep((high - low) / MostIntervals);
        if (axis.Unit.Length == 0 && finite.All(double.IsInteger))
        {
            step = Math.Max(step, 1);
        }

        low = axis.Min ?? Math.Floor((low / step) + 1e-9) * step;
        high = axis.Max is { } max && max > low ? max : Math.Ceiling((high / step) - 1e-9) * step;
        double first = Math.Ceiling((low / step) - 1e-9), last = Math.Floor((high / step) + 1e-9);
        return new Scale(low, high, [.. Enumerable.Range(0, (int)(last - first) + 1).Select(i => TickAt((first + i) * step))]);
    }

    /// <summary>The smallest of 1, 2, 5, 10, 20 and so on that is at least this.</summary>
    public static double RoundStep(double least)
    {
        double decade = Math.Pow(10, Math.Floor(Math.Log10(least)));
        return decade * ((least / decade) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 });
    }

    /// <summary>0 at the minimum and 1 at the maximum.</summary>
    public double Share(double value) => (value - Min) / (Max - Min);

    private static Tick TickAt(double value) => new(value, value.ToString("G12", CultureInfo.InvariantCulture).Replace('-', '−'));
}
