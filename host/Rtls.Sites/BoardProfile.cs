using System.Text.RegularExpressions;
using Rtls.Files;
using Rtls.Files.Toml;
using Rtls.Firmware.Settings;
using Rtls.Rf.Radiation;

namespace Rtls.Sites;

/// <summary>GPIO numbers.</summary>
internal sealed record BoardPins(int Sck, int Miso, int Mosi, int Cs, int Reset, int? Led);

/// <summary>A kind of board: its radio and how that is wired. hardware/boards/README.md describes the file.</summary>
/// <param name="Target">nanoFramework's name for the build of its runtime that the board takes.</param>
internal sealed partial record BoardProfile(Chip Chip, string Target, BoardPins Pins)
{
    /// <summary>Runs on every revision of the classic ESP32, with PSRAM or without.</summary>
    public const string UsualTarget = "ESP32_PSRAM_REV0";

    private const int Format = 1;
    private const string ResourcePrefix = "boards/";
    private const int FirstInputOnlyPin = 34;

    public static IReadOnlyList<string> ShippedNames { get; } =
    [
        .. typeof(BoardProfile).Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(ResourcePrefix, StringComparison.Ordinal))
            .Select(name => name[ResourcePrefix.Length..]).Order(StringComparer.Ordinal),
    ];

    /// <summary>Those of a site's channels that the chip has. A site's are 499.2 MHz wide, which leaves out 4 and 7.</summary>
    public IReadOnlyList<int> Channels => [.. UwbChannel.All.Select(channel => channel.Number).Where(Chip.HasChannel)];

    /// <param name="name">A shipped profile's name, or the path of a .toml file from <paramref name="folder"/>.</param>
    public static BoardProfile Find(string name, string folder)
    {
        if (name.EndsWith(".toml", StringComparison.OrdinalIgnoreCase) && !name.Any(char.IsControl))
        {
            return Read(TomlFile.Read(Path.Combine(folder, name)));
        }

        return ShippedNames.FirstOrDefault(known => known.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase)) is { } shipped
            ? Read(TomlFile.Parse(TextFile.Embedded<BoardProfile>(ResourcePrefix + shipped), shipped))
            : throw new InputException(
                $"There is no board profile '{Spelling.Excerpt(name)}'.",
                $"{Spelling.Suggest(name, ShippedNames)} A file of your own must end in .toml.");
    }

    private static BoardProfile Read(TomlTable root)
    {
        root.RequireFormat(Format);
        root.AllowOnly("format", "chip", "target", "pins");
        string target = root.Find("target")?.AsString() ?? UsualTarget;
        if (!TargetName().IsMatch(target))
        {
            throw root["target"].Error("This is not a runtime for an ESP32.", $"Name one like {UsualTarget}.");
        }

        string chipName = root["chip"].AsChoice(ChipTable.Names);
        var chip = ChipTable.All.Single(known => known.Name == chipName);
        return new BoardProfile(chip, target, ReadPins(root["pins"].AsTable(), isClassic: ClassicTarget().IsMatch(target)));
    }

    private static BoardPins ReadPins(TomlTable table, bool isClassic)
    {
        table.AllowOnly("sck", "miso", "mosi", "cs", "reset", "led");
        var taken = new Dictionary<int, string>();
        return new BoardPins(
            Pin("sck"), Pin("miso"), Pin("mosi"), Pin("cs"), Pin("reset"), table.Find("led") is null ? null : Pin("led"));

        int Pin(string key)
        {
            int pin = table[key].AsInteger(0, 63);
            string? objection = taken.TryAdd(pin, key) ? null : $"is '{taken[pin]}' already";
            objection ??= isClassic ? ClassicObjection(pin, isOutput: key != "miso") : null;
            return objection is null ? pin : throw table[key].Error($"GPIO {pin} {objection}.", "Choose another pin.");
        }
    }

    private static string? ClassicObjection(int pin, bool isOutput) => pin switch
    {
        1 or 3 => "is the serial line that flashes the board",
        >= 6 and <= 11 => "belongs to the ESP32's flash memory",
        20 or 24 or (>= 28 and <= 31) or > 39 => "does not exist on an ESP32 module",
        >= FirstInputOnlyPin when isOutput => "is an input only",
        _ => null,
    };

    [GeneratedRegex(@"\AESP32_[A-Za-z0-9_]+\z")]
    private static partial Regex TargetName();

    [GeneratedRegex(@"_REV[03](_|\z)")]
    private static partial Regex ClassicTarget();
}
