using Rtls.Firmware.Settings;

namespace Rtls.Firmware.Wire;

/// <summary>A board's retained status. Counters run from boot, and wrap at 32 bits.</summary>
internal sealed class Status
{
    /// <summary>A board that is online renews its status at least this often.</summary>
    public const int PeriodMs = 10_000;

    /// <summary>The last will.</summary>
    public const string Offline = Fields.FormatLine + "online=false\n";

    /// <summary>If false, the other fields say nothing.</summary>
    public bool Online;
    public Role Role;
    public Chip Chip = ChipTable.Default;
    public int Channel;
    public int AntennaDelayTicks;
    public uint BootId;
    public long UptimeS;

    /// <summary>Empty while the radio works.</summary>
    public string RadioFault = "";

    /// <summary>True on a master, and on a standby that has taken over.</summary>
    public bool SendingSyncs;

    /// <summary>Blinks and syncs read from the radio: the sum of the next three.</summary>
    public uint Heard;
    public uint Reported;
    public uint Queued;
    public uint Dropped;

    /// <summary>Good frames that were neither blink nor sync.</summary>
    public uint Foreign;
    public uint ReceiveErrors;

    /// <summary>Blinks or syncs begun, and those among them that never left the antenna.</summary>
    public uint Sent;
    public uint LateSends;
    public uint RadioRestarts;

    /// <summary>Connections to the broker, the first included.</summary>
    public uint Connections;

    /// <summary>The id of the latest command, and why it was refused. The error is empty if it was carried out.</summary>
    public string CommandId = "";
    public string CommandError = "";

    /// <exception cref="SettingException">The payload is no status of this format.</exception>
    public static Status Parse(byte[] payload)
    {
        var fields = new Fields(Ascii.Decode(payload));
        return fields.Choice("online", Names.Booleans) == 0 ? new Status() : new Status
        {
            Online = true,
            Role = (Role)fields.Choice("role", Names.Roles),
            Chip = ChipTable.Read(fields, "chip"),
            Channel = (int)Count(fields, "channel"),
            AntennaDelayTicks = (int)Count(fields, "antenna_delay_ticks"),
            BootId = Count(fields, "boot_id"),
            UptimeS = Count(fields, "uptime_s"),
            RadioFault = fields.Text("radio_fault"),
            SendingSyncs = fields.Choice("sending_syncs", Names.Booleans) == 1,
            Heard = Count(fields, "heard"),
            Reported = Count(fields, "reported"),
            Queued = Count(fields, "queued"),
            Dropped = Count(fields, "dropped"),
            Foreign = Count(fields, "foreign"),
            ReceiveErrors = Count(fields, "receive_errors"),
            Sent = Count(fields, "sent"),
            LateSends = Count(fields, "late_sends"),
            RadioRestarts = Count(fields, "radio_restarts"),
            Connections = Count(fields, "connections"),
            CommandId = fields.Text("command_id"),
            CommandError = fields.Text("command_error"),
        };
    }

    public byte[] ToPayload() => Ascii.Encode(!Online ? Offline : Fields.FormatLine
        + Fields.Line("online", Names.Of(true))
        + Fields.Line("role", Names.Of(Role))
        + Fields.Line("chip", Chip.Name)
        + Fields.Line("channel", Channel)
        + Fields.Line("antenna_delay_ticks", AntennaDelayTicks)
        + Fields.Line("boot_id", BootId)
        + Fields.Line("uptime_s", UptimeS)
        + Fields.Line("radio_fault", Ascii.OneLine(RadioFault))
        + Fields.Line("sending_syncs", Names.Of(SendingSyncs))
        + Fields.Line("heard", Heard)
        + Fields.Line("reported", Reported)
        + Fields.Line("queued", Queued)
        + Fields.Line("dropped", Dropped)
        + Fields.Line("foreign", Foreign)
        + Fields.Line("receive_errors", ReceiveErrors)
        + Fields.Line("sent", Sent)
        + Fields.Line("late_sends", LateSends)
        + Fields.Line("radio_restarts", RadioRestarts)
        + Fields.Line("connections", Connections)
        + Fields.Line("command_id", Ascii.OneLine(CommandId))
        + Fields.Line("command_error", Ascii.OneLine(CommandError)));

    private static uint Count(Fields fields, string key) => (uint)fields.Number(key, 0, uint.MaxValue);
}
