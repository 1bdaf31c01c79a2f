using System.Text;
using Rtls.Files;
using Rtls.Files.Toml;

namespace Rtls.Campaigns.Sites;

/// <summary>The network that the boards join.</summary>
/// <param name="Password">Null for an open network.</param>
internal sealed record SiteWifi(string Ssid, Secret? Password)
{
    // The standard allows 32, but the runtime keeps the name and its terminator in 32 bytes.
    private const int LongestSsidBytes = 31;

    public static SiteWifi Read(TomlTable table, string folder)
    {
        Secret.RefuseInline(table);
        var value = table.AllowOnly(["ssid", .. Secret.Keys])["ssid"];
        string ssid = value.AsString();
        return Encoding.UTF8.GetByteCount(ssid) is > 0 and <= LongestSsidBytes && !ssid.Any(char.IsControl)
            ? new SiteWifi(ssid, Secret.Read(table, folder))
            : throw value.Error("A board cannot store this network's name.", $"Use 1 to {LongestSsidBytes} bytes, on one line.");
    }
}

/// <summary>The MQTT broker, as the boards reach it.</summary>
/// <param name="CaFile">The authority that signed the broker's certificate. With it, and only then, TLS is used.</param>
internal sealed record SiteBroker(string Host, int Port, string? User, Secret? Password, string? CaFile)
{
    private const int PlainPort = 1883;
    private const int TlsPort = 8883;

    public static SiteBroker Read(TomlTable table, string folder)
    {
        Secret.RefuseInline(table);
        table.AllowOnly(["host", "port", "user", .. Secret.Keys, "ca_file"]);
        string? caFile = table.Find("ca_file") is { } ca ? Path.Combine(folder, ReadLine(ca)) : null;
        var broker = new SiteBroker(
            ReadHost(table["host"]), table.Find("port")?.AsInteger(1, ushort.MaxValue) ?? (caFile is null ? PlainPort : TlsPort),
            table.Find("user") is { } user ? ReadLine(user) : null, Secret.Read(table, folder), caFile);
        return broker is { User: null, Password: { } password }
            ? throw password.Error("MQTT takes a password only with a user's name.", "Add the key 'user'.")
            : broker;
    }

    // The error does not quote the value: a URL may hold a password. The boards' MQTT client has no IPv6.
    private static string ReadHost(TomlValue value) =>
        value.AsString().Trim() is var host && Uri.CheckHostName(host) is UriHostNameType.Dns or UriHostNameType.IPv4
            ? host
            : throw value.Error("This is not a host's name or an IPv4 address.", "Leave out mqtt://, and give 'port' apart.");

    private static string ReadLine(TomlValue value) => value.AsString() is { Length: > 0 } text && !text.Any(char.IsControl)
        ? text
        : throw value.Error(
            $"'{Spelling.Excerpt(value.Key)}' must be one line of text.", "Put it in single quotes if it has backslashes.");
}
