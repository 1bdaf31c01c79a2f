using System.Diagnostics;
using System.Text.RegularExpressions;
using Rtls.Files;

namespace Rtls.Provisioning.Flashing;

/// <summary>Finds the serial port of the board that the user means.</summary>
/// <param name="named">The port that the user has named, if any.</param>
internal sealed partial class Ports(Nanoff nanoff, string? named)
{
    private const string Remedy = "Plug the board in with a data cable, and install its USB bridge's driver if no port appears.";
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(500);

    /// <summary>Leaves out built-in and Bluetooth ports, and the twin that macOS lists for incoming calls.</summary>
    public static bool MayBeBoard(string port) => UsbPort().IsMatch(port);

    /// <summary>The named port, or else the only one that could be a board's.</summary>
    public async Task<string> FindAsync(CancellationToken cancellation)
    {
        var listed = await ListAsync(cancellation);
        string others = listed.Count == 0 ? "" : $" The ports are: {string.Join(", ", listed)}.";
        return Candidates(listed) switch
        {
            [var only] => only,
            [] when named is not null => throw new InputException(
                $"There is no port '{Spelling.Excerpt(named)}'.{others}", Remedy),
            [] => throw new ProvisioningException($"No board is plugged in.{others}", $"{Remedy} Or name its port with --port."),
            var several => throw new InputException(
                $"Several ports could be the board's: {string.Join(", ", several)}.", "Name one with --port."),
        };
    }

    /// <summary>Waits for a port to appear. It may be one that has vanished meanwhile: a new board often gets the same.</summary>
    /// <returns>Null if none does in time.</returns>
    public async Task<string?> AwaitNextAsync(Action ask, TimeSpan patience, CancellationToken cancellation)
    {
        var before = Candidates(await ListAsync(cancellation));
        ask();
        for (long started = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(started) < patience;)
        {
            await Task.Delay(PollInterval, cancellation);
            var now = Candidates(await ListAsync(cancellation));
            if (now.Except(before).FirstOrDefault() is { } appeared)
            {
                return appeared;
            }

            before = now;
        }

        return null;
    }

    [GeneratedRegex(@"^(/dev/(ttyUSB|ttyACM|cu\.(usb|wchusb|SLAB_USB)).*|COM(?!1$)[0-9]+)$")]
    private static partial Regex UsbPort();

    // A link such as /dev/serial/by-id/... is a port too, though nanoff does not list it.
    private List<string> Candidates(List<string> listed) =>
        named is null ? listed.FindAll(MayBeBoard)
        : listed.Contains(named, StringComparer.OrdinalIgnoreCase) || (Path.IsPathRooted(named) && File.Exists(named)) ? [named]
        : [];

    private async Task<List<string>> ListAsync(CancellationToken cancellation) =>
        [.. (await nanoff.RunAsync(NanoffCall.ListPorts(), cancellation)).SkipWhile(l => l != "Available COM ports:").Skip(1)];
}
