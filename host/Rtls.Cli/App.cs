using System.CommandLine;
using Rtls.Files;

namespace Rtls.Cli;

/// <summary>The command tree, and the mapping from failures to messages and exit codes.</summary>
internal static class App
{
    private const int Failure = 1;
    private const int BadInput = 2;

    public static async Task<int> RunAsync(string[] args, Terminal terminal, CancellationToken cancellation = default)
    {
        var root = new RootCommand("Design UWB antennas, locate tags and judge the result.");

        // Without this, a file name that starts with @ would be read as a list of arguments.
        var parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            string command = string.Join(' ', CommandPath(parsed.CommandResult.Command));
            terminal.Error.WriteLine($"error: {parsed.Errors[^1].Message} See '{command} --help'.");
            return BadInput;
        }

        try
        {
            var configuration = new InvocationConfiguration
            {
                Output = terminal.Out,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
            };
            return await parsed.InvokeAsync(configuration, cancellation);
        }
        catch (OperationCanceledException)
        {
            terminal.Error.WriteLine("Interrupted.");
            return Failure;
        }
        catch (Exception e)
        {
            bool trace = Environment.GetEnvironmentVariable("RTLS_DEBUG") is not null;
            terminal.Error.WriteLine($"error: {(trace ? e.ToString() : e.Message)}");
            return e is InputException ? BadInput : Failure;
        }
    }

    private static IEnumerable<string> CommandPath(Command command) =>
        command.Parents.FirstOrDefault() is Command parent ? CommandPath(parent).Append(command.Name) : ["rtls"];
}
