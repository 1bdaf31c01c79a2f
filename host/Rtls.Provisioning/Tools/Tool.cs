using System.ComponentModel;
using System.Diagnostics;

namespace Rtls.Provisioning.Tools;

/// <param name="Lines">Standard output and then standard error, trimmed, without the empty ones.</param>
internal sealed record ToolOutput(int ExitCode, IReadOnlyList<string> Lines);

/// <summary>An outside program. No shell comes between, so arguments reach it as they are.</summary>
/// <param name="Leading">Arguments that come before those of each run.</param>
internal sealed record Tool(string Name, string Path, params string[] Leading)
{
    public Dictionary<string, string> Variables { get; init; } = [];

    public string? WorkingFolder { get; init; }

    public static Tool Dotnet() => new("dotnet", OnPath("dotnet") ?? throw new ProvisioningException(
        "There is no 'dotnet' on the PATH.", "Install the .NET 10 SDK, or add its folder to the PATH."));

    /// <summary>Looks on the PATH and then in the other folders, but never in the current one.</summary>
    public static string? OnPath(string name, params string[] otherFolders) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(System.IO.Path.PathSeparator).Concat(otherFolders)
            .Where(System.IO.Path.IsPathFullyQualified)
            .Select(folder => System.IO.Path.Combine(folder, OperatingSystem.IsWindows() ? $"{name}.exe" : name))
            .FirstOrDefault(File.Exists);

    /// <summary>The program has ended by the time that this returns or throws.</summary>
    /// <exception cref="TimeoutException">It ran longer than <paramref name="limit"/>.</exception>
    public async Task<ToolOutput> RunAsync(IEnumerable<string> arguments, TimeSpan limit, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        using var process = Start(arguments);
        process.StandardInput.Close();
        var reading = Task.WhenAll(
            process.StandardOutput.ReadToEndAsync(cancellation), process.StandardError.ReadToEndAsync(cancellation));
        try
        {
            await Task.WhenAll(reading, process.WaitForExitAsync(cancellation)).WaitAsync(limit, cancellation);
        }
        catch
        {
            process.Kill(entireProcessTree: true);
            await process.WaitForExitAsync(CancellationToken.None);
            throw;
        }

        // Ctrl+C reaches the program too, and its death must not pass for a failure of its own.
        cancellation.ThrowIfCancellationRequested();
        const StringSplitOptions Tidy = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;
        return new ToolOutput(process.ExitCode, [.. (await reading).SelectMany(text => text.Split(['\r', '\n'], Tidy))]);
    }

    private Process Start(IEnumerable<string> arguments)
    {
        var start = new ProcessStartInfo(Path, Leading.Concat(arguments))
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = WorkingFolder,
        };
        foreach (var (name, value) in Variables)
        {
            start.Environment[name] = value;
        }

        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception e)
        {
            throw new ProvisioningException($"{Name} did not start: {e.Message}.", "Check that the file is a program.");
        }
    }
}
