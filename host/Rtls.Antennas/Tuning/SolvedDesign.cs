using Rtls.Antennas.Designs;
using Rtls.Fdtd;
using Rtls.Fdtd.Meshing;
using Rtls.Files;
using Rtls.Optimization;
using Rtls.Rf.Boards;

namespace Rtls.Antennas.Tuning;

/// <summary>A design on the field solver at one fidelity, as a model for the optimizer.</summary>
internal sealed class SolvedDesign(Design design, Responses responses, Fidelity fidelity) : IDifferentiableModel
{
    // A share of a parameter's range: far below a cell, and far above the rounding in the polygons.
    private const double NudgeShare = 1e-5;

    private readonly SolverOptions _options = new(responses.FrequenciesHz, MeshRules.For(fidelity));

    /// <summary>One nudge for each parameter. At an upper bound it points back, since shapes often change their nature there.</summary>
    public static Nudge[] Nudges(Design design, IReadOnlyList<double> values) =>
    [
        .. design.Parameters.Select((parameter, p) =>
        {
            double step = NudgeShare * (parameter.Max - parameter.Min);
            step = values[p] + step > parameter.Max ? -step : step;
            return new Nudge(design.Build([.. values.Select((value, q) => q == p ? value + step : value)]), step);
        }),
    ];

    public Evaluation Evaluate(double[] values, CancellationToken cancellation) => Solve(values, withJacobian: false, cancellation);

    public Evaluation EvaluateWithJacobian(double[] values, CancellationToken cancellation) => Solve(values, withJacobian: true, cancellation);

    private Evaluation Solve(double[] values, bool withJacobian, CancellationToken cancellation)
    {
        try
        {
            var board = design.Build(values);
            BoardCheck.Validate(board);
            var options = _options with { Nudges = withJacobian ? Nudges(design, values) : [] };
            var solution = Solver.Solve(board, options, cancellation);
            double[] outcome = Responses.Pack(solution.Network.Trace(0, 0), board.AreaMm2);
            return new Evaluation(outcome, withJacobian ? Jacobian(board, options.Nudges, solution) : null);
        }
        catch (InputException e)
        {
            // Within its bounds a design can still become a board that cannot be fed.
            return Evaluation.Invalid(e.Cause);
        }
    }

    private double[,] Jacobian(Board board, IReadOnlyList<Nudge> nudges, Solution solution)
    {
        var jacobian = new double[responses.Count, nudges.Count];
        foreach (var (p, nudge) in nudges.Index())
        {
            double[] column = Responses.Pack(solution.Derivatives[p].Trace(0, 0), (nudge.Board.AreaMm2 - board.AreaMm2) / nudge.Step);
            foreach (var (row, derivative) in column.Index())
            {
                jacobian[row, p] = derivative;
            }
        }

        return jacobian;
    }
}
