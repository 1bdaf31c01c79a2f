using System.Text;
using Rtls.Files;
using Rtls.Files.Toml;

namespace Rtls.Sites;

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
    public const int PlainPort = 1883;

    private const int TlsPort = 8883;

    /// <summary>Another program is the broker, so <c>rtls serve</c> starts none.</summary>
    public bool IsOutside { get; init; }

    /// <summary>Boards that name no password get one each, derived from <see cref="Password"/>.</summary>
    public bool DerivesPasswords { get; init; }

    /// <summary>The name in its certificate, where it is reached under another.</summary>
    public string? CertifiedHost { get; init; }

    public static SiteBroker Read(TomlTable table, string folder)
    {
        Secret.RefuseInline(table);
        table.AllowOnly(["host", "port", "user", .. Secret.Keys, "ca_file", "outside", "derive_passwords"]);
        string? caFile = table.Find("ca_file") is { } ca ? Path.Combine(folder, ca.AsLine()) : null;
        var broker = new SiteBroker(
            ReadHost(table["host"]), table.Find("port")?.AsInteger(1, ushort.MaxValue) ?? (caFile is null ? PlainPort : TlsPort),
            table.Find("user")?.AsLine(), Secret.Read(table, folder), caFile)
        {
            IsOutside = table.Find("outside")?.AsBoolean() ?? false,
            DerivesPasswords = table.Find("derive_passwords")?.AsBoolean() ?? false,
        };
        return broker switch
        {
            { User: null, Password: { } password } =>
                throw password.Error("MQTT takes a password only with a user's name.", "Add the key 'user'."),
            { DerivesPasswords: true, Password: null } => throw table["derive_passwords"].Error(
                "There is no password to derive the boards' from.", "Add 'user', and password_env or password_file."),
            _ => broker,
        };
    }

    // The error does not quote the value: a URL may hold a password. The boards' MQTT client has no IPv6.
    private static string ReadHost(TomlValue value) =>
        value.AsString().Trim() is var host && Uri.CheckHostName(host) is UriHostNameType.Dns or UriHostNameType.IPv4
            ? host
            : throw value.Error("This is not a host's name or an IPv4 address.", "Leave out mqtt://, and give 'port' apart.");
}

/// <summary>A user of a broker.</summary>
internal sealed record SiteLogin(string User, Secret Password)
{
    public static IReadOnlyList<string> Keys { get; } = ["user", .. Secret.Keys];

    /// <returns>Null if the table has none of the keys.</returns>
    public static SiteLogin? Read(TomlTable table, string folder) => (table.Find("user"), Secret.Read(table, folder)) switch
    {
        (null, null) => null,
        (_, { } password) => new SiteLogin(table["user"].AsLine(), password),
        var (user, _) => throw user.Error("This user has no password.", "Add password_env or password_file."),
    };
}

internal static class TomlLine
{
    public static string AsLine(this TomlValue value) => value.AsString() is { Length: > 0 } text && !text.Any(char.IsControl)
        ? text
        : throw value.Error(
            $"'{Spelling.Excerpt(value.Key)}' must be one line of text.", "Put it in single quotes if it has backslashes.");
}
