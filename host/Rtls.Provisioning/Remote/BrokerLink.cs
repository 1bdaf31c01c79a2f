using System.Threading.Channels;
using Rtls.Server;
using Rtls.Server.Mqtt;
using Rtls.Sites;

namespace Rtls.Provisioning.Remote;

/// <summary>A short visit to a site's broker, whose messages are asked for one at a time.</summary>
internal sealed class BrokerLink : IDisposable
{
    private const int MostWaiting = 4096;

    private readonly BrokerClient _client;
    private readonly Channel<BrokerMessage> _messages = Channel.CreateBounded<BrokerMessage>(MostWaiting);

    public BrokerLink(SiteBroker broker)
    {
        _client = new BrokerClient(broker, message => _messages.Writer.TryWrite(message), new Tally());
        _ = _client.Ended.ContinueWith(_ => _messages.Writer.TryComplete(), TaskScheduler.Default);
    }

    /// <inheritdoc cref="BrokerClient.OpenAsync"/>
    public Task OpenAsync(string topicFilter, CancellationToken cancellation) => _client.OpenAsync([topicFilter], cancellation);

    /// <inheritdoc cref="BrokerClient.DeliverAsync"/>
    public Task PublishAsync(string topic, byte[] payload, CancellationToken cancellation) =>
        _client.DeliverAsync(topic, payload, cancellation);

    /// <returns>Null if nothing is waiting, and nothing comes in this time.</returns>
    public async Task<BrokerMessage?> ReceiveAsync(TimeSpan wait, CancellationToken cancellation)
    {
        if (_messages.Reader.TryRead(out var waiting))
        {
            return waiting;
        }

        using var timer = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        timer.CancelAfter(wait);
        try
        {
            return await _messages.Reader.ReadAsync(timer.Token);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            return null;
        }
        catch (ChannelClosedException)
        {
            throw _client.Lost();
        }
    }

    public void Dispose() => _client.Dispose();
}
