using Rtls.Fdtd;
using Rtls.Rf.Boards;
using Rtls.Rf.Networks;

namespace Rtls.Antennas.Tuning;

/// <summary>Solves boards at both ends of each tolerance, so that the yield no longer rests on derivatives.</summary>
internal static class ToleranceRuns
{
    public const int Count = 4;

    // About where the boards lie that decide a yield of 90 to 99 %.
    private const double Deviations = 2;

    /// <summary>The runs tell the change from <paramref name="fine"/>, and that is added to <paramref name="nominal"/>.</summary>
    /// <param name="note">Gets each run's S-parameters.</param>
    public static Yield Confirm(Assessment fine, Assessment nominal, Action<Network> note, CancellationToken cancellation)
    {
        var (board, tolerances) = (fine.Board, fine.Design.Tolerances);
        var options = fine.Options with { Nudges = [], RecordFarField = false, Audit = false };

        // All on the nominal board's grid, or a change of the grid would pass for one of the board.
        var model = Model.Of(board, options);
        Scatter Along(Func<double, Board> off)
        {
            Network At(double deviations)
            {
                var network = Solver.Solve(model.Nudged(off(deviations)), options, cancellation).Network;
                note(network);
                return network;
            }

            return Scatter.FromRuns(nominal.Solution.Network, At(-Deviations), fine.Solution.Network, At(Deviations), Deviations);
        }

        double EpsR(double z) => Math.Max(1, board.Substrate.EpsR * (1 + (z * tolerances.EpsRShare)));
        return Yield.Of(
            fine.Design, nominal.Outcome,
            Along(z => board with { EtchMm = board.EtchMm + (z * tolerances.EtchMm) }),
            Along(z => board with { Substrate = board.Substrate with { EpsR = EpsR(z) } }));
    }
}
