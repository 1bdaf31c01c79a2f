using Rtls.Firmware.Settings;

namespace Rtls.Firmware.Wire;

/// <summary>Payloads for a board's command topic. Never retain one. The id comes back in the board's status.</summary>
internal static class Commands
{
    public const string IdentifyName = "identify";
    public const string RebootName = "reboot";
    public const string ConfigureName = "configure";
    public const int MostBytes = 512;

    /// <summary>The keys that a command may hold. Those that could put a board out of reach are not among them.</summary>
    public static readonly string[] Keys = new[]
    {
        "format", "command", "id", "role", "channel", "antenna_delay_ticks", "blink_period_ms", "sync_period_ms",
    };

    public static byte[] Identify(string id) => Compose(IdentifyName, id, "");

    public static byte[] Reboot(string id) => Compose(RebootName, id, "");

    /// <param name="changes">Lines of the configuration file, from <see cref="Fields.Line(string, string)"/>.</param>
    public static byte[] Configure(string id, string changes) => Compose(ConfigureName, id, changes);

    private static byte[] Compose(string name, string id, string rest) =>
        Ascii.Encode(Fields.FormatLine + Fields.Line("command", name) + Fields.Line("id", id) + rest);
}
