using System.CommandLine;
using Rtls.Files;
using Rtls.Workflows;

namespace Rtls.Cli.Commands;

/// <summary><c>rtls init</c>.</summary>
internal static class InitCommand
{
    public static Command Create(Terminal terminal)
    {
        var folder = new Argument<string>("FOLDER") { Description = "Where to put them. It need not exist." };
        var json = CommonOptions.Json();
        var command = new CommandWithExample(
            "init", "Copy out the manual, and the designs, sites and examples that it names. Never overwrites.", "rtls init work")
        {
            folder, json,
        };
        command.SetAction(parsed => Run(terminal, parsed.GetRequiredValue(folder), parsed.GetValue(json)));
        return command;
    }

    private static void Run(Terminal terminal, string folder, bool asJson)
    {
        if (string.IsNullOrWhiteSpace(folder) || File.Exists(folder))
        {
            throw new InputException("This is no folder.", "Name one, as in 'rtls init work'.", folder);
        }

        string PlaceOf(string path) => Path.Combine([folder, .. path.Split('/')]);
        string[] kept = [.. StarterFiles.Paths.Where(path => Path.Exists(PlaceOf(path)))];
        string[] written = [.. StarterFiles.Paths.Except(kept)];
        Array.ForEach(written, path => StarterFiles.Copy(path, PlaceOf(path)));
        if (asJson)
        {
            terminal.WriteJson(new { Folder = folder, Written = written, Kept = kept });
            return;
        }

        string left = kept.Length > 0 ? $", and left {kept.Length} that were there as they are" : "";
        terminal.Out.WriteLine($"Wrote {written.Length} files to '{folder}'{left}. Run the manual's commands in that folder.");
    }
}
