using System.CommandLine;

namespace Rtls.Cli.Commands;

/// <summary><c>rtls antenna</c>.</summary>
internal static class AntennaCommand
{
    public static Command Create(Terminal terminal) => new("antenna", "Simulate and optimize printed antennas.")
    {
        AntennaSimulateCommand.Create(terminal),
        AntennaOptimizeCommand.Create(terminal),
    };
}
