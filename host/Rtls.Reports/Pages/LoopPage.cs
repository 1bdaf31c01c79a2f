using Rtls.Antennas.Tuning;
using Rtls.Campaigns;
using Rtls.Reports.Drawings;
using Rtls.Rf.Radiation;
using Rtls.Simulation;
using Rtls.Sites;
using static Rtls.Reports.Pages.Figures;

namespace Rtls.Reports.Pages;

/// <summary>An antenna, and the campaign that was simulated with it on the anchors.</summary>
internal sealed record Contender(Assessment Antenna, ChannelResponse Pulse, SimulatedCampaign Run);

/// <summary>The whole loop on one page: an optimization, then its result against a stock antenna in a virtual site.</summary>
internal static class LoopPage
{
    public const string MissedLimits =
        "The prototype does not meet all its limits, so it is unfit to build whatever the verdict, which judges accuracy alone.";

    public static Report Of(TuningResult tuning, Site site, Contender stock, Contender prototype, Comparison comparison) => new(
        "From antenna design to field verdict",
        $"{tuning.After.Design.Name} against {stock.Antenna.Design.Name.ToLowerInvariant()}",
        "The campaign is simulated, and so are both antennas. Nothing was built, and no radio was used."
            + (tuning.After.MeetsLimits ? "" : $" {MissedLimits}"),
        [
            .. TuningPage.Headlines(tuning),
            new("Simulated accuracy", $"{Cm(comparison.B.AccuracyM)} cm", $"stock: {Cm(comparison.A.AccuracyM)} cm"),
            new("Simulated verdict", comparison.VerdictName,
                $"margin {Number(100 * comparison.MarginM, 0)} cm"),
        ],
        [
            TuningPage.Outcome(tuning), TuningPage.Convergence(tuning),
            Antennas(stock, prototype), Fixes(site, stock, prototype),
            ComparisonPage.Verdict("Stock against prototype: the verdict", comparison, "Stock", "Prototype"),
        ]);

    private static Section Antennas(Contender stock, Contender prototype)
    {
        (string, ChannelResponse)[] pulses = [("Stock", stock.Pulse), ("Prototype", prototype.Pulse)];
        var channel = stock.Pulse.Channel;
        static Series Reflection(string name, Contender contender) => Decibels(name, contender.Antenna.Solution.Network);
        var reflection = Sweep("|S11|", Reflection("Stock", stock), Reflection("Prototype", prototype)) with
        {
            Bands = [Shade(channel.Band) with { Name = $"Channel {channel.Number}" }],
        };
        return new Section(
            "Stock against prototype: the antennas",
            Block.Paragraph("An antenna delays a pulse by a different time in each direction, and every 100 ps is 3 cm "
                + $"of range. These delays and gains come from each antenna's solved far field on channel {channel.Number}."),
            Block.SideBySide(
                Block.Figure(BoardDrawing.Draw(("Stock", stock.Antenna.Board), ("Prototype", prototype.Antenna.Board)),
                    "Layouts to one scale."),
                Block.Figure(reflection.Draw(), "Simulated reflection.")),
            Block.SideBySide(
                Block.Figure(Horizon(new Axis("Delay", "ps"), pulses, r => r.DelayPs),
                    $"Simulated delay of the leading edge. {HorizonCaption}"),
                Block.Figure(Horizon(new Axis("Realized gain", "dBi"), pulses, r => r.GainDbi),
                    "Simulated gain round the same horizon.")));
    }

    private static Section Fixes(Site site, Contender stock, Contender prototype)
    {
        static Cloud Cloud(string name, Contender contender) =>
            new(name, [.. contender.Run.Fixes.Select(labelled => (labelled.Fix.Position.X, labelled.Fix.Position.Y))]);

        var plan = new FloorPlan(
            FloorPlan.Walls(site.RoomM.X, site.RoomM.Y),
            [.. site.Anchors.Select(anchor => new Place(anchor.Name, anchor.Position))],
            [.. site.Points.Select(point => new Place(point.Name, point.Position))],
            [Cloud("Stock", stock), Cloud("Prototype", prototype)]);
        return new Section(
            "The simulated campaign",
            Block.Paragraph($"{site.Anchors.Count} virtual anchors ran the firmware with drifting clocks, and sent "
                + $"{prototype.Run.Ingest.Reports:N0} reports over MQTT in each campaign. "
                + $"{site.Tags.Count} tags with stock antennas visited {site.Points.Count} points. "
                + "The virtual room has no echoes, so the errors are smaller than a real room's."),
            Block.Figure(plan.Draw(), $"Simulated single fixes: {stock.Run.Fixes.Count:N0} with stock antennas on the anchors, "
                + $"and {prototype.Run.Fixes.Count:N0} with the prototype."));
    }
}
