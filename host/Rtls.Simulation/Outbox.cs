using Rtls.Firmware.Board;

namespace Rtls.Simulation;

/// <summary>A message that a board's firmware has handed to its MQTT client.</summary>
internal sealed record Publication(double TimeS, ulong Address, string Topic, byte[] Payload, bool Retain);

/// <summary>A connection that never fails and brings no commands. It hands on what is published, with the site's time.</summary>
internal sealed class Outbox(VirtualTime time, ulong address, Action<Publication> publish) : IMqttConnection
{
    public bool IsConnected { get; private set; }

    public void Connect(MqttLogin login) => IsConnected = true;

    public void Subscribe(string topic, MessageReceiver receiver)
    {
    }

    public bool TryPublish(string topic, byte[] payload, int length, bool retain)
    {
        if (IsConnected)
        {
            publish(new Publication(time.NowS, address, topic, payload[..length], retain));
        }

        return IsConnected;
    }

    public void Close() => IsConnected = false;
}
