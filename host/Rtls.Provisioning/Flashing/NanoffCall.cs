namespace Rtls.Provisioning.Flashing;

/// <summary>One run of nanoff. Every flag that rtls passes is here, and none carries a secret.</summary>
/// <param name="Purpose">Completes "nanoff failed to".</param>
internal sealed record NanoffCall(string Purpose, params string[] Flags)
{
    public TimeSpan Limit { get; init; } = TimeSpan.FromMinutes(3);

    /// <summary>Parts of the output, all of which must appear. nanoff exits with 0 after some failures.</summary>
    public IReadOnlyList<string> Confirmations { get; init; } = [];

    /// <summary>Without the last flag, each run first asks a web service for nanoff's newest version.</summary>
    public IEnumerable<string> Arguments => Flags.Append("--suppressnanoffversioncheck");

    public static NanoffCall ListPorts() => new("list the serial ports", "--listports");

    public static NanoffCall Describe(string port) =>
        new("read the board's details", "--nanodevice", "--devicedetails", "--serialport", port);

    /// <summary>At normal verbosity nanoff moves the console's cursor after writing, which fails on a pipe.</summary>
    public static NanoffCall Install(string port, Runtime runtime) => new(
        "install the runtime", "--update", "--masserase", "--target", runtime.Target, "--fwversion", runtime.Version.ToString(),
        "--serialport", port, "--verbosity", "minimal")
    {
        Limit = TimeSpan.FromMinutes(10),
    };

    /// <summary>Only --nanodevice asks the board for the address. With --target, nanoff writes over the runtime.</summary>
    public static NanoffCall Deploy(string port, string imagePath) =>
        new("deploy the image", "--nanodevice", "--deploy", "--image", imagePath, "--serialport", port)
        {
            Confirmations = ["Deploying managed application...OK"],
        };

    public static NanoffCall StoreWifi(string port, string jsonPath) =>
        new("store the Wi-Fi settings", "--networkdeployment", jsonPath, "--serialport", port)
        {
            Confirmations = ["Updating network configuration...OK", "Updating wireless configuration...OK"],
        };

    public static NanoffCall StoreFiles(string port, string jsonPath, IEnumerable<string> destinations) =>
        new("store the configuration", "--filedeployment", jsonPath, "--serialport", port)
        {
            Confirmations = [.. destinations.Select(destination => $" to {destination}...OK")],
        };

    /// <summary>nanoff has no flag for a restart, but resets an ESP32 after reading it through its boot loader.</summary>
    public static NanoffCall Restart(string port) =>
        new("restart the board", "--platform", "esp32", "--devicedetails", "--serialport", port)
        {
            Confirmations = ["Connected to:"],
        };

    public override string ToString() =>
        $"nanoff {string.Join(' ', Arguments.Select(word => word.Any(char.IsWhiteSpace) ? $"\"{word}\"" : word))}";
}
