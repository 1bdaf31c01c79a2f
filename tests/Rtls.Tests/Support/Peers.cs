using System.Diagnostics;

namespace Rtls.Tests.Support;

/// <summary>Other people's programs, against which ours is checked. A test skips where its peer is not installed.</summary>
internal static class Peers
{
    /// <summary>Debian's own, which sees the peers' packages, unless RTLS_PYTHON names another.</summary>
    private static readonly string PythonPath = Environment.GetEnvironmentVariable("RTLS_PYTHON") ?? "/usr/bin/python3";

    /// <summary>Runs Python, given that it has a module, and returns its standard output.</summary>
    public static async Task<string> Python(string module, params string[] arguments)
    {
        string probe = $"import importlib.util, sys; sys.exit(importlib.util.find_spec('{module}') is None)";
        bool present = File.Exists(PythonPath) && (await Start(PythonPath, "-c", probe)).ExitCode == 0;
        Assert.SkipUnless(present, $"{PythonPath} has no module {module}. Install it, or set RTLS_PYTHON.");
        return await Run(PythonPath, arguments);
    }

    /// <summary>The full path of a program on the PATH.</summary>
    public static string Find(string program)
    {
        string path = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, program)).FirstOrDefault(File.Exists);
        Assert.SkipWhen(path is null, $"{program} is not installed.");
        return path;
    }

    /// <summary>Runs a program that must succeed, and returns its standard output.</summary>
    public static async Task<string> Run(string program, params string[] arguments)
    {
        var run = await Start(program, arguments);
        Assert.True(run.ExitCode == 0, run.Error);
        return run.Out;
    }

    private static async Task<CliRun> Start(string program, params string[] arguments)
    {
        var cancellation = TestContext.Current.CancellationToken;
        using var process = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true });
        var output = process.StandardOutput.ReadToEndAsync(cancellation);
        var error = process.StandardError.ReadToEndAsync(cancellation);
        await process.WaitForExitAsync(cancellation);
        return new CliRun(process.ExitCode, await output, await error);
    }
}
