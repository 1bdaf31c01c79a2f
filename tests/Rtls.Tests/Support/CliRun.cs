using System.Text.Json;
using Rtls.Cli;

namespace Rtls.Tests.Support;

/// <summary>One run of the command line, in this process.</summary>
internal sealed record CliRun(int ExitCode, string Out, string Error)
{
    public JsonElement Json
    {
        get
        {
            Assert.True(ExitCode == 0, Error);
            return JsonElement.Parse(Out);
        }
    }

    public static async Task<CliRun> Of(params string[] args)
    {
        using StringWriter output = new(), error = new();
        int exitCode = await App.RunAsync(args, new Terminal(output, error), TestContext.Current.CancellationToken);
        return new CliRun(exitCode, output.ToString(), error.ToString());
    }
}
