using System.Diagnostics;
using Rtls.Files;
using Rtls.Positioning;
using Rtls.Rf.Radiation;
using Rtls.Sites;

namespace Rtls.Simulation.Live;

/// <summary>The virtual site in step with this computer's clock, reporting to the site's broker.</summary>
internal sealed class LiveSimulation
{
    /// <summary>A walking tag moves in steps of this length.</summary>
    private const double StepS = 0.02;

    /// <summary>Time that a busy computer has lost beyond this is not made up in a rush.</summary>
    private const double LongestArrearsS = 0.1;

    private readonly VirtualSite _world;
    private readonly List<(SiteTag Tag, Func<double, Vec3> Path)> _tags = [];

    /// <param name="pointNames">The tags take these in turn, and stand there. With none, they walk.</param>
    public LiveSimulation(Site site, IReadOnlyList<string> pointNames, Random random)
    {
        if (site.Tags.Count == 0)
        {
            throw new InputException("The site has no tag to simulate.", "Add a [[tag]] table.");
        }

        _world = new VirtualSite(site, DirectionTable.Isotropic, DirectionTable.Isotropic, random.Fork());
        Vec3[] stands = [.. pointNames.Select(name => PointNamed(site, name).Position)];
        foreach (var (index, tag) in site.Tags.Index())
        {
            _tags.Add((tag, stands.Length == 0 ? new Stroll(site, random).At : _ => stands[index % stands.Length]));
        }
    }

    public double NowS => _world.NowS;

    public long Sent { get; private set; }

    /// <summary>Reports that found the broker out of reach.</summary>
    public long Unsent { get; private set; }

    /// <param name="speed">Simulated seconds to each real one, if the computer can keep up.</param>
    /// <param name="endS">In simulated time.</param>
    public async Task RunAsync(AnchorUplinks uplinks, double speed, double endS, Action onStep, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        for (double dueS = 0; NowS < endS;)
        {
            cancellation.ThrowIfCancellationRequested();
            await StepAsync(uplinks, Math.Min(endS, NowS + StepS), cancellation);
            onStep();
            dueS = Math.Max(dueS + StepS / speed, clock.Elapsed.TotalSeconds - LongestArrearsS);
            if (dueS - clock.Elapsed.TotalSeconds is > 0.002 and var earlyS)
            {
                await Task.Delay(TimeSpan.FromSeconds(earlyS), cancellation);
            }
        }
    }

    private static SitePoint PointNamed(Site site, string name) =>
        site.Points.FirstOrDefault(point => point.Name == name) ?? throw new InputException(
            $"The site has no point '{Spelling.Excerpt(name)}'.",
            site.Points.Count == 0 ? "Add [[point]] tables." : Spelling.Suggest(name, site.Points.Select(point => point.Name)));

    private async Task StepAsync(AnchorUplinks uplinks, double untilS, CancellationToken cancellation)
    {
        foreach (var (tag, path) in _tags)
        {
            _world.Place(tag, new SitePoint("", path(untilS)), default);
        }

        foreach (var report in _world.ReportsUntil(untilS))
        {
            bool sent = await uplinks.TryReportAsync(report, cancellation);
            (Sent, Unsent) = sent ? (Sent + 1, Unsent) : (Sent, Unsent + 1);
        }
    }
}
