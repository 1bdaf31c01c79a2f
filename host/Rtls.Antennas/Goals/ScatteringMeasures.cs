using Rtls.Rf;
using Rtls.Rf.Goals;

namespace Rtls.Antennas.Goals;

/// <summary>The worst of one S-parameter over some bands.</summary>
/// <param name="SweepHz">The bands' samples.</param>
internal abstract record ScatteringMeasure(SParameter Parameter, IReadOnlyList<FrequencyBand> Bands, IEnumerable<double> SweepHz)
    : GoalMeasure(Parameter.MeasureName, "dB")
{
    // Half a percent apart, a peak between two samples stays within the margin.
    protected const double MarginDb = 0.02;
    private const double Spacing = 0.005;

    public override IReadOnlyList<FrequencyBand> Bands { get; } = Bands;

    public override IEnumerable<double> SweepHz { get; } = SweepHz;

    public override string Description => $"{(LargerIsBetter ? "least" : "worst")} {Parameter} {FrequencyBand.Describe(Bands)}";

    /// <summary>Over every frequency of the outcome that lies in a band, however dense they are.</summary>
    public override double Figure(Outcome outcome)
    {
        var magnitudes = outcome.FrequenciesHz.Index().Where(hz => Bands.Any(band => band.Contains(hz.Item)))
            .Select(hz => outcome.Sample(hz.Index, Parameter).Magnitude);
        return Physics.AmplitudeDb(LargerIsBetter ? magnitudes.Min() : magnitudes.Max());
    }

    protected static double[] UsualSamplesHz(FrequencyBand band) => band.SweepEvery(Spacing);
}

/// <summary>The largest magnitude: a reflection, or the leak between two ports.</summary>
internal record WorstScattering(SParameter Parameter, IReadOnlyList<FrequencyBand> Bands, IEnumerable<double> SweepHz)
    : ScatteringMeasure(Parameter, Bands, SweepHz)
{
    public override bool IsMagnitude => true;

    public override int TermCount => 2 * SweepHz.Count();

    public static WorstScattering Of(SParameter parameter, GoalFrequencies where) => parameter == SParameter.S11
        ? WorstS11.Of(where)
        : new WorstScattering(parameter, where.Bands, where.SamplesHz(UsualSamplesHz));

    public override IEnumerable<double> Terms(Outcome outcome) =>
        SweepHz.Select(hz => outcome.At(hz, Parameter)).SelectMany(s => new[] { s.Real, s.Imaginary });

    public override double TermFor(double figure) => Physics.AmplitudeRatio(figure - MarginDb);
}

/// <summary>The match, which progress, yield and reports follow whatever the other goals are.</summary>
internal sealed record WorstS11(IReadOnlyList<FrequencyBand> Bands, IEnumerable<double> SweepHz)
    : WorstScattering(SParameter.S11, Bands, SweepHz)
{
    public static WorstS11 Of(GoalFrequencies where) => new(where.Bands, where.SamplesHz(UsualSamplesHz));

    public static WorstS11 Over(IReadOnlyList<FrequencyBand> bands) => new(bands, [.. bands.SelectMany(UsualSamplesHz)]);
}

/// <summary>The smallest magnitude: a transmission, or the reflection in a band to be rejected.</summary>
internal sealed record LeastScattering : ScatteringMeasure
{
    public LeastScattering(SParameter parameter, GoalFrequencies where)
        : base(parameter, where.Bands, where.SamplesHz(UsualSamplesHz))
    {
    }

    public override bool LargerIsBetter => true;

    public override int TermCount => SweepHz.Count();

    public override IEnumerable<double> Terms(Outcome outcome) =>
        SweepHz.Select(hz => -Physics.AmplitudeDb(outcome.At(hz, Parameter).Magnitude));

    public override double TermFor(double figure) => -(figure + MarginDb);
}
