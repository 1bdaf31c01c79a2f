using Rtls.External.Problems;
using Rtls.Optimization;
using Rtls.Rf;

namespace Rtls.External.Results;

/// <summary>
/// A problem's goals in the optimizer's terms. The optimizer needs the same responses from every run, so the start design's
/// frequencies serve for all: a fixed sweep is used as it is, and any other is interpolated.
/// </summary>
internal sealed class ResponseLayout
{
    // More would slow each step's subproblem and add nothing that a solver resolves.
    private const int MaxPointsInBand = 400;

    private readonly IReadOnlyDictionary<string, Curve> _start;
    private readonly List<Func<IReadOnlyDictionary<string, Curve>, IEnumerable<double>>> _parts = [];
    private readonly List<(ProblemGoal Goal, Measure Measure)> _goals;
    private int _count;

    public ResponseLayout(IEnumerable<ProblemGoal> goals, ResonanceTargets? resonances, IReadOnlyDictionary<string, Curve> start)
    {
        _start = start;
        _goals = [.. goals.Select(goal => (goal, Add(goal)))];
        Goal = new Goal(Objective(), [.. _goals.Where(g => g.Goal.Limit is not null).Select(g => LimitOf(g.Goal, g.Measure))]);
        if (resonances is { } dips)
        {
            double[] sweepHz = [.. Frequencies("s11", dips.Sweep)];
            Resonances = new Resonances(sweepHz, AddComplex("s11", sweepHz), dips.TargetsHz);
        }
    }

    public Goal Goal { get; }

    public Resonances? Resonances { get; }

    /// <summary>Null if a list of values is longer or shorter than the start design's.</summary>
    public double[]? Pack(IReadOnlyDictionary<string, Curve> curves) =>
        curves.All(curve => curve.Value.Hz is not null || curve.Value.Re.Length == _start[curve.Key].Re.Length)
            ? [.. _parts.SelectMany(part => part(curves))]
            : null;

    /// <summary>Each goal's worst value, in its own unit.</summary>
    public double[] Values(double[] responses) =>
    [
        .. from g in _goals
           let value = g.Measure.Of(responses)
           select g.Measure.IsMagnitude ? Physics.AmplitudeDb(value) : Signed(g.Goal, value),
    ];

    /// <summary>The optimizer only makes things small, so what should be large is negated.</summary>
    private static double Signed(ProblemGoal goal, double value) => goal.IsLowerBetter ? value : -value;

    private static Limit LimitOf(ProblemGoal goal, Measure measure) =>
        new(measure, measure.IsMagnitude ? Physics.AmplitudeRatio(goal.Limit!.Value) : Signed(goal, goal.Limit!.Value));

    /// <summary>The goals with no limit, or else the first goal's quantity over all the bands in which it is limited.</summary>
    private WeightedMeasure[] Objective() =>
        _goals.FindAll(g => g.Goal.Limit is null) is { Count: > 0 } free
            ? [.. free.Select(g => new WeightedMeasure(g.Measure, g.Goal.Weight))]
            : [new WeightedMeasure(FirstQuantity(), 1)];

    private Measure FirstQuantity()
    {
        var (first, measure) = _goals[0];
        var terms = _goals.Where(g => (g.Goal.Quantity, g.Goal.IsLowerBetter) == (first.Quantity, first.IsLowerBetter))
            .SelectMany(g => g.Measure.Terms);
        return measure.IsMagnitude ? Measure.WorstMagnitude(first.Measure, terms) : Measure.Largest(first.Measure, terms);
    }

    private Measure Add(ProblemGoal goal)
    {
        string name = goal.Quantity.Name;
        double[] hz = goal.Bands.Count > 0
            ? goal.Frequencies.SamplesHz(band => Frequencies(name, band))
            : _start[name].Hz ?? [];
        if (goal.Quantity.Ports is not null && goal.IsLowerBetter)
        {
            // The complex value stays nearly linear through a resonance, where decibels do not.
            return Measure.WorstMagnitude(goal.Measure, AddComplex(name, hz));
        }

        IEnumerable<double> Read(Curve curve) => hz is [] ? curve.Re
            : hz.Select(curve.At).Select(v => goal.Quantity.Ports is null ? v.Real : Physics.AmplitudeDb(v.Magnitude));
        _parts.Add(curves => Read(curves[name]).Select(value => Signed(goal, value)));
        return Measure.Largest(goal.Measure, Reserve(Read(_start[name]).Count(), width: 1));
    }

    private int[] AddComplex(string name, double[] hz)
    {
        _parts.Add(curves => hz.Select(curves[name].At).SelectMany(value => new[] { value.Real, value.Imaginary }));
        return Reserve(hz.Length, width: 2);
    }

    private int[] Reserve(int terms, int width)
    {
        int first = _count;
        _count += terms * width;
        return [.. Enumerable.Range(0, terms).Select(n => first + (n * width))];
    }

    private IEnumerable<double> Frequencies(string name, FrequencyBand band)
    {
        double[] inside = [.. _start[name].Hz!.Where(band.Contains)
            .Where(hz => !Curve.Coincide(hz, band.LowHz) && !Curve.Coincide(hz, band.HighHz))];
        int stride = 1 + (inside.Length / (MaxPointsInBand + 1));
        return inside.Where((_, n) => n % stride == 0).Prepend(band.LowHz).Append(band.HighHz).Distinct();
    }
}
