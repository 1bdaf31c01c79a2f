using System.Globalization;
using Rtls.Reports.Drawings;
using Rtls.Rf;
using Rtls.Rf.Networks;
using Rtls.Rf.Radiation;

namespace Rtls.Reports.Pages;

/// <summary>The charts and numbers that several pages share.</summary>
internal static class Figures
{
    public const string HorizonCaption = "The board stands upright on its feed; 0° is straight out of the top copper, and 90° is +x.";

    private const double FloorDb = -40;

    /// <summary>With a true minus sign.</summary>
    public static string Number(double value, int decimals) =>
        value.ToString($"F{decimals}", CultureInfo.InvariantCulture).Replace('-', '−');

    public static Series Trace(string name, Network network, int to = 0) =>
        new(name, [.. network.FrequenciesHz.Zip(network.TraceDb(to, 0), (hz, db) => (hz / 1e9, db))]);

    /// <summary>Deep dips are cut off, so that they do not squeeze the part that matters.</summary>
    public static Chart Sweep(string quantity, params Series[] traces) => new(
        new Axis("Frequency", "GHz"),
        new Axis(quantity, "dB", traces.Any(trace => trace.Points.Any(point => point.Y < FloorDb)) ? FloorDb : null, 0),
        traces);

    public static Band Shade(FrequencyBand band) => new(band.ToString(), band.LowHz / 1e9, band.HighHz / 1e9);

    public static Series Cut(string name, Sphere sphere, CutPlane plane, Func<int, double> value) =>
        new(name, [.. sphere.Cut(plane).Select(point => (point.AngleDeg, value(point.Direction)))]);

    public static Markup AgainstAngle(Axis y, IEnumerable<Series> cuts) => new Chart(new Axis("Angle", "°", -180, 180), y, [.. cuts]).Draw();

    public static Markup Horizon(Axis y, IEnumerable<(string Name, ChannelResponse Response)> responses, Func<PulseResponse, double> value) =>
        AgainstAngle(y, responses.Select(r => Cut(r.Name, r.Response.Sphere, CutPlane.Horizon, d => value(r.Response.Towards(d)))));
}
