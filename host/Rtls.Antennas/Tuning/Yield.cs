using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Rtls.Antennas.Designs;
using Rtls.Antennas.Goals;
using Rtls.Fdtd;
using Rtls.Rf.Boards;

namespace Rtls.Antennas.Tuning;

/// <summary>How the limits on the S-parameters hold up across boards as they come from the board house.</summary>
/// <param name="Share">Of boards that meet every such limit; null if the design sets none.</param>
/// <param name="WorstS11Db95">The worst S11 that 95 % of boards do not exceed.</param>
internal sealed record Yield(Tolerances Tolerances, double? Share, double WorstS11Db95)
{
    // A Fibonacci lattice of boards stands for all, with no random numbers. It gives a share to about 0.2 %.
    private const int LatticePoints = 1597, LatticeStep = 987;

    /// <summary>Each board's departure from the drawing, in standard deviations.</summary>
    public static IReadOnlyList<(double Etch, double EpsR)> Boards { get; } =
    [
        .. Enumerable.Range(0, LatticePoints).Select(n => (Quantile(n), Quantile(n * LatticeStep % LatticePoints))),
    ];

    public static (Nudge Etch, Nudge EpsR) Nudges(Board board) => (
        new Nudge(board with { EtchMm = board.EtchMm + 1e-4 }, 1e-4),
        new Nudge(board with { Substrate = board.Substrate with { EpsR = board.Substrate.EpsR + 1e-4 } }, 1e-4));

    public static Yield Of(Design design, Outcome nominal, Scatter etch, Scatter epsR)
    {
        DesignGoal[] limits = [.. design.Goals.Where(goal => goal.CountsForYield)];
        var boards = Boards.Select(off => epsR.Apply(etch.Apply(nominal, off.Etch), off.EpsR))
            .Select(board => (Passes: limits.All(goal => goal.IsMetBy(board)), WorstDb: design.Match.Figure(board))).ToArray();
        return new Yield(
            design.Tolerances,
            limits.Length > 0 ? boards.Average(board => board.Passes ? 1 : 0) : null,
            boards.Select(board => board.WorstDb).Percentile(95));
    }

    private static double Quantile(int n) => Normal.InvCDF(0, 1, (n + 0.5) / LatticePoints);
}
