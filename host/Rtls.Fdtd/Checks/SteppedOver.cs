using System.Numerics;
using Rtls.Fdtd.Analysis;
using Rtls.Rf;
using Rtls.Rf.Networks;
using static System.FormattableString;

namespace Rtls.Fdtd.Checks;

/// <summary>Finds sharp resonances that lie between a sweep's frequencies, where no plot would show them.</summary>
internal static class SteppedOver
{
    // A broader resonance is missed only by a sweep that plainly has too few points.
    private const double LeastQuality = 20;

    // In an S-parameter: a dip of 0.4 dB in a full reflection.
    private const double NotableChange = 0.05;

    public static string? Check(Recording[] recordings, Network network)
    {
        var hidden = (
            from run in recordings.Index()
            from mode in run.Item.Transform.Modes
            where mode.Quality >= LeastQuality
            let hz = mode.WavenumberPerMm / Physics.WavenumberPerMm(1)
            let above = network.FrequenciesHz.TakeWhile(sampleHz => sampleHz < hz).Count()
            where above > 0 && above < network.FrequenciesHz.Count
            where network.FrequenciesHz[above] - network.FrequenciesHz[above - 1] > hz / mode.Quality
            let change = Unshown(run.Item.Scattering(mode.WavenumberPerMm, run.Index), run.Index, network, above)
            where change > NotableChange
            orderby change descending
            select (Hz: hz, WidthHz: hz / mode.Quality)).ToList();
        return hidden is [var (strongestHz, widthHz), ..]
            ? $"The sweep steps over a resonance at {Frequency.Format(Math.Round(strongestHz / 1e6) * 1e6)}, which is "
                + Invariant($"only {widthHz / 1e6:0.0#} MHz wide. Give it more points, or sweep near that frequency.")
            : null;
    }

    // By magnitudes, since the phase also turns from sample to sample where nothing resonates.
    private static double Unshown(Complex[] column, int from, Network network, int above) => column.Select((value, to) =>
    {
        var (before, after) = (network.S[above - 1][to, from].Magnitude, network.S[above][to, from].Magnitude);
        return Math.Max(Math.Min(before, after) - value.Magnitude, value.Magnitude - Math.Max(before, after));
    }).Max();
}
