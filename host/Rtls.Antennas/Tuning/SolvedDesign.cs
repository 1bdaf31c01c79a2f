using Rtls.Antennas.Designs;
using Rtls.Antennas.Goals;
using Rtls.Fdtd;
using Rtls.Fdtd.Meshing;
using Rtls.Files;
using Rtls.Optimization;
using Rtls.Rf.Boards;

namespace Rtls.Antennas.Tuning;

/// <summary>A design on the field solver on one mesh, as a model for the optimizer.</summary>
internal sealed class SolvedDesign(Design design, Responses responses, MeshRules mesh, Margins? margins = null)
    : IDifferentiableModel
{
    // A share of a parameter's range: far below a cell, and far above the rounding in the polygons.
    private const double NudgeShare = 1e-5;

    private readonly SolverOptions _options = new(responses.FrequenciesHz, mesh)
    {
        DesignBand = responses.Band,
        RecordFarField = responses.FarFieldHz.Length > 0,
    };

    /// <summary>The design's parameters and goals on a mesh, with a cheaper one beside it if there is one.</summary>
    public static Problem Problem(Design design, Responses responses, MeshRules mesh, MeshRules? cheaper, Margins? margins = null)
    {
        var model = For(design, responses, mesh, margins);
        return new Problem(design.Ranges, model, responses.Goal)
        {
            LowFidelityModel = cheaper is null ? null : For(design, responses, cheaper, margins),
            Resonances = responses.Resonances,
        };
    }

    /// <summary>One for each parameter. At an upper bound it points back, since shapes often change their nature there.</summary>
    public static Nudge[] Nudges(Design design, IReadOnlyList<double> values) =>
    [
        .. design.Parameters.Select((parameter, p) =>
        {
            double step = NudgeShare * (parameter.Max - parameter.Min);
            step = values[p] + step > parameter.Max ? -step : step;
            return new Nudge(design.Build([.. values.Select((value, q) => q == p ? value + step : value)]), step);
        }),
    ];

    public Evaluation Evaluate(double[] values, CancellationToken cancellation) => Solve(values, false, cancellation);

    public Evaluation EvaluateWithJacobian(double[] values, CancellationToken cancellation) => Solve(values, true, cancellation);

    // The solver differentiates S-parameters only, so with a goal on the far field it offers no Jacobian.
    private static IModel For(Design design, Responses responses, MeshRules mesh, Margins? margins)
    {
        var model = new SolvedDesign(design, responses, mesh, margins);
        return responses.FarFieldHz.Length == 0 ? model : new ValuesOnly(model);
    }

    private Evaluation Solve(double[] values, bool withJacobian, CancellationToken cancellation)
    {
        try
        {
            var board = design.Build(values);
            BoardCheck.Validate(board);
            var nudges = withJacobian ? Nudges(design, values) : [];
            var solution = Solver.Solve(board, _options with { Nudges = nudges }, cancellation);
            var field =
                _options.RecordFarField ? solution.FarFieldAt(responses.FarFieldHz, cancellation, responses.Sphere) : null;
            var outcome = Outcome.Of(board, solution.Network, field);
            double[] centre = responses.Of(outcome);
            var found = new Evaluation(centre, withJacobian ? Jacobian(outcome, centre, nudges, solution) : null);
            return margins?.Apply(found) ?? found;
        }
        catch (InputException e)
        {
            // Within its bounds a design can still become a board that cannot be fed.
            return Evaluation.Invalid(e.Cause);
        }
    }

    // Measuring the nudged board with the linearized S-parameters carries the solver's derivatives through to any measure.
    private double[,] Jacobian(Outcome outcome, double[] centre, Nudge[] nudges, Solution solution)
    {
        var jacobian = new double[centre.Length, nudges.Length];
        Parallel.For(0, nudges.Length, p =>
        {
            var (board, step) = nudges[p];
            double[] moved = responses.Of(outcome.Moved(solution.Derivatives[p], step) with { Board = board });
            for (int row = 0; row < centre.Length; row++)
            {
                jacobian[row, p] = (moved[row] - centre[row]) / step;
            }
        });
        return jacobian;
    }

    private sealed class ValuesOnly(IModel model) : IModel
    {
        public Evaluation Evaluate(double[] design, CancellationToken cancellation) => model.Evaluate(design, cancellation);
    }
}
