using System;
using System.Security.Cryptography.X509Certificates;
using nanoFramework.M2Mqtt;
using nanoFramework.M2Mqtt.Messages;
using Rtls.Firmware.Board;

namespace Rtls.Firmware.Esp32;

internal sealed class M2MqttConnection : IMqttConnection
{
    /// <summary>Provisioning writes it. Without it, the runtime's own store of authorities is used.</summary>
    private const string AuthorityFileName = "rtls-ca.pem";

    // The library's queue is unbounded unless told otherwise, and would use up the heap behind a slow link.
    private const int MostQueued = 8;

    private MqttClient? _client;

    public bool IsConnected => _client is { IsConnected: true };

    /// <summary>A client looks the host up once, when it is made, so each connection gets a new one.</summary>
    public void Connect(MqttLogin login)
    {
        var authority = login.Tls && ConfigFile.ReadText(AuthorityFileName) is { } pem ? new X509Certificate(pem) : null;
        var client = new MqttClient(
            login.Host, login.Port, login.Tls, authority, null, login.Tls ? MqttSslProtocols.TLSv1_2 : MqttSslProtocols.None);
        client.Settings.InflightQueueSize = MostQueued;
        _client = client;
        var answer = client.Connect(
            login.ClientId, login.User, login.Password, willRetain: true, MqttQoSLevel.AtMostOnce, willFlag: true,
            login.WillTopic, login.WillMessage, cleanSession: true, MqttLogin.KeepAliveS);
        if (answer != MqttReasonCode.Success)
        {
            throw new InvalidOperationException("The broker refused the connection with code " + (int)answer + ".");
        }
    }

    public void Subscribe(string topic, MessageReceiver receiver)
    {
        // An empty message comes as null.
        _client!.MqttMsgPublishReceived += (_, received) => receiver(received.Message ?? new byte[0], received.Retain);
        _client.Subscribe(new[] { topic }, new[] { MqttQoSLevel.AtMostOnce });
    }

    public bool TryPublish(string topic, byte[] payload, int length, bool retain)
    {
        // The other thread may close the connection meanwhile.
        var client = _client;
        if (client is not { IsConnected: true })
        {
            return false;
        }

        try
        {
            // The library keeps the array until its own thread has sent it.
            var copy = new byte[length];
            Array.Copy(payload, copy, length);
            client.Publish(topic, copy, null, null, MqttQoSLevel.AtMostOnce, retain);
            return true;
        }
        catch (Exception)
        {
            // The queue or the heap is full. The caller keeps the message.
            return false;
        }
    }

    /// <summary>Sends no DISCONNECT, so the broker publishes the will. The library swallows its own errors here.</summary>
    public void Close()
    {
        var client = _client;
        _client = null;
        client?.Dispose();
    }
}
