using Rtls.Rf.Boards;
using Rtls.Rf.Networks;

namespace Rtls.Antennas.Tuning;

/// <summary>What an optimization leaves behind for other commands and programs.</summary>
internal static class TuningFiles
{
    public const string DesignName = "design.toml";
    public const string BoardName = "board.json";

    public static void Write(string folder, TuningResult result)
    {
        var (design, (board, _, _, _), solution) = result.After;
        design.Write(Path.Combine(folder, DesignName), result.Values);
        BoardJson.Write(Path.Combine(folder, BoardName), board);
        TouchstoneWriter.Write(
            Path.Combine(folder, "board" + TouchstoneWriter.Extension(solution.Network.Ports)),
            solution.Network,
            [$"{design.Name}, simulated by rtls on the fine mesh", .. solution.Warnings]);
    }
}
