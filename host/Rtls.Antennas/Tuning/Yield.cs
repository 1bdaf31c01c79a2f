using System.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Rtls.Antennas.Designs;
using Rtls.Antennas.Goals;
using Rtls.Fdtd;
using Rtls.Rf.Boards;

namespace Rtls.Antennas.Tuning;

/// <summary>How the match holds up across boards as they come from the board house, to first order in the Jacobian.</summary>
/// <param name="Share">Of boards that meet every limit on S11; null if the design sets none.</param>
/// <param name="WorstS11Db95">The worst S11 that 95 % of boards do not exceed.</param>
internal sealed record Yield(Tolerances Tolerances, double? Share, double WorstS11Db95)
{
    // Boards at so many quantiles of each tolerance stand for all, with no random numbers.
    private const int Quantiles = 41;

    public static (Nudge Etch, Nudge EpsR) Nudges(Board board) => (
        new Nudge(board with { EtchMm = board.EtchMm + 1e-4 }, 1e-4),
        new Nudge(board with { Substrate = board.Substrate with { EpsR = board.Substrate.EpsR + 1e-4 } }, 1e-4));

    public static Yield Of(Design design, Outcome nominal, Complex[] perEtchMm, Complex[] perEpsR)
    {
        double[] deviations = [.. Enumerable.Range(0, Quantiles).Select(n => Normal.InvCDF(0, 1, (n + 0.5) / Quantiles))];
        var limits = design.Goals.Where(goal => goal.Limit is not null)
            .Where(goal => goal.Measure is ScatteringMeasure { Parameter: (0, 0) }).ToArray();
        var overall = design.Match;
        var boards = (
            from etch in deviations
            let etched = nominal.Moved(perEtchMm, etch * design.Tolerances.EtchMm)
            from eps in deviations
            let board = etched.Moved(perEpsR, eps * design.Tolerances.EpsRShare * nominal.Board.Substrate.EpsR)
            select (Passes: limits.All(goal => goal.IsMetBy(board)), WorstDb: overall.Figure(board))).ToArray();
        return new Yield(
            design.Tolerances,
            limits.Length > 0 ? boards.Average(board => board.Passes ? 1 : 0) : null,
            boards.Select(board => board.WorstDb).Percentile(95));
    }
}
