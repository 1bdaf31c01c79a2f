using System.Threading.Channels;
using Rtls.Server;
using Rtls.Server.Mqtt;
using Rtls.Simulation.Live;
using Rtls.Sites;

namespace Rtls.Simulation;

/// <summary>
/// Takes reports over TCP through a broker of its own, as they reach the service. One is under way at a time, so threads and
/// sockets have no say in their order.
/// </summary>
internal sealed class LoopbackRelay : IAsyncDisposable
{
    /// <summary>Only turns a broken connection into an error instead of a hang.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    private readonly EmbeddedBroker _broker;
    private readonly AnchorUplinks _uplinks;
    private readonly ChannelReader<BrokerMessage> _arrived;

    private LoopbackRelay(EmbeddedBroker broker, AnchorUplinks uplinks, ChannelReader<BrokerMessage> arrived) =>
        (_broker, _uplinks, _arrived) = (broker, uplinks, arrived);

    public static async Task<LoopbackRelay> OpenAsync(Site site, CancellationToken cancellation)
    {
        // Whatever the site says of its network, this stays on loopback and needs no password.
        var local = site with { Broker = null, Service = new SiteService() };
        var arrived = Channel.CreateBounded<BrokerMessage>(1);
        var broker = await EmbeddedBroker.StartAsync(local, 0, message => arrived.Writer.TryWrite(message), new BrokerCounts());
        var relay = new LoopbackRelay(broker, new AnchorUplinks(local), arrived.Reader);
        try
        {
            await relay._uplinks.OpenAsync(broker.EndPoint.Port, cancellation);
            return relay;
        }
        catch
        {
            await relay.DisposeAsync();
            throw;
        }
    }

    public async Task<BrokerMessage> CarryAsync(Publication report, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        return await _uplinks.TryReportAsync(report, cancellation)
            ? await _arrived.ReadAsync(cancellation).AsTask().WaitAsync(Patience, cancellation)
            : throw new IOException("The connection to the MQTT broker has ended.");
    }

    public async ValueTask DisposeAsync()
    {
        await _uplinks.DisposeAsync();
        await _broker.DisposeAsync();
    }
}
