using System.Diagnostics;

namespace Rtls.Benchmarks;

/// <summary>Runs the programs that we are measured against.</summary>
internal static class Child
{
    /// <summary>Debian's own, which sees the peers' packages, unless RTLS_PYTHON names another.</summary>
    public static string Python => Environment.GetEnvironmentVariable("RTLS_PYTHON") ?? "/usr/bin/python3";

    /// <summary>Returns the standard output.</summary>
    public static string Run(string program, params string[] arguments)
    {
        using var process = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        var errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output : throw new InvalidOperationException($"{program} failed: {errors.Result}");
    }
}
