using System.CommandLine;

namespace Rtls.Cli.Commands;

/// <summary><c>rtls touchstone</c>.</summary>
internal static class TouchstoneCommand
{
    public static Command Create(Terminal _) => new("touchstone", "Look into Touchstone files.") { Hidden = true };
}
