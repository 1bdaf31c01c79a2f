using Rtls.Optimization.Cones;

namespace Rtls.Optimization;

/// <summary>
/// The best step for any goal. A weighted sum needs one cone program. A smooth function of measures is replaced by its tangent
/// at the step so far, which is a weighted sum again, and the step moves towards that sum's best (Frank and Wolfe's method).
/// </summary>
internal static class StepFinder
{
    private const int MaxTangents = 12;
    private const int LineSearchSteps = 40;
    private const double RelativeNudge = 1e-6;

    public static Step Find(Problem problem, LinearModel model, double radius, IReadOnlyList<double> curvatures)
    {
        var goal = problem.Goal;
        if (goal.Function is null)
        {
            return Subproblem.Solve(problem, model, radius, curvatures);
        }

        var best = new Step(new double[model.Columns.Length], model.Centre.Score, 0);
        for (int i = 0; i < MaxTangents; i++)
        {
            var corner = Subproblem.Solve(problem, model, radius, curvatures, Tangent(goal, model, best.Move));

            // The limits come first, and between two steps that are within them so is every other.
            double[] from = best.Predicted.Violation > corner.Predicted.Violation && i == 0 ? corner.Move : best.Move;
            double[] move = BestBetween(from, corner.Move, step => goal.Objective(model.Predict(step)));
            var next = corner with { Move = move, Predicted = Subproblem.Predict(goal, model, move, curvatures) };
            if (i > 0 && !(next.Predicted.Objective < best.Predicted.Objective))
            {
                break;
            }

            best = next;
        }

        return best;
    }

    private static WeightedMeasure[] Tangent(Goal goal, LinearModel model, double[] move)
    {
        double[] values = goal.Values(model.Predict(move));
        return [.. goal.Minimize.Select((part, j) =>
        {
            double nudge = RelativeNudge * Math.Max(Math.Abs(values[j]), RelativeNudge * model.Slope(part.Measure));
            double At(double shift) => goal.Function!([.. values.Select((value, k) => k == j ? value + shift : value)]);
            double slope = (At(nudge) - At(-nudge)) / (2 * nudge);
            return part with { Weight = double.IsFinite(slope) ? slope : 0 };
        })];
    }

    private static double[] BestBetween(double[] from, double[] to, Func<double[], double> objective)
    {
        var (low, high) = (0.0, 1.0);
        for (int i = 0; i < LineSearchSteps; i++)
        {
            double third = (high - low) / 3;
            bool rightIsBetter =
                objective(Vectors.Between(from, to, high - third)) < objective(Vectors.Between(from, to, low + third));
            (low, high) = rightIsBetter ? (low + third, high) : (low, high - third);
        }

        return Vectors.Between(from, to, high == 1 ? 1 : low);
    }
}
