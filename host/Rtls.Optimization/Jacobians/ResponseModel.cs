using static Rtls.Optimization.Cones.Vectors;

namespace Rtls.Optimization;

/// <summary>
/// Fits every response to the nearest designs simulated so far, failed steps included, and so learns slopes, curvature and noise
/// from one simulation an iteration. It spends another only when steps keep failing and some direction has no design nearby.
/// </summary>
internal sealed class ResponseModel : IJacobianStrategy
{
    // Powers of the parameters' speeds, for the fit's coordinates and for the region's shape.
    private const double StretchPower = 0.8;
    private const double MetricPower = 0.4;

    private const double PoorGain = 0.1;
    private const double GoodGain = 0.6;
    private const int FailuresBeforeProbe = 2;

    // In radii: which designs count as near, and how far they must have moved to cover a direction.
    private const double Near = 4;
    private const double LeastMove = 0.1;

    // A single response has folded all the others into itself, so it bends sooner, and one failure says less about it.
    private const double ShortestScalarLength = 0.1;
    private const int VainRestarts = 2;
    private const double LeastGain = 0.01;

    private Smoothness _smoothness = new(Length: 1, Noise: 1e-3);
    private double[][]? _trend;
    private double[] _stretch = [];
    private int _failures;
    private int _vainRestarts;
    private double _objectiveAtRestart = double.PositiveInfinity;
    private bool _wantsDirection;

    /// <summary>Over this distance a response changes by about three times its noise.</summary>
    public double NoiseLength => 3 * _smoothness.Noise * _smoothness.Length;

    public static StopReason Search(Simulator simulator, Sample start)
    {
        var blank = LinearModel.Flat(start);
        double size = Math.Min(simulator.Radius, 1) / 2;
        double[] steps = [.. simulator.Problem.ToUnit(start.Design).Select(position => position > 0.5 ? -size : size)];
        bool lowFidelity = simulator.Problem.LowFidelityModel is not null;
        var (first, _) = OneSidedDifferences.Update(blank, blank.Parameters, steps, simulator, lowFidelity);
        var strategy = new ResponseModel
        {
            _trend = lowFidelity ? first.Columns : null,
            _stretch = first.SpeedMetric(simulator.Problem.Goal, StretchPower),
        };
        return TrustRegionMinimizer.Descend(simulator, simulator.Best!, strategy);
    }

    public LinearModel Linearize(Sample centre, LinearModel? previous, Simulator simulator)
    {
        if (_wantsDirection && Unexplored(centre, simulator) is { } direction)
        {
            Probe(centre, direction, previous!, simulator);
        }

        var problem = simulator.Problem;
        var plane = _trend is null ? LinearModel.Flat(centre) : new LinearModel(centre, _trend);
        int most = Math.Min(8 * (centre.Design.Length + 1), Math.Max(100, 3 * centre.Design.Length));
        var near = Neighbours(centre, simulator).Where(run => run.Responses.Length > 0).Take(most).ToArray();
        var process = new GaussianProcess(
            [.. near.Select(run => Product(_stretch, run.Move))],
            [.. near.Select(run => Difference(run.Responses, plane.Predict(run.Move)))],
            _smoothness);

        // So few designs fit any smoothness.
        process = near.Length <= centre.Design.Length + 2 ? process
            : problem.Goal.IsScalar ? process.Refit(ShortestScalarLength)
            : process.Refit();
        _smoothness = process.Smoothness;
        var surface = new ResponseSurface(problem.Goal, plane, process, _stretch);
        var model = surface.Tangent(new double[centre.Design.Length]) with { Surface = surface };
        _stretch = model.SpeedMetric(problem.Goal, StretchPower);
        return model with { Metric = model.SpeedMetric(problem.Goal, MetricPower) };
    }

