using System.Diagnostics;
using Rtls.Firmware.Wire;
using Rtls.Server.Mqtt;
using Rtls.Sites;

namespace Rtls.Simulation.Live;

/// <summary>The simulated anchors' ways to the site's broker, each under the login that its real board has.</summary>
internal sealed class AnchorUplinks(Site site) : IAsyncDisposable
{
    /// <summary>The service may have been started at the same moment.</summary>
    private static readonly TimeSpan TimeToStart = TimeSpan.FromSeconds(10);

    private readonly Dictionary<ulong, (IBroker Broker, string Topic)> _byAnchor = [];
    private readonly Dictionary<string, IBroker> _byUser = [];

    public string Url => _byUser.Values.First().Url;

    public async Task OpenAsync(int? port, CancellationToken cancellation)
    {
        var usual = site.BrokerFromHere(port);
        foreach (var anchor in site.Anchors)
        {
            // Anchors with one login share one connection, which keeps their reports in order at any speed.
            string id = Topics.Id(anchor.Address);
            bool hasOwn = anchor.Password is not null && (usual.IsOutside || site.Service.AsksForLogins);
            var login = hasOwn ? usual with { User = id, Password = anchor.Password } : usual;
            if (!_byUser.TryGetValue(login.User ?? "", out var broker))
            {
                _byUser[login.User ?? ""] = broker = await JoinAsync(login, cancellation);
            }

            _byAnchor[anchor.Address] = (broker, SiteTopics.SimulatedReports(site.Id, id));
        }
    }

    /// <returns>False if the broker is out of reach.</returns>
    public Task<bool> TryReportAsync(Publication report, CancellationToken cancellation)
    {
        var (broker, topic) = _byAnchor[report.Address];
        return broker.TryPublishAsync(topic, report.Payload, cancellation);
    }

    public async ValueTask DisposeAsync() => await Task.WhenAll(_byUser.Values.Select(broker => broker.DisposeAsync().AsTask()));

    private static async Task<IBroker> JoinAsync(SiteBroker login, CancellationToken cancellation)
    {
        long started = Stopwatch.GetTimestamp();
        while (true)
        {
            try
            {
                return await JoinedBroker.OpenAsync(login, [], _ => { }, new BrokerCounts(), cancellation);
            }
            catch (BrokerException e) when (e.IsAbsent && Stopwatch.GetElapsedTime(started) < TimeToStart)
            {
                await Task.Delay(TimeSpan.FromMilliseconds(250), cancellation);
            }
        }
    }
}
