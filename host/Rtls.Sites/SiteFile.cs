using System.Globalization;
using Rtls.Files;
using Rtls.Files.Toml;
using Rtls.Positioning;
using Rtls.Rf.Radiation;

namespace Rtls.Sites;

/// <summary>Reads a site file, as docs/virtual-site.md, docs/flashing.md and docs/service.md describe it.</summary>
internal sealed class SiteFile
{
    private const int Format = 1;
    private const int LongestName = 64;
    private const double LargestRoomM = 1000;
    private const double ClosestAnchorsM = 0.01;

    private static readonly string[] NodeKeys = ["name", "address", "board", "antenna_delay_ticks", .. Secret.Keys];

    private readonly HashSet<string> _deviceNames = [];
    private readonly HashSet<string> _pointNames = [];
    private readonly HashSet<string> _zoneNames = [];
    private readonly HashSet<ulong> _addresses = [];
    private readonly List<SiteAnchor> _anchors = [];
    private readonly Vec3 _roomM;
    private readonly double _tagHeightM;
    private readonly UwbChannel _channel;
    private readonly string _folder;
    private readonly TomlValue? _usualBoard;
    private readonly SiteBroker? _broker;

    private SiteFile(TomlTable root, string folder)
    {
        (_channel, _folder, _usualBoard) = (UwbChannel.Read(root["channel"]), folder, root.Find("board"));
        double[] sidesM = [.. root["room_m"].AsArray(3).Select(side => side.AsNumber(0.1, LargestRoomM))];
        _roomM = new Vec3(sidesM[0], sidesM[1], sidesM[2]);
        _tagHeightM = root["tag_height_m"].AsNumber(0, _roomM.Z);
        _broker = root.Find("broker") is { } broker ? SiteBroker.Read(broker.AsTable(), folder) : null;
    }

    public static Site Read(string path) => Read(TomlFile.Read(path), Path.GetDirectoryName(path) ?? "");

    /// <param name="folder">Where the files that the site names are looked for.</param>
    public static Site Read(TomlTable root, string folder = "")
    {
        root.RequireFormat(Format);
        root.AllowOnly(
            "format", "id", "channel", "room_m", "tag_height_m", "board", "sync_period_ms", "wifi", "broker", "anchor", "tag",
            "point", "calibration", "service", "zone");
        var file = new SiteFile(root, folder);
        return new Site(
            ReadId(root["id"]), file._channel, file._roomM, file._tagHeightM, file.ReadAnchors(root),
            [.. root.Tables("tag").Select(file.ReadTag)], [.. root.Tables("point").Select(file.ReadPoint)])
        {
            SyncPeriodMs = root.Find("sync_period_ms")?.AsInteger(100, 2000),
            Wifi = root.Find("wifi") is { } wifi ? SiteWifi.Read(wifi.AsTable(), folder) : null,
            Broker = file._broker,
            Service = root.Find("service") is { } service ? SiteService.Read(service.AsTable(), folder) : new SiteService(),
            Zones = [.. root.Tables("zone").Select(file.ReadZone)],
            CalibrationPath = root.Find("calibration") is { } calibration ? Path.Combine(folder, calibration.AsLine()) : null,
        };
    }

    private static string ReadId(TomlValue value) =>
        value.AsString() is { Length: > 0 and <= LongestName } id
        && id.All(c => c is (>= 'a' and <= 'z') or (>= '0' and <= '9') or '-')
            ? id
            : throw value.Error(
                "This id cannot stand in an MQTT topic.", $"Use 1 to {LongestName} lower-case letters, digits and hyphens.");

    public static string ReadName(TomlValue value, HashSet<string> taken)
    {
        string name = value.AsName();
        if (name.Length is 0 or > LongestName || name.Any(char.IsControl))
        {
            throw value.Error("This is not a usable name.", $"Use 1 to {LongestName} characters, on one line.");
        }

        return taken.Add(name) ? name : throw value.Error($"The name '{name}' is used twice.", "Rename one.");
    }

    private List<SiteAnchor> ReadAnchors(TomlTable root)
    {
        foreach (var table in root.Tables("anchor"))
        {
            _anchors.Add(ReadAnchor(table));
        }

        if (_anchors.Count < Site.FewestAnchors)
        {
            throw root.Error(
                $"A fix needs {Site.FewestAnchors} anchors, and the site has {_anchors.Count}.", "Add [[anchor]] tables.");
        }

        UnitCheck.Site(_anchors.Select(at => (at.Position.X, at.Position.Y)), root["room_m"].File, root["room_m"].Line);
        return _anchors.Any(anchor => anchor.IsMaster)
            ? _anchors
            : throw root.Error("No anchor sends syncs.", "Add master = true to one that all the others can hear.");
    }

