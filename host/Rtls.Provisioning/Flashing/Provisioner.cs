using Rtls.Provisioning.Images;

namespace Rtls.Provisioning.Flashing;

/// <summary>Gives boards their settings one after another, as the user plugs them in.</summary>
/// <param name="image">If given, each board is flashed first.</param>
internal sealed class Provisioner(Nanoff nanoff, Ports ports, FirmwareImage? image, Version runtimeVersion, Action<string> tell)
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);

    private readonly Dictionary<string, string> _namesBySerialNumber = [];

    /// <param name="done">Hears of each node, with its port, as soon as it is done.</param>
    public async Task RunAsync(IEnumerable<NodeSettings> nodes, Action<NodeSettings, string> done, CancellationToken cancellation)
    {
        string? port = null;
        foreach (var settings in nodes)
        {
            port = port is null ? await ports.FindAsync(cancellation) : await AwaitNextAsync(settings, cancellation);
            while (!await TryProvisionAsync(new AttachedBoard(nanoff, port, tell), settings, cancellation))
            {
                port = await AwaitNextAsync(settings, cancellation);
            }

            done(settings, port);
        }
    }

    private async Task<string> AwaitNextAsync(NodeSettings settings, CancellationToken cancellation) =>
        await ports.AwaitNextAsync(() => tell($"Now plug in the board for '{settings.Node.Name}'."), Patience, cancellation)
        ?? throw new ProvisioningException($"No board was plugged in for {Patience.TotalMinutes} minutes.", "Check its cable.");

    /// <returns>False if this is a board that has just been given another name, which it must keep.</returns>
    private async Task<bool> TryProvisionAsync(AttachedBoard board, NodeSettings settings, CancellationToken cancellation)
    {
        var details = await board.DescribeAsync(cancellation);
        if (details?.SerialNumber is { } known && _namesBySerialNumber.TryGetValue(known, out string? name))
        {
            tell($"This board is '{name}' already.");
            return false;
        }

        if (image is not null)
        {
            details = await board.FlashAsync(details, new Runtime(settings.Board.Target, runtimeVersion), image, cancellation);
        }
        else if (details is null || !details.Assemblies.Any(assembly => assembly.Name == FirmwareImage.ApplicationName))
        {
            throw new ProvisioningException(
                details is null ? "The board does not answer." : "The board does not run the rtls firmware.",
                "Add --flash. If it has been flashed, close any serial monitor, and on Linux join the group 'dialout'.");
        }

        await board.ConfigureAsync(settings, cancellation);
        if (details.SerialNumber is { } serialNumber)
        {
            _namesBySerialNumber[serialNumber] = settings.Node.Name;
        }

        return true;
    }
}
