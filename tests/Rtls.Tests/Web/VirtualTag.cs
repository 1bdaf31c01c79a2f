using System.Diagnostics;
using Rtls.Rf.Radiation;
using Rtls.Simulation;
using Rtls.Simulation.Live;
using Rtls.Sites;

namespace Rtls.Tests.Web;

/// <summary>A virtual site that reports to the site's broker in real time, and whose tag a test carries about.</summary>
internal sealed class VirtualTag : IAsyncDisposable
{
    private const double StepS = 0.05;

    private readonly CancellationTokenSource _stop = new();
    private readonly Site _site;
    private readonly Task _running;
    private volatile SitePoint _at;

    public VirtualTag(Site site)
    {
        (_site, _at) = (site, site.Points[0]);
        _running = Task.Run(RunAsync);
    }

    /// <param name="point">Null takes it out of the room.</param>
    public void CarryTo(string point) => _at = _site.Points.FirstOrDefault(surveyed => surveyed.Name == point);

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _running;
        _stop.Dispose();
    }

    private async Task RunAsync()
    {
        var isotropic = new DirectionTable(2, (_, _) => new PulseResponse(0, 0, 1));
        var world = new VirtualSite(_site, isotropic, isotropic, new Random(1));
        await using var uplinks = new AnchorUplinks(_site);
        await uplinks.OpenAsync(null, default);
        for (var clock = Stopwatch.StartNew(); !_stop.IsCancellationRequested;)
        {
            world.Remove(_site.Tags[0]);
            if (_at is { } point)
            {
                world.Place(_site.Tags[0], point, default);
            }

            foreach (var report in world.RunUntil(world.NowS + StepS).Where(publication => !publication.Retain))
            {
                await uplinks.TryReportAsync(report, default);
            }

            await Task.Delay(TimeSpan.FromSeconds(Math.Max(0, world.NowS - clock.Elapsed.TotalSeconds)));
        }
    }
}
