namespace Rtls.Optimization;

/// <summary>Differences with steps that never change: the baselines of Bekasiewicz (2023).</summary>
/// <param name="step">A parameter's step, as a fraction of its range.</param>
internal sealed class FixedDifferences(Func<Parameter, double> step, bool central = false, bool lowFidelity = false)
    : IJacobianStrategy
{
    // The largest of the fractions that the paper compares. It takes them of the start, which can be zero.
    private const double ShareOfRange = 0.02;

    // The paper's value for single precision, in equation (9).
    private const double Precision = 1e-7;

    public static double Fraction(Parameter _) => ShareOfRange;

    /// <summary>The root of single precision in the parameter's own unit, capped for small lengths given in metres.</summary>
    public static double RootOfPrecision(Parameter parameter) =>
        Math.Min(Math.Sqrt(Precision) / parameter.Range, StepSizer.InitialStep);

    public static double UsersOrFraction(Parameter parameter) =>
        parameter.DifferenceStep / parameter.Range ?? Fraction(parameter);

    /// <summary>Replaces some columns by forward differences, with the user's steps where there are any.</summary>
    public static LinearModel Refresh(LinearModel model, IEnumerable<int> parameters, Simulator simulator, bool lowFidelity) =>
        OneSidedDifferences.Update(
            model, parameters, [.. simulator.Problem.Parameters.Select(UsersOrFraction)], simulator, lowFidelity).Model;

    public LinearModel Linearize(Sample centre, LinearModel? previous, Simulator simulator)
    {
        if (ReferenceEquals(previous?.Centre, centre))
        {
            return previous;
        }

        double[] steps = [.. simulator.Problem.Parameters.Select(step)];
        var blank = LinearModel.Flat(centre);
        var (forward, taken) = OneSidedDifferences.Update(blank, blank.Parameters, steps, simulator, lowFidelity);
        return central ? WithOtherSide(forward, taken, simulator) : forward;
    }

    // A column stays one-sided where the other side is out of bounds or invalid.
    private static LinearModel WithOtherSide(LinearModel forward, double[] taken, Simulator simulator)
    {
        var (problem, centre) = (simulator.Problem, forward.Centre);
        double[] position = problem.ToUnit(centre.Design);
        int[] twoSided = [.. forward.Parameters.Where(d => taken[d] > 0 && position[d] >= taken[d])];
        var samples = simulator.RunDifferences([.. twoSided.Select(d => problem.Move(centre.Design, d, -taken[d]))]);
        double[][] columns = [.. forward.Columns];
        foreach (var (d, behind) in twoSided.Zip(samples).Where(pair => pair.Second is not null))
        {
            columns[d] = [.. columns[d].Select((slope, i) =>
                (slope + ((centre.Responses[i] - behind!.Responses[i]) / taken[d])) / 2)];
        }

        return new LinearModel(centre, columns);
    }
}
