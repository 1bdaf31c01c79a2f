using Rtls.Tests.Sites;

namespace Rtls.Tests.Provisioning;

/// <summary>A site file, an image, and a copy of the scripted nanoff with a new board on one port.</summary>
internal sealed class Workbench : IDisposable
{
    public const string Port = "/dev/ttyUSB7";
    public const string PinnedRuntime = "ESP32_PSRAM_REV0 1.17.0.339";

    public Workbench()
    {
        foreach (string name in new[] { "Rtls.ScriptedNanoff.dll", "Rtls.ScriptedNanoff.runtimeconfig.json" })
        {
            File.Copy(Path.Combine(AppContext.BaseDirectory, name), Site.Scratch.PathOf(name));
        }

        Image = TestImage.Write(Site.Scratch);
    }

    public SampleSite Site { get; } = new();

    public string Image { get; }

    public string Nanoff => Site.Scratch.PathOf("Rtls.ScriptedNanoff.dll");

    public string[] Calls => Read("calls")?.TrimEnd().Split('\n') ?? [];

    public void Script(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Site.Scratch.PathOf(name)));
        Site.Scratch.Write(name, text);
    }

    /// <summary>Makes a board one that has been flashed before.</summary>
    public void Flashed(int board = 1, string runtime = PinnedRuntime)
    {
        Script($"board{board}/runtime", runtime);
        Script($"board{board}/assemblies", "  Rtls.Firmware.Esp32, 0.0.1.0");
    }

    public string Read(string name) =>
        File.Exists(Site.Scratch.PathOf(name)) ? File.ReadAllText(Site.Scratch.PathOf(name)) : null;

    public bool Called(string flag) => Calls.Any(call => call.Split(' ').Contains(flag));

    public Task<CliRun> Flash(params string[] more) =>
        CliRun.Of(["firmware", "flash", "--nanoff", Nanoff, "--image", Image, .. more]);

    public Task<CliRun> Provision(params string[] more) => CliRun.Of(ProvisionArguments(more));

    public string[] ProvisionArguments(params string[] more) => ["firmware", "provision", Site.Path, "--nanoff", Nanoff, .. more];

    public void Dispose() => Site.Dispose();
}

internal static class CliRunAssertions
{
    public static void Failed(this CliRun run, int exitCode, params string[] parts)
    {
        Assert.All(parts, part => Assert.Contains(part, run.Error, StringComparison.Ordinal));
        Assert.Equal(exitCode, run.ExitCode);
    }
}
