using Microsoft.AspNetCore.Builder;
using Rtls.Server.Http;
using Rtls.Sites;
using Rtls.Sites.Recordings;

namespace Rtls.Server.Live;

internal sealed record ServiceOptions
{
    public FeedOptions Feed { get; init; } = new();

    /// <summary>In place of the site's. Zero lets the system choose.</summary>
    public int? HttpPort { get; init; }

    /// <summary>A new file, or a folder for one. Null records nothing.</summary>
    public string? RecordTo { get; init; }

    public long? RecordLimitBytes { get; init; }

    public EngineObserver? Observer { get; init; }

    /// <summary>Adds endpoints or static files. They lie behind <see cref="HttpGuard"/>, like the others.</summary>
    public Action<WebApplication, Service>? Extend { get; init; }
}

/// <summary>All of <c>rtls serve</c>: a feed, an engine on its own thread, a recording, and positions on MQTT and HTTP.</summary>
internal sealed class Service : IAsyncDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private WebApplication? _http;

    private Service(Site site, RecordingSetup setup, Locator locator, SiteFeed feed)
    {
        (Site, Setup, Locator, Feed) = (site, setup, locator, feed);
        Outlets = new PositionOutlets(site, setup.Zone, feed.Broker);
        Counts = ServiceCounts.Of(this);
    }

    public Site Site { get; }

    public RecordingSetup Setup { get; }

    public SiteFeed Feed { get; }

    public Locator Locator { get; }

    public PositionOutlets Outlets { get; }

    public RecordingWriter? Recording { get; private set; }

    public IReadOnlyList<ServiceCount> Counts { get; }

    public string HttpUrl => _http!.Urls.Single();

    /// <summary>The engine's thread. It ends before the service is disposed only by failing.</summary>
    public Task Running { get; private set; } = Task.CompletedTask;

    /// <summary>What keeps it from doing all its work just now.</summary>
    public IReadOnlyList<string> Problems => [.. new[] { Feed.Broker.Problem, Recording?.Problem }.OfType<string>()];

    /// <summary>Checks files and credentials before anything listens, and starts a recording only once all else runs.</summary>
    public static async Task<Service> StartAsync(Site site, ServiceOptions options, CancellationToken cancellation)
    {
        var setup = RecordingSetup.Of(site, options.Feed.Zone);
        var locator = new Locator(setup);
        var (guard, certificate) = (new HttpGuard(site.Service), Listening.Certificate(site.Service));
        var service = new Service(site, setup, locator, await SiteFeed.OpenAsync(site, options.Feed, cancellation));
        try
        {
            service._http = await HttpHost.StartAsync(service, options, guard, certificate, cancellation);
            if (options.RecordTo is { } place)
            {
                service.Recording = RecordingWriter.Create(place, setup, options.RecordLimitBytes);
            }
        }
        catch
        {
            await service.DisposeAsync();
            throw;
        }

        var loop = new EngineLoop(service.Feed, locator, setup.LatencyS, service.Outlets, service.Recording, options.Observer);
        service.Running = Task.Factory.StartNew(
            () => loop.Run(service._stop.Token), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        return service;
    }

    /// <summary>Solves the waiting blinks, and closes the recording before anything that could keep it waiting.</summary>
    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await Running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Recording?.Dispose();
        await Outlets.DisposeAsync();
        if (_http is not null)
        {
            await _http.StopAsync();
            await _http.DisposeAsync();
        }

        await Feed.DisposeAsync();
        _stop.Dispose();
    }
}
