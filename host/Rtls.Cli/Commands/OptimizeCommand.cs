using System.CommandLine;

namespace Rtls.Cli.Commands;

/// <summary><c>rtls optimize</c>.</summary>
internal static class OptimizeCommand
{
    public static Command Create(Terminal _) => new("optimize", "Optimize a model of any outside simulator.") { Hidden = true };
}
