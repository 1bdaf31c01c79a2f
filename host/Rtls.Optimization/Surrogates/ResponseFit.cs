using static Rtls.Optimization.Cones.Vectors;

namespace Rtls.Optimization;

/// <summary>
/// Fits a <see cref="ResponseSurface"/> round each centre of a run. Each fit hands its smoothness and the parameters' speeds on
/// to the next, so that these are refined a little in every iteration and never searched for afresh.
/// </summary>
/// <remarks>The constants are tuned, as <see cref="ResponseModel"/> says.</remarks>
/// <param name="first">The first differences, which give the first speeds.</param>
/// <param name="isTrend">Whether they stay as a plane under every fit. A cheaper model's runs enter in no other way.</param>
internal sealed class ResponseFit(Goal goal, LinearModel first, bool isTrend)
{
    // Powers of the parameters' speeds, for the fit's coordinates and for the region's shape. 0 would ignore the speeds,
    // and 1 would make all parameters equally fast.
    private const double StretchPower = 0.8;
    private const double MetricPower = 0.4;

    // Runs in a fit, counted in the n + 1 that fix a plane. The work grows as their cube, hence a cap, which
    // in turn gives way where it would leave too few for each parameter.
    private const int PlanesOfRuns = 8;
    private const int RunCap = 100;
    private const int LeastRunsPerParameter = 3;

    // A single response has folded all the others into itself, so it bends sooner than the process otherwise allows.
    private const double ShortestScalarLength = 0.1;

    // A change of so many standard deviations stands out of the noise.
    private const double NoiseDeviations = 3;

    // Until the runs can tell: smooth across the whole unit cube, and all but free of noise.
    private Smoothness _smoothness = new(Length: 1, Noise: 1e-3);
    private double[] _stretch = first.SpeedMetric(goal, StretchPower);

    /// <summary>Over this distance a response changes by just enough to stand out of its noise.</summary>
    public double NoiseLength => NoiseDeviations * _smoothness.Noise * _smoothness.Length;

    private int Parameters => first.Columns.Length;

    private int MostRuns => Math.Min(PlanesOfRuns * (Parameters + 1), Math.Max(RunCap, LeastRunsPerParameter * Parameters));

    /// <summary>Returns the new surface's tangent at the centre, which carries the surface and the region's shape.</summary>
    /// <param name="runs">The nearest first.</param>
    public LinearModel Update(Sample centre, IEnumerable<NearbyRun> runs)
    {
        var plane = isTrend ? new LinearModel(centre, first.Columns) : LinearModel.Flat(centre);
        var process = FitResiduals(plane, [.. runs.Where(run => run.IsValid).Take(MostRuns)]);
        var surface = new ResponseSurface(goal, plane, process, _stretch);
        var tangent = surface.Tangent(new double[Parameters]);
        (_smoothness, _stretch) = (process.Smoothness, tangent.SpeedMetric(goal, StretchPower));
        return tangent with { Surface = surface, Metric = tangent.SpeedMetric(goal, MetricPower) };
    }

    private GaussianProcess FitResiduals(LinearModel plane, NearbyRun[] runs)
    {
        var process = new GaussianProcess(
            [.. runs.Select(run => Product(_stretch, run.Move))],
            [.. runs.Select(run => Difference(run.Responses, plane.Predict(run.Move)))],
            _smoothness);

        // A plane's n + 1 runs and one more fit any smoothness.
        return runs.Length <= Parameters + 2 ? process
            : goal.IsScalar ? process.Refit(ShortestScalarLength)
            : process.Refit();
    }
}
