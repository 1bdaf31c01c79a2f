using Rtls.Campaigns;
using Rtls.Reports;
using Rtls.Reports.Drawings;
using Rtls.Reports.Pages;
using Rtls.Rf.Radiation;
using static Rtls.Reports.Pages.Figures;

namespace Rtls.Workflows.Demo;

/// <summary>The whole loop on one page: an optimization, then its result against a stock antenna in a virtual site.</summary>
internal static class LoopPage
{
    public const string MissedLimits =
        "The prototype does not meet all its limits, so it is unfit to build whatever the verdict, which judges accuracy alone.";

    public static Report Of(DemoResult result)
    {
        var (tuning, stock, prototype, comparison) = result;
        return new Report(
            "From antenna design to field verdict",
            $"{tuning.After.Design.Name} against {stock.Antenna.File.Name.ToLowerInvariant()}",
            "The campaign is simulated, and so are both antennas. Nothing was built, and no radio was used."
                + (tuning.Check.MeetsLimits ? "" : $" {MissedLimits}"),
            [
                // A row holds five, and the count of simulations is the least of them.
                .. TuningPage.Headlines(tuning).SkipLast(1),
                new("Simulated accuracy", $"{Cm(comparison.B.AccuracyM)} cm", $"stock: {Cm(comparison.A.AccuracyM)} cm"),
                new("Simulated verdict", comparison.VerdictName, $"margin {Number(100 * comparison.MarginM, 0)} cm"),
            ],
            [
                TuningPage.Outcome(tuning), TuningPage.Convergence(tuning),
                Antennas(stock.Antenna, prototype.Antenna), Fixes(stock, prototype),
                ComparisonPage.Verdict("Stock against prototype: the verdict", comparison, "Stock", "Prototype"),
            ]);
    }

    private static Section Antennas(SolvedAntenna stock, SolvedAntenna prototype)
    {
        (string, ChannelResponse)[] pulses = [("Stock", stock.Pulse), ("Prototype", prototype.Pulse)];
        var channel = stock.Pulse.Channel;
        var reflection = Sweep("|S11|", Decibels("Stock", stock.Network), Decibels("Prototype", prototype.Network)) with
        {
            Bands = [Shade(channel.Band) with { Name = $"Channel {channel.Number}" }],
        };
        return new Section(
            "Stock against prototype: the antennas",
            Block.Paragraph("An antenna delays a pulse by a different time in each direction, and every 100 ps is 3 cm "
                + $"of range. Both antennas were solved on the fine mesh, for channel {channel.Number}."),
            Block.SideBySide(
                Block.Figure(BoardDrawing.Draw(("Stock", stock.File.Board), ("Prototype", prototype.File.Board)),
                    "Layouts to one scale."),
                Block.Figure(reflection.Draw(), "Simulated reflection on the channel.")),
            Block.SideBySide(
                Block.Figure(Horizon(new Axis("Delay", "ps"), pulses, r => r.DelayPs),
                    $"Simulated delay of the leading edge. {HorizonCaption}"),
                Block.Figure(Horizon(new Axis("Realized gain", "dBi"), pulses, r => r.GainDbi),
                    "Simulated gain round the same horizon.")));
    }

    private static Section Fixes(Contender stock, Contender prototype)
    {
        static IReadOnlyList<CampaignSample> Samples(Contender contender) => contender.Run.Campaign.Samples;
        static Cloud Cloud(string name, Contender contender) =>
            new(name, [.. Samples(contender).Select(sample => sample.Measured!.Value).Select(fix => (fix.X, fix.Y))]);

        var setup = prototype.Plan.Setup;
        var floor = new FloorPlan(
            FloorPlan.Walls(setup.RoomM.X, setup.RoomM.Y),
            [.. setup.Anchors.Select(anchor => new Place(anchor.Name, anchor.Position))],
            [.. setup.Points.Select(point => new Place(point.Name, point.Position))],
            [Cloud("Stock", stock), Cloud("Prototype", prototype)]);
        return new Section(
            "The simulated campaigns",
            Block.Paragraph($"{setup.Anchors.Count} virtual anchors ran the firmware with drifting clocks, and sent "
                + $"{stock.Run.Ingest.Reports + prototype.Run.Ingest.Reports:N0} reports over MQTT. In each campaign, "
                + $"{setup.Tags.Count} tags with ideal antennas visited {setup.Points.Count} points. In place of echoes, each "
                + $"path has a random lasting error of {Cm(prototype.Plan.Simulation.LastingErrorM)} cm. "
                + "A real room's errors are larger."),
            Block.Paragraph($"The anchors' antennas alone are predicted to move a fix by {Cm(stock.Prediction.DirectionErrorM)} "
                + $"cm with the stock antenna, and by {Cm(prototype.Prediction.DirectionErrorM)} cm with the prototype. The "
                + "lasting errors hide that. Half of their variance is drawn anew for each campaign, as when anchors are put up "
                + "again, so chance moves each accuracy by about a centimetre."),
            Block.Figure(floor.Draw(), $"Simulated single fixes: {Samples(stock).Count:N0} with stock antennas on the anchors, "
                + $"and {Samples(prototype).Count:N0} with the prototype."));
    }
}
