using System.Buffers;
using System.Net;
using MQTTnet;
using MQTTnet.Exceptions;
using MQTTnet.Formatter;
using MQTTnet.Protocol;
using Rtls.Firmware.Board;

namespace Rtls.Tests.Server;

/// <summary>A virtual board's real connection to a broker on loopback. Each call waits, so that virtual time waits too.</summary>
internal sealed class TcpMqtt(Func<IPEndPoint> broker) : IMqttConnection, IDisposable
{
    private IMqttClient _client;
    private int _commands;

    public bool IsConnected => _client?.IsConnected == true;

    /// <summary>The network takes messages and loses them, as it does before a keep-alive has run out.</summary>
    public bool Swallows { get; set; }

    /// <summary>Reports that the broker has taken.</summary>
    public int Reports { get; private set; }

    public int Commands => Volatile.Read(ref _commands);

    public void Connect(MqttLogin login)
    {
        _client = new MqttClientFactory().CreateMqttClient();
        var options = new MqttClientOptionsBuilder()
            .WithEndPoint(broker() ?? throw new IOException("connection refused"))
            .WithProtocolVersion(MqttProtocolVersion.V311).WithClientId(login.ClientId)
            .WithWillTopic(login.WillTopic).WithWillPayload(login.WillMessage).WithWillRetain();
        _client.ConnectAsync(options.Build()).GetAwaiter().GetResult();
    }

    public void Subscribe(string topic, MessageReceiver receiver)
    {
        _client.ApplicationMessageReceivedAsync += received =>
        {
            receiver(received.ApplicationMessage.Payload.ToArray(), received.ApplicationMessage.Retain);
            Interlocked.Increment(ref _commands);
            return Task.CompletedTask;
        };
        _client.SubscribeAsync(topic).GetAwaiter().GetResult();
    }

    public bool TryPublish(string topic, byte[] payload, int length, bool retain)
    {
        if (!IsConnected || Swallows)
        {
            return IsConnected;
        }

        try
        {
            // The acknowledgement only keeps the test in step with the broker.
            _client.PublishBinaryAsync(topic, payload[..length], MqttQualityOfServiceLevel.AtLeastOnce, retain)
                .GetAwaiter().GetResult();
            Reports += retain ? 0 : 1;
            return true;
        }
        catch (MqttCommunicationException)
        {
            return false;
        }
    }

    /// <summary>Drops the socket without a goodbye, so the broker publishes the will.</summary>
    public void Close()
    {
        _client?.Dispose();
        _client = null;
    }

    public void Dispose() => Close();
}
