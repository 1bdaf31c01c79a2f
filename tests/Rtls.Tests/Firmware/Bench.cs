using Rtls.Firmware.Board;
using Rtls.Firmware.Radios;
using Rtls.Firmware.Roles;

namespace Rtls.Tests.Firmware;

/// <summary>A board whose radio, clock and network do what the test says.</summary>
internal sealed class Bench : IRadio, IClock, IMqttConnection
{
    public const uint BootId = 0xB007B007;

    private (byte[] Bytes, long Ticks, short Power, short FirstPath)? _waiting;

    public Bench() => Anchor = new Anchor(new Reporter("topic", BootId, this), this, this, syncPeriodMs: 200);

    public Anchor Anchor { get; }

    public long UptimeMs { get; set; }

    public long Ticks { get; set; }

    public uint ReceiveErrors { get; set; }

    public int TransmitDelayTicks => 16436;

    public bool Online { get; set; } = true;

    public List<byte[]> Reports { get; } = [];

    public List<(byte[] Frame, long At)> Sent { get; } = [];

    public static byte[] Blink(byte sequence) => [0xC5, sequence, 0x06, 0x05, 0x04, 0x03, 0x02, 0x01, 0xCA, 0xDE];

    public void Hear(byte[] frame, long ticks = 0, short power = -8000, short firstPath = -8000)
    {
        _waiting = (frame, ticks, power, firstPath);
        Anchor.Poll();
    }

    /// <summary>Lets time pass until the anchor has nothing left to publish.</summary>
    public void Drain()
    {
        for (long dueMs = Anchor.Poll(); dueMs != long.MaxValue; dueMs = Anchor.Poll())
        {
            UptimeMs = dueMs;
        }
    }

    public void Sleep(int milliseconds) => UptimeMs += milliseconds;

    public long ReadTicks() => Ticks;

    public bool TryReceive(ReceivedFrame frame)
    {
        if (_waiting is not { } waiting)
        {
            return false;
        }

        _waiting = null;
        waiting.Bytes.CopyTo(frame.Bytes, 0);
        (frame.Length, frame.Ticks) = (waiting.Bytes.Length, waiting.Ticks);
        (frame.PowerCentiDbm, frame.FirstPathCentiDbm) = (waiting.Power, waiting.FirstPath);
        return true;
    }

    public void Send(byte[] frame) => Sent.Add(([.. frame], UptimeMs));

    public bool TrySendAt(byte[] frame, long ticks)
    {
        Sent.Add(([.. frame], ticks));
        return true;
    }

    public bool IsConnected => Online;

    public void Connect(MqttLogin login) => Online = true;

    public void Subscribe(string topic, MessageReceiver receiver) => throw new NotSupportedException();

    public void Close() => Online = false;

    public bool TryPublish(string topic, byte[] payload, int length, bool retain)
    {
        if (Online)
        {
            Reports.Add(payload[..length]);
        }

        return Online;
    }
}
