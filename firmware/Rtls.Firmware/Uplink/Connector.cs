using System;
using Rtls.Firmware.Board;
using Rtls.Firmware.Settings;
using Rtls.Firmware.Wire;

namespace Rtls.Firmware.Uplink;

/// <summary>Brings up Wi-Fi and the broker's connection, and brings them back, waiting longer after each try.</summary>
internal sealed class Connector(IBoard board, Config config, MessageReceiver onCommand, Random random)
{
    private const int ShortestWaitMs = 1000;
    private const int LongestWaitMs = 30_000;

    /// <summary>A Wi-Fi stack can fail in ways that only a reboot mends.</summary>
    private const int LongestWithoutNetworkMs = 15 * 60_000;

    private long _retryMs;
    private long _connectedMs;
    private long _networkSeenMs = board.Clock.UptimeMs;
    private int _waitMs = ShortestWaitMs;
    private bool _networkReady;
    private bool _subscribed;

    public uint Connections { get; private set; }

    /// <summary>Gives up a connection that claims to be alive.</summary>
    public void Abandon() => _subscribed = false;

    /// <returns>Whether the broker is connected now.</returns>
    public bool Maintain()
    {
        long nowMs = board.Clock.UptimeMs;
        bool hasNetwork = board.Network.IsUp;
        _networkSeenMs = hasNetwork ? nowMs : _networkSeenMs;
        if (_subscribed && hasNetwork && board.Mqtt.IsConnected)
        {
            // Only a connection that lasts resets the wait: two boards with one address throw each other out.
            _waitMs = nowMs - _connectedMs >= LongestWaitMs ? ShortestWaitMs : _waitMs;
            return true;
        }

        _subscribed = false;
        if (nowMs - _networkSeenMs >= LongestWithoutNetworkMs)
        {
            board.Log("Rebooting: no network for 15 minutes.");
            board.Reboot();
        }
        else if (nowMs >= _retryMs)
        {
            TryConnect();

            // The jitter keeps a site's boards from all knocking at once.
            _connectedMs = board.Clock.UptimeMs;
            _retryMs = _connectedMs + (_waitMs / 2) + random.Next(_waitMs / 2);
            _waitMs = 2 * _waitMs < LongestWaitMs ? 2 * _waitMs : LongestWaitMs;
        }

        return _subscribed;
    }

    private void TryConnect()
    {
        try
        {
            board.Mqtt.Close();

            // At first even a network that is up is asked, since it may not have the date yet.
            _networkReady = (_networkReady && board.Network.IsUp) || board.Network.TryConnect(config.Tls);
            if (!_networkReady)
            {
                board.Log(config.Tls ? "No Wi-Fi, or no date from the network." : "No Wi-Fi.");
                return;
            }

            string id = Topics.Id(config.Address);
            board.Mqtt.Connect(Login(id));
            board.Mqtt.Subscribe(Topics.Command(config.Site, id), onCommand);
            _subscribed = true;
            Connections++;
            board.Log("Connected to " + config.BrokerHost + ".");
        }
        catch (Exception error)
        {
            // Name lookup, sockets, TLS and MQTT each throw their own kind.
            board.Log("No connection to " + config.BrokerHost + ": " + error.Message);
        }
    }

    private MqttLogin Login(string id) => new()
    {
        Host = config.BrokerHost,
        Port = config.BrokerPort,
        Tls = config.Tls,
        ClientId = id,
        User = config.User.Length > 0 ? config.User : null,
        Password = config.Password.Length > 0 ? config.Password : null,
        WillTopic = Topics.Status(config.Site, id),
        WillMessage = Status.Offline,
    };
}
