using Rtls.Campaigns.Sites;
using Rtls.Files;
using Rtls.Positioning;
using Rtls.Rf.Radiation;
using Rtls.Server;

namespace Rtls.Simulation;

/// <summary>Runs a whole campaign at a virtual site, through firmware, TCP, broker, ingest and engine.</summary>
internal static class CampaignSimulator
{
    /// <summary>Only turns a broken connection into an error instead of a hang.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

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

        await using var broker = await EmbeddedBroker.StartAsync();
        using var subscription = await ReportSubscription.OpenAsync(broker.EndPoint, site.Id, cancellation);
        using var clients = new AnchorClients(site.Anchors);
        await clients.ConnectAsync(broker.EndPoint, cancellation);
        for (int step = 0; step < timetable.Steps; step++)
        {
            foreach (var publication in Perform(site, world, timetable, step, random).Where(IsReport))
            {
                // One report is under way at a time, so threads and sockets have no say in the order.
                cancellation.ThrowIfCancellationRequested();
                await clients.PublishAsync(publication, CancellationToken.None);
                var message = await subscription.Messages.ReadAsync(cancellation).AsTask().WaitAsync(Patience, cancellation);
                ingest.Accept(message, publication.TimeS);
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

    private static bool IsReport(Publication publication) => !publication.Retain;

    private static List<Publication> Perform(Site site, VirtualSite world, Timetable timetable, int step, Random random)
    {
        List<Publication> published = [.. world.RunUntil(Timetable.StartS(step))];
        foreach (var (index, tag) in site.Tags.Index())
        {
            world.Place(tag, site.Points[timetable.PointIndex(step, index)], new Orientation(random.Between(0, 360)));
        }

        published.AddRange(world.RunUntil(Timetable.EndS(step)));
        foreach (var tag in site.Tags)
        {
            world.Remove(tag);
        }

        published.AddRange(world.RunUntil(Timetable.StartS(step + 1)));
        return published;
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
