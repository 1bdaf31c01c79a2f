using System.CommandLine;
using System.CommandLine.Parsing;
using Rtls.Files;

namespace Rtls.Cli.Commands;

/// <summary>One slip on a command line draws several errors from the parser. This tells the one that caused the others.</summary>
internal static class UsageError
{
    public static string Describe(ParseResult parsed) =>
        $"{Cause(parsed)} See '{string.Join(' ', Path(parsed.CommandResult.Command))} --help'.";

    private static string Cause(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        string? stray = parsed.UnmatchedTokens is [var first, ..] ? first : null;
        if (command.Subcommands.Count > 0)
        {
            var names = command.Subcommands.Select(subcommand => subcommand.Name);
            return stray is null or ['-', ..]
                ? $"Name a command: {string.Join(", ", names)}."
                : $"There is no command '{Spelling.Excerpt(stray)}'. {Spelling.Suggest(stray, names)}";
        }

        // The parser takes an unknown option for an argument while there is room for one.
        var words = parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(argument => argument.Tokens);
        if (words.Select(token => token.Value).Concat(parsed.UnmatchedTokens).FirstOrDefault(IsOption) is { } option)
        {
            var names = command.Options.Select(known => known.Name);
            return $"There is no option '{Spelling.Excerpt(option)}'. {Spelling.Suggest(option.Split('=')[0], names)}";
        }

        if (parsed.Errors.FirstOrDefault(error => error.SymbolResult is OptionResult { Implicit: false }) is { } badValue)
        {
            return badValue.Message;
        }

        if (stray is not null)
        {
            return $"'{Spelling.Excerpt(stray)}' is not expected here. Put quotes around a name that has spaces.";
        }

        var missing = command.Arguments.Where(a => a.Arity.MinimumNumberOfValues > 0 && parsed.GetResult(a)?.Tokens is null or [])
            .Concat<Symbol>(command.Options.Where(o => o.Required && parsed.GetResult(o) is null or { Implicit: true }))
            .Select(symbol => symbol.Name).ToList();
        return missing.Count > 0 ? $"The command needs {string.Join(" and ", missing)}." : parsed.Errors[0].Message;
    }

    private static bool IsOption(string word) => word is ['-', '-' or (>= 'a' and <= 'z'), ..];

    private static IEnumerable<string> Path(Command command) =>
        command.Parents.FirstOrDefault() is Command parent ? Path(parent).Append(command.Name) : ["rtls"];
}
