using Rtls.Firmware.Board;
using Rtls.Firmware.Wire;

namespace Rtls.Firmware.Uplink;

/// <summary>Renews the retained status on each new connection, on news, and every period.</summary>
internal sealed class StatusPublisher(string topic, IMqttConnection mqtt, Connector connector)
{
    /// <summary>A minute of the supervisor's calls.</summary>
    private const int MostRefusals = 60_000 / Node.SupervisePeriodMs;

    private Status _published = new();
    private long _dueMs;
    private int _refusals;

    /// <summary>Makes the next offer go out, even if it says nothing new.</summary>
    public void Hasten() => _dueMs = 0;

    public void Offer(Status status, long nowMs)
    {
        if (nowMs < _dueMs && status.Connections == _published.Connections
            && status.RadioFault == _published.RadioFault && status.SendingSyncs == _published.SendingSyncs)
        {
            return;
        }

        byte[] payload = status.ToPayload();
        if (mqtt.TryPublish(topic, payload, payload.Length, true))
        {
            _published = status;
            _dueMs = nowMs + Status.PeriodMs;
            _refusals = 0;
        }
        else if (++_refusals == MostRefusals)
        {
            _refusals = 0;
            connector.Abandon();
        }
    }
}
