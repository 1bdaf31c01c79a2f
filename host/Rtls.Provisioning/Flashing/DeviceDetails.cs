using System.Globalization;
using System.Text.RegularExpressions;
using Rtls.Provisioning.Images;

namespace Rtls.Provisioning.Flashing;

/// <summary>What a board that runs nanoFramework says of itself.</summary>
/// <param name="SerialNumber">Made from the ESP32's MAC address. Null if the board gives none.</param>
/// <param name="Assemblies">Those that it has loaded.</param>
internal sealed partial record DeviceDetails(
    Runtime Runtime, string? SerialNumber, IReadOnlyList<AssemblyId> Assemblies, ILookup<string, uint> NativeChecksums)
{
    /// <returns>Null if the lines describe no running runtime, which nanoff does not count as a failure.</returns>
    public static DeviceDetails? Parse(IReadOnlyList<string> lines)
    {
        string? Value(string label) =>
            lines.FirstOrDefault(line => line.StartsWith(label, StringComparison.Ordinal))?[label.Length..].Trim();
        IEnumerable<string> After(string heading) => lines.SkipWhile(line => line != heading).Skip(1);
        IEnumerable<GroupCollection> Rows(string heading, Regex row) =>
            After(heading).Select(line => row.Match(line)).TakeWhile(match => match.Success).Select(match => match.Groups);

        if (Value("Target:") is not { } target || !Version.TryParse(Value("CLR Version:"), out var version)
            || !lines.Contains("Native Assemblies:"))
        {
            return null;
        }

        string? serial = After("Serial Numbers (module, system):").ElementAtOrDefault(1);
        return new DeviceDetails(
            new Runtime(target, version),
            serial is not null && serial.All(char.IsAsciiHexDigit) && serial.Any(digit => digit != '0') ? serial : null,
            [.. Rows("Assemblies:", ManagedRow()).Select(row => new AssemblyId(row[1].Value, Version.Parse(row[2].Value)))],
            Rows("Native Assemblies:", NativeRow()).ToLookup(
                row => row[1].Value, row => uint.Parse(row[2].Value, NumberStyles.HexNumber, CultureInfo.InvariantCulture)));
    }

    /// <summary>A phrase for each assembly whose native half this runtime lacks, or has in another version.</summary>
    public IEnumerable<string> Conflicts(FirmwareImage image) =>
        from assembly in image.Assemblies
        let offered = NativeChecksums[assembly.Id.Name]
        where offered.Any() ? !offered.Contains(assembly.NativeChecksum) : assembly.NativeChecksum != 0
        let has = offered.Any() ? $"0x{offered.First():X8}" : "none"
        select $"{assembly.Id.Name} needs native checksum 0x{assembly.NativeChecksum:X8} and the runtime has {has}";

    [GeneratedRegex(@"^(\S+), ([0-9]{1,5}(?:\.[0-9]{1,5}){3})$")]
    private static partial Regex ManagedRow();

    [GeneratedRegex(@"^(\S+) v[0-9.]+, checksum 0x([0-9A-F]{8})$")]
    private static partial Regex NativeRow();
}