    public double Review(Trial trial, Simulator simulator)
    {
        _wantsDirection = trial.GainRatio < PoorGain && _failures >= FailuresBeforeProbe;
        _failures = trial.GainRatio > 0 ? 0 : _failures + 1;
        if (trial.Sample is null)
        {
            return trial.UsualRadius;
        }

        // A failed step has taught the model, and its correction lies about as far away. So the region shrinks slowly.
        double radius = trial.GainRatio switch
        {
            < PoorGain => Math.Max((_failures <= 1 ? 0.85 : 0.6) * trial.Step.Length, 0.4 * trial.Radius),
            > GoodGain => Math.Max(1.6 * trial.Step.Length, trial.Radius),
            _ => trial.Radius,
        };
        return HasGivenUp(simulator) ? 0 : Math.Max(radius, Math.Min(NoiseLength, trial.Radius));
    }

    // That the model sees no gain means little until it has been checked close by, in every direction.
    public double? Reconsider(Simulator simulator)
    {
        _failures++;
        _wantsDirection = true;
        double radius = Math.Max(simulator.Radius / 2, Math.Min(NoiseLength, simulator.Radius));
        return radius < simulator.Options.Tolerance || HasGivenUp(simulator) ? Restart(simulator) : radius;
    }

    private double? Restart(Simulator simulator)
    {
        double objective = simulator.Best!.Score.Objective;
        _vainRestarts = _objectiveAtRestart - objective > LeastGain * Math.Abs(objective) ? 0 : _vainRestarts + 1;
        (_objectiveAtRestart, _failures) = (objective, 0);
        return simulator.Problem.Goal.IsScalar && _vainRestarts < VainRestarts ? simulator.Options.InitialRadius : null;
    }

    private bool HasGivenUp(Simulator simulator) => _failures > simulator.Problem.Parameters.Count + 8;

    private static IEnumerable<(double[] Move, double[] Responses)> Neighbours(Sample centre, Simulator simulator)
    {
        double[] origin = simulator.Problem.ToUnit(centre.Design);
        return simulator.OwnRuns.Where(run => !run.IsLowFidelity)
            .Select(run => (Move: Difference(simulator.Problem.ToUnit(run.Design), origin), run.Responses))
            .OrderBy(run => Norm(run.Move));
    }

    /// <summary>A unit vector along which no nearby design has moved much, or null.</summary>
    private static double[]? Unexplored(Sample centre, Simulator simulator)
    {
        List<double[]> basis = [];
        double[] Remainder(double[] vector)
        {
            double[] rest = [.. vector];
            basis.ForEach(known => AddScaled(rest, -Dot(known, rest), known));
            return rest;
        }

        foreach (var (move, _) in Neighbours(centre, simulator).TakeWhile(run => Norm(run.Move) <= Near * simulator.Radius))
        {
            if (Remainder(move) is var rest && Norm(rest) > LeastMove * simulator.Radius)
            {
                basis.Add(Scaled(1 / Norm(rest), rest));
            }
        }

        int count = centre.Design.Length;
        double[] widest = Enumerable.Range(0, count).Select(d => Remainder(Axis(count, d, 1))).MaxBy(rest => Norm(rest))!;
        return basis.Count < count ? Scaled(1 / Norm(widest), widest) : null;
    }

    // Of the two senses, the one that the bounds cut less, or else the one that looks better.
    private static void Probe(Sample centre, double[] direction, LinearModel model, Simulator simulator)
    {
        var problem = simulator.Problem;
        double length = simulator.Radius;
        double[] Toward(double sense) => problem.Move(centre.Design, Scaled(sense * length, direction));
        double Reach(double sense) => Distance(problem.ToUnit(Toward(sense)), problem.ToUnit(centre.Design));
        Score Look(double sense) => problem.Goal.Score(model.Predict(Scaled(sense * length, direction)));
        double better = Look(1).Beats(Look(-1)) ? 1 : -1;
        simulator.RunDifferences([Toward(Reach(better) < Reach(-better) / 2 ? -better : better)]);
    }
}
