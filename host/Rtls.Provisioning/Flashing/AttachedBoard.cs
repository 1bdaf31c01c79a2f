using Rtls.Provisioning.Images;
using Rtls.Provisioning.Tools;

namespace Rtls.Provisioning.Flashing;

/// <summary>A board on a serial port. What nanoff claims to have done to it is checked with the board, where it can be.</summary>
internal sealed class AttachedBoard(Nanoff nanoff, string port, Action<string> tell)
{
    // Twice, because silence leads to erasing the board. After a restart more often, because the first boot formats a drive.
    private const int FirstAttempts = 2;
    private const int AttemptsAfterRestart = 5;
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(300);

    /// <summary>The calls of <see cref="FlashAsync"/> on a new board.</summary>
    public static IEnumerable<NanoffCall> PlanFlash(string port, Runtime runtime, string imagePath) =>
    [
        NanoffCall.Describe(port), NanoffCall.Install(port, runtime), NanoffCall.Describe(port),
        NanoffCall.Deploy(port, imagePath), NanoffCall.Describe(port),
    ];

    /// <summary>The calls of <see cref="ConfigureAsync"/>, given the folder for its files.</summary>
    public static IEnumerable<NanoffCall> PlanConfigure(string port, NodeSettings settings, string folder) =>
    [
        NanoffCall.StoreWifi(port, Path.Combine(folder, NodeSettings.WifiJsonName)),
        NanoffCall.StoreFiles(port, Path.Combine(folder, NodeSettings.FilesJsonName), settings.Destinations),
        NanoffCall.Restart(port),
    ];

    /// <returns>Null if no runtime answers.</returns>
    public Task<DeviceDetails?> DescribeAsync(CancellationToken cancellation) => DescribeAsync(FirstAttempts, cancellation);

    /// <summary>Erases the board and installs the runtime, unless it has that one. Then deploys the image.</summary>
    /// <param name="found">From <see cref="DescribeAsync(CancellationToken)"/>.</param>
    public async Task<DeviceDetails> FlashAsync(
        DeviceDetails? found, Runtime runtime, FirmwareImage image, CancellationToken cancellation)
    {
        var details = found?.Runtime == runtime ? found : await InstallAsync(runtime, cancellation);
        if (details.Conflicts(image).ToList() is [_, ..] conflicts)
        {
            throw new ProvisioningException(
                $"The image does not fit the runtime {runtime}, and was not deployed: {string.Join("; ", conflicts)}.",
                "Build the image again, or choose a runtime from 'nanoff --listtargets' with --runtime.");
        }

        tell($"Deploying {image.SizeBytes / 1024} KB to {port}.");
        await nanoff.RunAsync(NanoffCall.Deploy(port, image.Path), cancellation);
        details = await AwaitRestartAsync("the image was deployed", cancellation);
        return image.Assemblies.Select(assembly => assembly.Id).Except(details.Assemblies).FirstOrDefault() is { } missing
            ? throw new ProvisioningException(
                $"nanoff reported success, but the board has not loaded {missing}.",
                "Press its reset button, and flash it again.")
            : details;
    }

    public async Task ConfigureAsync(NodeSettings settings, CancellationToken cancellation)
    {
        tell($"Writing the settings of '{settings.Node.Name}' to {port}.");
        using var folder = new PrivateFolder();
        settings.WriteTo(folder);
        foreach (var call in PlanConfigure(port, settings, folder.Path))
        {
            await nanoff.RunAsync(call, cancellation);
        }
    }

    private async Task<DeviceDetails> InstallAsync(Runtime runtime, CancellationToken cancellation)
    {
        tell($"Erasing the board on {port}, and installing the runtime {runtime}.");
        await nanoff.RunAsync(NanoffCall.Install(port, runtime), cancellation);
        var details = await AwaitRestartAsync("the runtime was installed", cancellation);
        return details.Runtime == runtime
            ? details
            : throw new ProvisioningException(
                $"nanoff reported success, but the board runs {details.Runtime} instead of {runtime}.",
                "Unplug it, plug it in again, and flash it again.");
    }

    private async Task<DeviceDetails> AwaitRestartAsync(string occasion, CancellationToken cancellation) =>
        await DescribeAsync(AttemptsAfterRestart, cancellation) ?? throw new ProvisioningException(
            $"The board on {port} has not answered since {occasion}.",
            "Press its reset button and repeat the command. If it stays silent, check the 'target' of its board profile.");

    private async Task<DeviceDetails?> DescribeAsync(int attempts, CancellationToken cancellation)
    {
        for (int attempt = 0; attempt < attempts; attempt++)
        {
            await Task.Delay(attempt * Pause, cancellation);
            try
            {
                if (DeviceDetails.Parse(await nanoff.RunAsync(NanoffCall.Describe(port), cancellation)) is { } details)
                {
                    return details;
                }
            }
            catch (NanoffException e) when (e.IsNoAnswer)
            {
                // It is new, or still starting.
            }
        }

        return null;
    }
}
