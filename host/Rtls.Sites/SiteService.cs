using System.Net;
using System.Net.Sockets;
using Rtls.Files;
using Rtls.Files.Toml;
using Rtls.Positioning;

namespace Rtls.Sites;

/// <summary>How <c>rtls serve</c> listens and solves, as docs/service.md describes it.</summary>
internal sealed record SiteService
{
    private const string TokenName = "token";

    /// <summary>For HTTP and the embedded broker alike.</summary>
    public IPAddress Listen { get; init; } = IPAddress.Loopback;

    public int HttpPort { get; init; } = 8080;

    public Secret? Token { get; init; }

    /// <summary>Those who may read positions from the embedded broker.</summary>
    public IReadOnlyList<SiteLogin> Readers { get; init; } = [];

    /// <summary>The engine's own login at an outside broker.</summary>
    public SiteLogin? Login { get; init; }

    /// <summary>PEM files, which may be one and the same.</summary>
    public (string Certificate, string Key)? TlsFiles { get; init; }

    public int Dimensions { get; init; } = 2;

    public bool Tracking { get; init; } = true;

    public double LatencyS { get; init; } = EngineOptions.DefaultLatencyS;

    /// <summary>Of those that the site file does not list.</summary>
    public int MostTags { get; init; } = 10_000;

    public bool IsLoopback => IPAddress.IsLoopback(Listen);

    /// <summary>Credentials that the file gives for the service are never left unchecked, on loopback either.</summary>
    public bool AsksForLogins => !IsLoopback || Token is not null || Readers.Count > 0;

    /// <summary>The start of a sentence.</summary>
    public string WhyLogins => IsLoopback ? "[service] names credentials" : "The service is to listen beyond loopback";

    /// <summary>Where a program on this computer finds the service.</summary>
    public IPAddress LocalAddress => Listen.Equals(IPAddress.Any) ? IPAddress.Loopback : Listen;

    public static SiteService Read(TomlTable table, string folder)
    {
        Secret.RefuseInline(table);
        Secret.RefuseInline(table, TokenName);
        table.AllowOnly(
        [
            "listen", "http_port", .. Secret.KeysOf(TokenName), "reader", .. SiteLogin.Keys, "certificate_file", "key_file",
            "dimensions", "tracking", "latency_s", "max_tags",
        ]);
        var usual = new SiteService();
        return new SiteService
        {
            Listen = table.Find("listen") is { } listen ? ReadAddress(listen) : usual.Listen,
            HttpPort = table.Find("http_port")?.AsInteger(0, ushort.MaxValue) ?? usual.HttpPort,
            Token = Secret.Read(table, folder, TokenName),
            Readers = [.. table.Tables("reader").Select(reader => ReadReader(reader, folder))],
            Login = SiteLogin.Read(table, folder),
            TlsFiles = ReadTlsFiles(table, folder),
            Dimensions = table.Find("dimensions")?.AsInteger(2, 3) ?? usual.Dimensions,
            Tracking = table.Find("tracking")?.AsBoolean() ?? usual.Tracking,
            LatencyS = table.Find("latency_s")?.AsNumber(0.001, EngineOptions.MaxLatencyS) ?? usual.LatencyS,
            MostTags = table.Find("max_tags")?.AsInteger(0, 100_000) ?? usual.MostTags,
        };
    }

    // The parser also takes "0" for 0.0.0.0, and "010.0.0.1" for 8.0.0.1.
    private static IPAddress ReadAddress(TomlValue value) => value.AsString().Trim() switch
    {
        "localhost" => IPAddress.Loopback,
        var text when IPAddress.TryParse(text, out var address) && address.AddressFamily == AddressFamily.InterNetwork
            && address.ToString() == text => address,
        var text => throw value.Error(
            $"'{Spelling.Excerpt(text)}' is not an IPv4 address.", "Give one of this computer's, or \"0.0.0.0\" for all."),
    };

    private static SiteLogin ReadReader(TomlTable table, string folder)
    {
        Secret.RefuseInline(table);
        return SiteLogin.Read(table.AllowOnly([.. SiteLogin.Keys]), folder)
            ?? throw table.Error("This reader has no login.", "Add 'user', and password_env or password_file.");
    }

    private static (string, string)? ReadTlsFiles(TomlTable table, string folder)
    {
        if (table.Find("certificate_file") is null && table.Find("key_file") is null)
        {
            return null;
        }

        string certificate = table["certificate_file"].AsLine();
        return (Path.Combine(folder, certificate), Path.Combine(folder, table.Find("key_file")?.AsLine() ?? certificate));
    }
}
