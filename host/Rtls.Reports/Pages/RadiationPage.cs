using Rtls.Antennas.Designs;
using Rtls.Fdtd;
using Rtls.Reports.Drawings;
using Rtls.Rf;
using Rtls.Rf.Radiation;
using static Rtls.Reports.Pages.Figures;

namespace Rtls.Reports.Pages;

/// <summary>One board's S-parameters, patterns and pulse responses.</summary>
internal static class RadiationPage
{
    public static Report Of(AntennaFile antenna, string mesh, Solution solution, RadiationSummary radiation)
    {
        var network = solution.Network;
        var traces = Enumerable.Range(0, network.Ports).Select(to => Decibels($"S{to + 1}1", network, to));
        var board = new Section("Board", Block.SideBySide(
            Block.Figure(BoardDrawing.Draw((antenna.Name, antenna.Board)), "Seen from the top, with x to the right and y up."),
            Block.Figure(Sweep("Magnitude", [.. traces]).Draw(), "Simulated S-parameters, with port 1 driven.")));
        return new Report(
            antenna.Name, $"Far field of port 1, on the {mesh} mesh", SimulatedBanner(solution.Warnings), [],
            [board, .. Sections(radiation)]);
    }

    public static Section[] Sections(RadiationSummary radiation) => radiation.Channels.Count > 0
        ? [Patterns(radiation.Patterns), Pulses(radiation.Channels)]
        : [Patterns(radiation.Patterns)];

    private static Section Patterns(IReadOnlyList<Pattern> patterns)
    {
        double topDbi = 5 * Math.Ceiling(patterns.Max(pattern => pattern.PeakGainDbi) / 5);
        Markup Gain(CutPlane plane) => AgainstAngle(
            new Axis("Realized gain", "dBi", topDbi - 30, topDbi),
            patterns.Select(p => Cut(Frequency.Format(p.FrequencyHz), p.Sphere, plane, d => Physics.PowerDb(p.Field[d].Power))));
        return new Section(
            "Patterns",
            Block.SideBySide(
                Block.Figure(Gain(CutPlane.Horizon), $"Round the horizon. {HorizonCaption}"),
                Block.Figure(Gain(CutPlane.Upright), "Over the top: 0° is straight out of the top copper, 90° is +y.")),
            Block.Table(
                "Simulated gain and efficiency",
                ["Frequency", "Peak realized gain (dBi)", "Radiation efficiency (%)", "With mismatch (%)"],
                patterns.Select(p => new[]
                {
                    Frequency.Format(p.FrequencyHz), Number(p.PeakGainDbi, 1),
                    Number(100 * p.RadiationEfficiency, 0), Number(100 * p.TotalEfficiency, 0),
                })));
    }

    private static Section Pulses(IReadOnlyList<ChannelResponse> channels)
    {
        var named = channels.Select(response => ($"Channel {response.Channel.Number}", response)).ToArray();
        return new Section(
            "Pulses",
            Block.Paragraph("A delay that changes with direction becomes a range error: 3 cm for every 100 ps."),
            Block.SideBySide(
                Block.Figure(
                    Horizon(new Axis("Delay", "ps"), named, r => r.DelayPs), "Delay of the leading edge, round the horizon."),
                Block.Figure(
                    Horizon(new Axis("Fidelity", "", Max: 1), named, r => r.Fidelity), "Likeness to the undistorted pulse.")),
            Block.Table(
                "Simulated, round the horizon",
                ["Channel", "Delay span (ps)", "Gain span (dB)", "Least fidelity"],
                channels.Select(c => new[]
                {
                    Number(c.Channel.Number, 0), Number(c.HorizonDelaySpreadPs, 0),
                    Number(c.HorizonGainRippleDb, 1), Number(c.HorizonLeastFidelity, 4),
                })));
    }
}
