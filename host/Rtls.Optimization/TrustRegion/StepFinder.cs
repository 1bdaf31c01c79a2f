using Rtls.Optimization.Cones;

namespace Rtls.Optimization;

/// <summary>
/// The best step for any model and goal. No simulation is run. A <see cref="Subproblem"/> takes only a linear model and a
/// weighted sum of measures, so a curved model and a smooth function of measures each become a sequence of subproblems.
/// </summary>
/// <param name="curvatures">For each limit, the back-off per squared length of the step.</param>
internal sealed class StepFinder(Problem problem, double radius, IReadOnlyList<double> curvatures)
{
    // Caps on the work for one step; chosen, not derived. A step that they cut short is still judged by its simulation.
    private const int MaxSurfaceRounds = 5;
    private const int MaxFunctionRounds = 10;

    // The line search tries the whole way to a round's aim, half of it, and so on down to 1/128.
    private const int LineSearchPoints = 8;

    // A round that changes the step by less than this share of its length is the last. Chosen, not derived.
    private const double SettledShare = 0.02;

    // For central differences of the goal's function, which has no noise: near the cube root of double precision.
    private const double RelativeNudge = 1e-6;

    public Step Find(LinearModel model) => model.Surface is { } surface ? OnSurface(model, surface) : OnPlane(model);

    private Step OnPlane(LinearModel model) =>
        problem.Goal.Function is null ? Subproblem.Solve(problem, model, radius, curvatures) : ForFunction(model);

    /// <summary>
    /// Sequential quadratic programming with a line search: chapter 18 of Nocedal and Wright, "Numerical Optimization" (2006).
    /// Each round aims at the best step for the surface's tangent and curvature at the move so far.
    /// </summary>
    private Step OnSurface(LinearModel model, ResponseSurface surface)
    {
        Score Predict(double[] move) => Subproblem.Predict(problem.Goal, surface.Predict(move), model.Length(move), curvatures);
        var aim = OnPlane(model);
        double[] move = SearchLine(new double[model.Columns.Length], aim, model.Centre.Score, Predict);
        for (int round = 1; round < MaxSurfaceRounds; round++)
        {
            // The last aim's weights make this the Hessian of the Lagrangian.
            var bowl = Bowl.Of(surface.Hessian(move, aim.Weights), move);
            aim = OnPlane(surface.Tangent(move) with { Bowl = bowl, Metric = model.Metric });
            double[] before = move;
            move = SearchLine(before, aim, model.Centre.Score, Predict);
            if (Vectors.Distance(before, move) <= SettledShare * Vectors.Norm(move))
            {
                break;
            }
        }

        // What the rounds leave of a violation is the back-off's to learn.
        var score = aim.Predicted.IsFeasible ? Predict(move) with { Violation = 0 } : Predict(move);
        return aim with { Move = move, Predicted = score, Length = model.Length(move) };
    }

    /// <summary>The move of best merit on the way to an aim, or the old move if the surface makes all worse.</summary>
    private static double[] SearchLine(double[] from, Step aim, Score centre, Func<double[], Score> predict)
    {
        var merit = new Merit();
        merit.Weigh(predict(from), aim);
        var candidates = Enumerable.Range(0, LineSearchPoints).Select(i => Vectors.Between(from, aim.Move, Math.Pow(0.5, i)));
        return candidates.Prepend(from).MaxBy(move => merit.Gain(centre, predict(move)))!;
    }

    /// <summary>
    /// After von Hohenbalken, "Simplicial decomposition in nonlinear programming algorithms" (1977). The function's tangent at
    /// the move so far is a weighted sum, whose best step is a new corner. The next move is the best mixture of all corners,
    /// and is within the limits because they all are.
    /// </summary>
    private Step ForFunction(LinearModel model)
    {
        Score Predict(double[] move) => Subproblem.Predict(problem.Goal, model, move, curvatures);
        Step CornerFrom(double[] move) => Subproblem.Solve(problem, model, radius, curvatures, FunctionTangent(model, move));
        double[] still = new double[model.Columns.Length];
        var best = CornerFrom(still);
        var mixture = new StepMixture(best.Move);

        // Standing still is a corner too, which allows short steps, unless a share of it would bring violation back.
        if (!(Predict(still).Violation > best.Predicted.Violation))
        {
            mixture.AddCorner(still);
        }

        for (int round = 0; round < MaxFunctionRounds; round++)
        {
            double[] move = mixture.Minimize(mixed => Predict(mixed).Objective);
            var score = Predict(move);
            if (round > 0 && !(score.Objective < best.Predicted.Objective))
            {
                break;
            }

            // The corner's multipliers stand in for the mixture's, which has none.
            var corner = CornerFrom(move);
            best = corner with { Move = move, Predicted = score, Length = model.Length(move) };
            mixture.AddCorner(corner.Move);
        }

        return best;
    }

    /// <summary>The goal's measures, each weighted by the function's slope along it after a move.</summary>
    private WeightedMeasure[] FunctionTangent(LinearModel model, double[] move)
    {
        var goal = problem.Goal;
        double[] values = goal.Values(model.Predict(move));
        return [.. goal.Minimize.Select((part, j) =>
        {
            // A measure at zero has no size of its own, so its slope lends it one.
            double nudge = RelativeNudge * Math.Max(Math.Abs(values[j]), RelativeNudge * model.Slope(part.Measure));
            double At(double shift) => goal.Function!([.. values.Select((value, k) => k == j ? value + shift : value)]);
            double slope = (At(nudge) - At(-nudge)) / (2 * nudge);
            return part with { Weight = double.IsFinite(slope) ? slope : 0 };
        })];
    }
}
