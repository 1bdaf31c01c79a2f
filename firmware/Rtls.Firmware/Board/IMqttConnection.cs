namespace Rtls.Firmware.Board;

/// <summary>Takes a message from the broker, on any thread.</summary>
/// <param name="retained">The message's retain flag: the broker had stored it before the subscription.</param>
public delegate void MessageReceiver(byte[] payload, bool retained);

/// <summary>An MQTT 3.1.1 client. Both threads publish; only the supervisor's thread calls the rest.</summary>
public interface IMqttConnection
{
    bool IsConnected { get; }

    /// <summary>Opens a new connection with a clean session, in a minute at most, or throws with the reason.</summary>
    void Connect(MqttLogin login);

    /// <summary>Subscribes until the connection ends. Called once after each <see cref="Connect"/>.</summary>
    void Subscribe(string topic, MessageReceiver receiver);

    /// <summary>Copies the first <paramref name="length"/> bytes for sending at QoS 0. Never blocks or throws.</summary>
    /// <returns>False if the connection is down or its queue is full, in which case nothing is sent.</returns>
    bool TryPublish(string topic, byte[] payload, int length, bool retain);

    /// <summary>Frees the connection, in whatever state it is. Called before each <see cref="Connect"/>. Never throws.</summary>
    void Close();
}
