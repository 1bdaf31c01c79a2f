using Rtls.Sites;

namespace Rtls.Server.Mqtt;

/// <summary>A broker in another process. The first connection must succeed; a lost one is sought again for ever.</summary>
internal sealed class JoinedBroker : IBroker
{
    private static readonly TimeSpan ShortestWait = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(4);

    private readonly CancellationTokenSource _stop = new();
    private readonly Task _keeping;
    private volatile BrokerClient _client;
    private volatile string? _problem;

    private JoinedBroker(
        string url, BrokerClient client, Func<CancellationToken, Task<BrokerClient>> connect, Tally reconnections)
    {
        (Url, _client) = (url, client);
        _keeping = KeepAsync(connect, reconnections, _stop.Token);
    }

    public string Url { get; }

    public string? Problem => _problem;

    public static async Task<JoinedBroker> OpenAsync(
        SiteBroker broker, IReadOnlyList<string> topicFilters, Action<BrokerMessage> onMessage, BrokerCounts counts,
        CancellationToken cancellation)
    {
        string url = $"{(broker.CaFile is null ? "mqtt" : "mqtts")}://{broker.Host}:{broker.Port}";
        return new JoinedBroker(url, await ConnectAsync(cancellation), ConnectAsync, counts.Reconnections);

        async Task<BrokerClient> ConnectAsync(CancellationToken token)
        {
            var client = new BrokerClient(broker, onMessage, counts.Oversized);
            try
            {
                await client.OpenAsync(topicFilters, token);
                return client;
            }
            catch
            {
                client.Dispose();
                throw;
            }
        }
    }

    public Task<bool> TryPublishAsync(string topic, byte[] payload, CancellationToken cancellation) =>
        _problem is null ? _client.TryPublishAsync(topic, payload, cancellation) : Task.FromResult(false);

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _keeping.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (_problem is null)
        {
            await _client.CloseAsync();
        }

        _client.Dispose();
        _stop.Dispose();
    }

    private async Task KeepAsync(Func<CancellationToken, Task<BrokerClient>> connect, Tally reconnections, CancellationToken stop)
    {
        while (true)
        {
            await _client.Ended.WaitAsync(stop);
            _problem = _client.Lost().Message;
            _client.Dispose();
            for (var wait = ShortestWait; _problem is not null; wait = wait < LongestWait ? 2 * wait : wait)
            {
                await Task.Delay(wait, stop);
                try
                {
                    _client = await connect(stop);
                    reconnections.Add();
                    _problem = null;
                }
                catch (Exception e) when (!stop.IsCancellationRequested)
                {
                    // Whatever it is may pass: even a password's file, which is read anew, may be in the middle of a change.
                    _problem = e.Message;
                }
            }
        }
    }
}
