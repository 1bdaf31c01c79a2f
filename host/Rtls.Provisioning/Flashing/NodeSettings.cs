using System.Net;
using System.Text;
using System.Text.Json;
using Rtls.Files;
using Rtls.Firmware.Settings;
using Rtls.Firmware.Wire;
using Rtls.Provisioning.Tools;
using Rtls.Server;
using Rtls.Server.Mqtt;
using Rtls.Sites;

namespace Rtls.Provisioning.Flashing;

/// <summary>All that one board must be told, passwords included. Making it checks all that can be checked beforehand.</summary>
internal sealed class NodeSettings
{
    public const string WifiJsonName = "wifi.json";
    public const string FilesJsonName = "files.json";

    private const string Drive = @"I:\";
    private const string AuthorityFileName = "rtls-ca.pem";

    // A board parses them all into its small heap at each connection.
    private const int MostCertificates = 4;

    private readonly OrderedDictionary<string, string> _files = [];
    private readonly object _wifi;

    public NodeSettings(Site site, SiteNode node)
    {
        Node = node;
        Board = node.Board ?? throw new InputException(
            $"'{node.Name}' has no board profile.",
            $"Add board = \"...\" to it or above the first table, with one of: {string.Join(", ", BoardProfile.ShippedNames)}.");
        var config = Identity(site, node, Board);
        if (node.UsesWifi())
        {
            AddBroker(config, site.RequireBroker());
        }

        // A board that stays off the network also forgets any that it knew.
        _wifi = node.UsesWifi() ? Joining(site) : new { Ssid = "", Password = "", ConfigurationOption = "Disable" };
        _files[Firmware.Node.ConfigFileName] = TextOf(config);
        config.Password = config.Password == "" ? "" : "(hidden)";
        Preview = TextOf(config);
    }

    public SiteNode Node { get; }

    public BoardProfile Board { get; }

    /// <summary>The configuration file, without its password.</summary>
    public string Preview { get; }

    public IEnumerable<string> Destinations => _files.Keys.Select(name => Drive + name);

    /// <summary>Writes the files that nanoff reads.</summary>
    public void WriteTo(PrivateFolder folder)
    {
        var files = _files.Select(
            file => new { DestinationFilePath = Drive + file.Key, SourceFilePath = folder.Write(file.Key, file.Value) });
        folder.Write(FilesJsonName, JsonSerializer.Serialize(new { Files = files }));
        folder.Write(WifiJsonName, JsonSerializer.Serialize(new { WirelessClient = _wifi }));
    }

    private static Config Identity(Site site, SiteNode node, BoardProfile board)
    {
        var config = site.Behaviour(node, board.Chip);
        (config.Site, config.Address) = (site.Id, node.Address);
        (config.ClockPin, config.MisoPin, config.MosiPin, config.SelectPin, config.ResetPin, _) = board.Pins;
        config.IndicatorPin = board.Pins.Led ?? Config.NoPin;
        return config;
    }

    private static object Joining(Site site)
    {
        var wifi = site.Wifi
            ?? throw new InputException("The site names no Wi-Fi network.", "Add a [wifi] table with its 'ssid'.");
        string? password = wifi.Password?.Reveal();
        if (password is not null && Encoding.UTF8.GetByteCount(password) is < 8 or > 63)
        {
            throw wifi.Password!.Error("The password that this names is not 8 to 63 bytes long, as WPA2's are.", "Correct it.");
        }

        return new
        {
            Ssid = Padded(wifi.Ssid),
            Password = Padded(password ?? ""),
            Authentication = password is null ? "Open" : "WPA2",
            Encryption = password is null ? "None" : "WPA2",
            ConfigurationOption = "AutoConnect",
        };
    }

    /// <summary>nanoff copies one byte of UTF-8 for each character, and so would silently cut "Café" short.</summary>
    private static string Padded(string text) => text.PadRight(Encoding.UTF8.GetByteCount(text), '\0');

    private void AddBroker(Config config, SiteBroker broker)
    {
        if (broker.Host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
            || (IPAddress.TryParse(broker.Host, out var address)
                && (IPAddress.IsLoopback(address) || address.Equals(IPAddress.Any))))
        {
            throw new InputException(
                $"To a board, the broker's host '{broker.Host}' is the board itself.",
                "Give the broker's address on the network.");
        }

        (config.BrokerHost, config.BrokerPort, config.Tls) = (broker.Host, broker.Port, broker.CaFile is not null);
        config.User = Node.Password is null ? broker.User ?? "" : Topics.Id(Node.Address);
        config.Password = (Node.Password ?? broker.Password)?.Reveal() ?? "";
        if (broker.CaFile is not null)
        {
            var certificates = Authority.Read(broker.CaFile);
            _files[AuthorityFileName] = certificates.Count <= MostCertificates
                ? $"{certificates.ExportCertificatePems()}\n"
                : throw new InputException(
                    $"A board takes {MostCertificates} certificates at most.", "Keep the broker's authority alone.",
                    broker.CaFile);
        }
    }

    private string TextOf(Config config)
    {
        try
        {
            return config.ToText();
        }
        catch (SettingException e)
        {
            throw new InputException($"'{Node.Name}' would refuse its settings: {e.Message}", "Correct the site file.");
        }
    }
}
