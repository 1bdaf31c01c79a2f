using System;
using System.Collections;
using Rtls.Firmware.Board;
using Rtls.Firmware.Settings;
using Rtls.Firmware.Wire;

namespace Rtls.Firmware.Uplink;

/// <summary>Takes commands on the MQTT client's thread, and carries them out on the supervisor's.</summary>
internal sealed class CommandDesk(IBoard board, Config config)
{
    private const int MostWaiting = 4;
    private const int IdentifyMs = 10_000;

    /// <summary>Time for the last reports and the answer to leave.</summary>
    private const int FarewellMs = 1000;

    private readonly ArrayList _waiting = new();
    private readonly IIndicator? _lamp = config.IndicatorPin == Config.NoPin ? null : board.OpenIndicator(config.IndicatorPin);
    private long _identifyUntilMs;
    private bool _lit;

    public string LatestId { get; private set; } = "";

    /// <summary>Empty if the latest command was carried out.</summary>
    public string LatestError { get; private set; } = "";

    /// <summary>The uptime at which a command wants the board rebooted.</summary>
    public long RebootMs { get; private set; } = long.MaxValue;

    public bool IsRebooting => RebootMs != long.MaxValue;

    public void Receive(byte[] payload, bool retained)
    {
        // A retained reboot would come again at every boot. An empty message is how a retained one is removed.
        lock (_waiting)
        {
            if (!retained && payload is { Length: > 0 } && _waiting.Count < MostWaiting)
            {
                _ = _waiting.Add(payload);
            }
        }
    }

    /// <returns>Whether there is a new answer.</returns>
    public bool Work(long nowMs)
    {
        if (_lit || nowMs < _identifyUntilMs)
        {
            _lit = !_lit;
            _lamp?.Show(_lit);
        }

        if (IsRebooting || Take() is not { } payload)
        {
            return false;
        }

        LatestId = LatestError = "";
        try
        {
            Obey(payload, nowMs);
        }
        catch (Exception error)
        {
            // The store throws whatever its file system throws.
            LatestError = error is SettingException ? error.Message : "The board failed: " + error.Message;
        }

        return true;
    }

    private byte[]? Take()
    {
        lock (_waiting)
        {
            if (_waiting.Count == 0)
            {
                return null;
            }

            var payload = (byte[]?)_waiting[0];
            _waiting.RemoveAt(0);
            return payload;
        }
    }

    private void Obey(byte[] payload, long nowMs)
    {
        if (payload.Length > Commands.MostBytes)
        {
            throw new SettingException("A command must not be longer than " + Commands.MostBytes + " bytes.");
        }

        string text = Ascii.Decode(payload);
        var fields = new Fields(text);
        LatestId = fields.Text("id");
        string[] names = new[] { Commands.IdentifyName, Commands.RebootName, Commands.ConfigureName };
        string name = names[fields.Choice("command", names)];
        if (fields.KeyOutside(Commands.Keys) is { } key)
        {
            throw new SettingException(key + " cannot be set by a command.");
        }

        if (name == Commands.IdentifyName)
        {
            Identify(nowMs);
            return;
        }

        if (name == Commands.ConfigureName)
        {
            // A key's last line counts, and the parser refuses the whole if any part is unfit.
            board.ConfigStore.Write(Config.Parse(config.ToText() + text).ToText());
        }

        RebootMs = nowMs + FarewellMs;
    }

    private void Identify(long nowMs)
    {
        board.Log("This is " + Topics.Id(config.Address) + ".");
        _identifyUntilMs = _lamp is not null ? nowMs + IdentifyMs : throw new SettingException("pin_led names no lamp.");
    }
}