    private SiteAnchor ReadAnchor(TomlTable table)
    {
        Secret.RefuseInline(table);
        table.AllowOnly([.. NodeKeys, "position_m", .. Orientation.Keys, "master", "standby"]);
        var xyz = table["position_m"].AsArray(3);
        var position = InRoom(xyz, xyz[2].AsNumber());
        if (_anchors.Find(other => other.Position.DistanceTo(position) < ClosestAnchorsM) is { } twin)
        {
            throw xyz[0].Error($"Anchor '{twin.Name}' is at this position already.", "Give each anchor its own.");
        }

        var anchor = new SiteAnchor(
            ReadName(table["name"], _deviceNames), ReadAddress(table["address"]), position, Orientation.Read(table),
            table.Find("master")?.AsBoolean() ?? false);
        return Equip(anchor with { IsStandby = ReadStandby(table, anchor) }, table);
    }

    private bool ReadStandby(TomlTable table, SiteAnchor anchor)
    {
        if (table.Find("standby") is not { } value || !value.AsBoolean())
        {
            return false;
        }

        if (_anchors.Find(other => other.IsStandby) is { } first)
        {
            throw value.Error($"'{first.Name}' is the standby already, and both would take over at once.", "Keep one.");
        }

        return anchor.IsMaster ? throw value.Error("A master cannot be its own standby.", "Choose another anchor.") : true;
    }

    private SiteTag ReadTag(TomlTable table)
    {
        Secret.RefuseInline(table);
        table.AllowOnly([.. NodeKeys, "wifi", "blink_period_ms"]);
        var tag = new SiteTag(ReadName(table["name"], _deviceNames), ReadAddress(table["address"]))
        {
            UsesWifi = table.Find("wifi")?.AsBoolean() ?? false,
            BlinkPeriodMs = table.Find("blink_period_ms")?.AsInteger(20, 3_600_000),
        };
        return Equip(tag, table);
    }

    private T Equip<T>(T node, TomlTable table)
        where T : SiteNode => node with
        {
            Board = (table.Find("board") ?? _usualBoard) is { } board ? ReadBoard(board) : null,
            AntennaDelayTicks = table.Find("antenna_delay_ticks")?.AsInteger(0, ushort.MaxValue),
            Password = Secret.Read(table, _folder)
                ?? (_broker is { DerivesPasswords: true } ? _broker.Password!.DerivedFor($"{node.Address:X16}") : null),
        };

    private BoardProfile ReadBoard(TomlValue value)
    {
        var board = value.Parse(name => BoardProfile.Find(name, _folder));
        return board.Channels.Contains(_channel.Number)
            ? board
            : throw value.Error(
                $"This board's {board.Chip.Name.ToUpperInvariant()} cannot use channel {_channel.Number}.",
                $"Set channel to one of: {string.Join(", ", board.Channels)}.");
    }

    private SiteZone ReadZone(TomlTable table)
    {
        Secret.RefuseInline(table);
        table.AllowOnly(["name", "anchors", .. SiteLogin.Keys]);
        return SiteZone.Read(table, ReadName(table["name"], _zoneNames), _anchors, _folder);
    }

    private SitePoint ReadPoint(TomlTable table) => new(
        ReadName(table.AllowOnly("name", "position_m")["name"], _pointNames),
        InRoom(table["position_m"].AsArray(2), _tagHeightM));

    private Vec3 InRoom(IReadOnlyList<TomlValue> xy, double z)
    {
        var (x, y) = (xy[0].AsNumber(), xy[1].AsNumber());
        return x >= 0 && x <= _roomM.X && y >= 0 && y <= _roomM.Y && z >= 0 && z <= _roomM.Z
            ? new Vec3(x, y, z)
            : throw xy[0].Error("This position is outside the room.", "Give metres from a floor corner, or enlarge room_m.");
    }

    private ulong ReadAddress(TomlValue value)
    {
        string digits = string.Concat(value.AsString().Trim().Split(':', '-'));
        if (digits.Length != 16
            || !ulong.TryParse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out ulong address))
        {
            throw value.Error(
                $"'{Spelling.Excerpt(value.AsString())}' is not a 64-bit address.",
                "Write 16 hexadecimal digits, like \"0200000000000A01\".");
        }

        return _addresses.Add(address)
            ? address
            : throw value.Error($"The address {digits} is used twice.", "Give each board its own.");
    }
}
