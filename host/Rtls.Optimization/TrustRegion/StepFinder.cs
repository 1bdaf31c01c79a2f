using Rtls.Optimization.Cones;

namespace Rtls.Optimization;

/// <summary>The best step for any model and goal, from one cone program or a sequence of them. No simulation is run.</summary>
/// <param name="curvatures">For each limit, the back-off per squared length of the step.</param>
internal sealed class StepFinder(Problem problem, double radius, IReadOnlyList<double> curvatures)
{
    private const int MaxSurfaceRounds = 5;
    private const int MaxGoalRounds = 10;
    private const int Halvings = 8;
    private const int Sweeps = 3;
    private const int LineSearchSteps = 30;
    private const double RelativeNudge = 1e-6;
    private const double SettledShare = 0.02;

    public Step Find(LinearModel model) => model.Surface is { } surface ? OnSurface(model, surface) : OnPlane(model);

    private Step OnPlane(LinearModel model) =>
        problem.Goal.Function is null ? Subproblem.Solve(problem, model, radius, curvatures) : ForFunction(model);

    /// <summary>
    /// Sequential quadratic programming: each round takes the surface's tangent and curvature at the step so far.
    /// </summary>
    private Step OnSurface(LinearModel model, ResponseSurface surface)
    {
        Score Predict(double[] move) => Subproblem.Predict(problem.Goal, surface.Predict(move), model.Length(move), curvatures);
        double[] best = new double[model.Columns.Length];
        var aim = OnPlane(model);
        for (int round = 1; ; round++)
        {
            var merit = new Merit();
            merit.Weigh(Predict(best), aim);
            double[] next = Enumerable.Range(0, Halvings).Select(i => Vectors.Between(best, aim.Move, Math.Pow(0.5, i)))
                .Prepend(best).MaxBy(move => merit.Gain(model.Centre.Score, Predict(move)))!;
            bool settled = round > 1 && Vectors.Distance(best, next) <= SettledShare * Vectors.Norm(next);
            best = next;
            if (settled || round == MaxSurfaceRounds)
            {
                // What the rounds leave of a violation is the back-off's to learn.
                var score = Predict(best);
                score = aim.Predicted.IsFeasible ? score with { Violation = 0 } : score;
                return aim with { Move = best, Predicted = score, Length = model.Length(best) };
            }

            var bowl = Bowl.Of(surface.Hessian(best, aim.Weights), best);
            aim = OnPlane(surface.Tangent(best) with { Bowl = bowl, Metric = model.Metric });
        }
    }

    /// <summary>
    /// A smooth function of measures is replaced by its tangent at the step so far, which is a weighted sum. The next step is
    /// the best mixture of the steps for all such sums, and is within the limits because they all are.
    /// </summary>
    private Step ForFunction(LinearModel model)
    {
        Score Predict(double[] move) => Subproblem.Predict(problem.Goal, model, move, curvatures);
        double[] still = new double[model.Columns.Length];
        var best = Subproblem.Solve(problem, model, radius, curvatures, Tangent(model, still));
        List<double[]> corners = Predict(still).Violation > best.Predicted.Violation ? [best.Move] : [best.Move, still];
        List<double> shares = [1, .. new double[corners.Count - 1]];
        for (int round = 0; round < MaxGoalRounds; round++)
        {
            double[] move = Remix(corners, shares, mixed => Predict(mixed).Objective);
            if (round > 0 && !(Predict(move).Objective < best.Predicted.Objective))
            {
                break;
            }

            var corner = Subproblem.Solve(problem, model, radius, curvatures, Tangent(model, move));
            best = corner with { Move = move, Predicted = Predict(move), Length = model.Length(move) };
            corners.Add(corner.Move);
            shares.Add(0);
        }

        return best;
    }

    /// <summary>Shifts shares between each two corners in turn, to where the objective is least.</summary>
    private static double[] Remix(List<double[]> corners, List<double> shares, Func<double[], double> objective)
    {
        double[] move = new double[corners[0].Length];
        corners.Zip(shares).ToList().ForEach(part => Vectors.AddScaled(move, part.Second, part.First));
        int[] used = [.. Enumerable.Range(0, corners.Count).Where(i => shares[i] > 0 || i == corners.Count - 1)];
        var pairs = used.SelectMany(i => used.Where(j => j < i).Select(j => (i, j)));
        foreach (var (i, j) in Enumerable.Repeat(pairs, used.Length > 2 ? Sweeps : 1).SelectMany(sweep => sweep))
        {
            double[] Shifted(double share) => [.. move.Select((x, d) => x + (share * (corners[i][d] - corners[j][d])))];
            double shift = Least(-shares[i], shares[j], share => objective(Shifted(share)));
            (move, shares[i], shares[j]) = (Shifted(shift), shares[i] + shift, shares[j] - shift);
        }

        return move;
    }

    private static double Least(double from, double to, Func<double, double> objective)
    {
        var (low, high) = (from, to);
        for (int i = 0; i < LineSearchSteps; i++)
        {
            double third = (high - low) / 3;
            (low, high) = objective(high - third) < objective(low + third) ? (low + third, high) : (low, high - third);
        }

        return new[] { 0, from, to, low }.MinBy(x => objective(x) is var value && double.IsNaN(value) ? double.MaxValue : value);
    }

    private WeightedMeasure[] Tangent(LinearModel model, double[] move)
    {
        var goal = problem.Goal;
        double[] values = goal.Values(model.Predict(move));
        return [.. goal.Minimize.Select((part, j) =>
        {
            double nudge = RelativeNudge * Math.Max(Math.Abs(values[j]), RelativeNudge * model.Slope(part.Measure));
            double At(double shift) => goal.Function!([.. values.Select((value, k) => k == j ? value + shift : value)]);
            double slope = (At(nudge) - At(-nudge)) / (2 * nudge);
            return part with { Weight = double.IsFinite(slope) ? slope : 0 };
        })];
    }
}
