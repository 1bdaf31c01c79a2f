using System.Buffers;
using System.Net;
using System.Threading.Channels;
using MQTTnet;
using Rtls.Firmware.Wire;

namespace Rtls.Server;

internal readonly record struct BrokerMessage(string Topic, byte[] Payload);

/// <summary>A site's reports as they come from a broker. The reader pulls them, so the engine stays on one thread.</summary>
internal sealed class ReportSubscription : IDisposable
{
    private const int MostWaiting = 4096;

    private readonly IMqttClient _client = new MqttClientFactory().CreateMqttClient();

    // A reader that falls behind loses the oldest, which then show as gaps in the reports' numbers.
    private readonly Channel<BrokerMessage> _messages = Channel.CreateBounded<BrokerMessage>(
        new BoundedChannelOptions(MostWaiting) { FullMode = BoundedChannelFullMode.DropOldest });

    private ReportSubscription()
    {
        _client.ApplicationMessageReceivedAsync += received =>
        {
            var message = received.ApplicationMessage;
            _messages.Writer.TryWrite(new BrokerMessage(message.Topic, message.Payload.ToArray()));
            return Task.CompletedTask;
        };
        _client.DisconnectedAsync += ended =>
        {
            _messages.Writer.TryComplete(new IOException("The connection to the MQTT broker has ended.", ended.Exception));
            return Task.CompletedTask;
        };
    }

    /// <summary>Fails, once it is empty, if the connection has ended.</summary>
    public ChannelReader<BrokerMessage> Messages => _messages.Reader;

    /// <summary>Returns when the broker has confirmed the subscription.</summary>
    public static async Task<ReportSubscription> OpenAsync(IPEndPoint broker, string siteId, CancellationToken cancellation)
    {
        var subscription = new ReportSubscription();
        try
        {
            await subscription._client.OpenAsync(broker, $"rtls-{Guid.NewGuid():N}"[..23], cancellation);
            await subscription._client.SubscribeAsync(Topics.Reports(siteId, "+"), cancellationToken: cancellation);
            return subscription;
        }
        catch
        {
            subscription.Dispose();

            // MQTTnet calls a cancelled subscription a timeout.
            cancellation.ThrowIfCancellationRequested();
            throw;
        }
    }

    public void Dispose() => _client.Dispose();
}
