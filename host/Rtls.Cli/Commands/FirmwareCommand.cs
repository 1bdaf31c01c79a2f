using System.CommandLine;

namespace Rtls.Cli.Commands;

/// <summary><c>rtls firmware</c>.</summary>
internal static class FirmwareCommand
{
    public static Command Create(Terminal _) => new("firmware", "Build, flash and provision boards.") { Hidden = true };
}
