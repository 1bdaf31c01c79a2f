using System.Text.RegularExpressions;
using Rtls.Files;
using Rtls.Provisioning.Tools;

namespace Rtls.Provisioning.Flashing;

/// <summary>nanoFramework's flasher. Its flags and output were read from the source of <see cref="PinnedVersion"/>.</summary>
internal sealed partial class Nanoff
{
    public const string PinnedVersion = "2.5.162";
    public const string InstallRemedy = $"Run: dotnet tool install --global nanoff --version {PinnedVersion} --allow-downgrade";

    private readonly Tool _tool;

    private Nanoff(Tool tool) => _tool = tool with
    {
        // nanoff is built for .NET 8, and would not start on a machine that has only a later one.
        Variables = new() { ["NANOFRAMEWORK_TELEMETRY_OPTOUT"] = "1", ["DOTNET_ROLL_FORWARD"] = "Major" },
    };

    /// <summary>Finds nanoff, and checks that it is a version whose flags are known.</summary>
    /// <param name="path">The program or its .dll. Null looks on the PATH and among the .NET tools.</param>
    public static async Task<Nanoff> OpenAsync(string? path, Action<string> tell, CancellationToken cancellation)
    {
        var nanoff = new Nanoff(path is null ? Installed() : At(path));
        var output = await nanoff.StartAsync(NanoffCall.ListPorts(), cancellation);
        string version = output.Lines.Select(line => Banner().Match(line).Groups[1].Value).FirstOrDefault(v => v != "") ?? "";
        if (!version.StartsWith("2.", StringComparison.Ordinal))
        {
            string said = output.Lines is [var first, ..] ? Spelling.Excerpt(first) : "";
            throw new ProvisioningException($"This nanoff does not answer as {PinnedVersion} does: '{said}'.", InstallRemedy);
        }

        if (version != PinnedVersion)
        {
            tell($"warning: rtls is written for nanoff {PinnedVersion}, and this is {version}.");
        }

        return nanoff;
    }

    /// <exception cref="NanoffException">It failed, or did not confirm its work.</exception>
    public async Task<IReadOnlyList<string>> RunAsync(NanoffCall call, CancellationToken cancellation)
    {
        var output = await StartAsync(call, cancellation);
        bool confirmed = call.Confirmations.All(part => output.Lines.Any(line => line.Contains(part, StringComparison.Ordinal)));
        return output.ExitCode == 0 && confirmed ? output.Lines : throw NanoffException.Of(call, output);
    }

    private static Tool Installed()
    {
        string tools = Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".dotnet", "tools");
        return new Tool(
            "nanoff", Tool.OnPath("nanoff", tools) ?? throw new ProvisioningException("nanoff is not installed.", InstallRemedy));
    }

    private static Tool At(string path) =>
        !File.Exists(path) ? throw new InputException("There is no nanoff here.", $"Correct --nanoff. {InstallRemedy}", path)
        : path.EndsWith(".dll", StringComparison.OrdinalIgnoreCase) ? Tool.Dotnet() with { Leading = [Path.GetFullPath(path)] }
        : new Tool("nanoff", Path.GetFullPath(path));

    [GeneratedRegex(@"Firmware Flasher v([0-9.]+)")]
    private static partial Regex Banner();

    private async Task<ToolOutput> StartAsync(NanoffCall call, CancellationToken cancellation)
    {
        try
        {
            return await _tool.RunAsync(call.Arguments, call.Limit, cancellation);
        }
        catch (TimeoutException)
        {
            throw new ProvisioningException(
                $"nanoff did not {call.Purpose} within {call.Limit.TotalSeconds:F0} s, and was stopped.",
                "Unplug the board, plug it in again, and repeat the command.");
        }
    }
}
