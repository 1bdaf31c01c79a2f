using Rtls.Files;
using Rtls.Positioning;
using Rtls.Rf.Radiation;
using Rtls.Server;
using Rtls.Sites;

namespace Rtls.Simulation;

/// <summary>Runs a whole campaign at a virtual site, through firmware, TCP, broker, ingest and engine.</summary>
internal static class CampaignSimulator
{
    /// <param name="seed">Sets clocks, noise and the tags' headings. Give two antennas the same one to compare them.</param>
    /// <param name="progress">Gets the share done, up to 1.</param>
    public static async Task<SimulatedCampaign> RunAsync(
        Site site, DirectionTable anchorAntenna, DirectionTable tagAntenna, int seed,
        Action<double>? progress = null, CancellationToken cancellation = default)
    {
        if (site.Tags.Count == 0 || site.Points.Count == 0)
        {
            throw new InputException("A campaign needs a tag and a point.", "Add [[tag]] and [[point]] tables to the site file.");
        }

        var (random, timetable, fixes) = (new Random(seed), new Timetable(site), new List<Fix>());
        var world = new VirtualSite(site, anchorAntenna, tagAntenna, random.Fork());
        var options = new EngineOptions { HeightM = site.TagHeightM, Tracking = false };
        var engine = new PositioningEngine(site.SurveyedAnchors(), options, fixes.Add);
        var ingest = new Ingest(site, reception => engine.Push(reception));

        await using var relay = await LoopbackRelay.OpenAsync(site, cancellation);
        for (int step = 0; step < timetable.Steps; step++)
        {
            foreach (var report in Perform(site, world, timetable, step, random))
            {
                ingest.Accept(await relay.CarryAsync(report, cancellation), report.TimeS);
            }

            progress?.Invoke((step + 1.0) / timetable.Steps);
        }

        engine.Flush();
        if (fixes.Count == 0)
        {
            throw new InputException(
                $"The simulated campaign gave no fix: {world.Counts.Lost} frames were lost and {world.Counts.Received} heard.",
                "Use antennas with more gain on the site's channel, or move the anchors closer together.");
        }

        return new SimulatedCampaign(
            Label(site, timetable, fixes), Timetable.StartS(timetable.Steps), world.Counts, ingest.Counts, engine.Counts);
    }

    private static List<Publication> Perform(Site site, VirtualSite world, Timetable timetable, int step, Random random)
    {
        List<Publication> reports = [.. world.ReportsUntil(Timetable.StartS(step))];
        foreach (var (index, tag) in site.Tags.Index())
        {
            world.Place(tag, site.Points[timetable.PointIndex(step, index)], new Orientation(random.Between(0, 360)));
        }

        reports.AddRange(world.ReportsUntil(Timetable.EndS(step)));
        foreach (var tag in site.Tags)
        {
            world.Remove(tag);
        }

        reports.AddRange(world.ReportsUntil(Timetable.StartS(step + 1)));
        return reports;
    }

    private static List<LabelledFix> Label(Site site, Timetable timetable, List<Fix> fixes) =>
    [
        .. from tag in site.Tags.Index()
           join fix in fixes on tag.Item.Name equals fix.Tag
           let step = Timetable.StepAt(fix.TimeS)
           let pointIndex = timetable.PointIndex(step, tag.Index)
           orderby pointIndex
           let point = site.Points[pointIndex]
           select new LabelledFix(point.Name, fix.Tag, timetable.Repeat(step), point.Position, fix),
    ];
}
