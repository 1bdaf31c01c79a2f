using static Rtls.Optimization.Cones.Vectors;

namespace Rtls.Optimization;

/// <summary>
/// Steps tend to line up, and leave a fit guessing at the slopes across them. A probe is one simulation in such a direction.
/// </summary>
/// <remarks>The constants are tuned, as <see cref="ResponseModel"/> says.</remarks>
internal static class DirectionProbe
{
    // Which runs count as near, and how far one must have moved out of the others' span to cover a direction.
    private const double NearRadii = 4;
    private const double LeastMoveRadii = 0.1;

    // A probe turns round if the bounds leave it less than this share of the length that it would have the other way.
    private const double LeastReachShare = 0.5;

    /// <summary>Simulates one radius away, if any direction is uncovered. The next fit finds the run in the history.</summary>
    /// <param name="model">Picks the more promising of the two senses.</param>
    public static void RunIfUncovered(Sample centre, LinearModel model, Simulator simulator)
    {
        var covered = CoveredBasis(NearbyRun.Around(centre, simulator), simulator.Radius);
        if (covered.Count < centre.Design.Length)
        {
            double[] direction = LeastCovered(covered, centre.Design.Length);
            simulator.RunDifferences([DesignAlong(direction, simulator.Radius, centre, model, simulator.Problem)]);
        }
    }

    /// <summary>Gram-Schmidt on the nearby moves. Invalid runs count, so that a probe that failed is not repeated.</summary>
    private static List<double[]> CoveredBasis(IEnumerable<NearbyRun> runs, double radius)
    {
        List<double[]> basis = [];
        foreach (var run in runs.TakeWhile(run => run.Distance <= NearRadii * radius))
        {
            double[] rest = Remainder(run.Move, basis);
            if (Norm(rest) > LeastMoveRadii * radius)
            {
                basis.Add(Unit(rest));
            }
        }

        return basis;
    }

    /// <summary>A unit vector square to the basis, from the axis that sticks out of it most.</summary>
    private static double[] LeastCovered(List<double[]> basis, int parameters) =>
        Unit(Enumerable.Range(0, parameters).Select(d => Remainder(Axis(parameters, d, 1), basis)).MaxBy(rest => Norm(rest))!);

    private static double[] DesignAlong(double[] direction, double length, Sample centre, LinearModel model, Problem problem)
    {
        double[] Move(double sense) => Scaled(sense * length, direction);
        double[] Design(double sense) => problem.Move(centre.Design, Move(sense));
        double Reach(double sense) => Distance(problem.ToUnit(Design(sense)), problem.ToUnit(centre.Design));
        Score Predict(double sense) => problem.Goal.Score(model.Predict(Move(sense)));
        double better = Predict(1).Beats(Predict(-1)) ? 1 : -1;
        return Design(Reach(better) < LeastReachShare * Reach(-better) ? -better : better);
    }

    private static double[] Remainder(double[] vector, List<double[]> basis)
    {
        double[] rest = [.. vector];
        basis.ForEach(known => AddScaled(rest, -Dot(known, rest), known));
        return rest;
    }

    private static double[] Unit(double[] vector) => Scaled(1 / Norm(vector), vector);
}
